import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import { hullOf } from '../../../support/interval.ts';
import { bitsOf, integerIn } from './integer.ts';
import { notConstant, type Operations } from './operations.ts';
import {
  areSame,
  bit,
  isLeaf,
  partsOf,
  vector,
  withParts,
  type ArrayValue,
  type Composite,
  type Integer,
  type Leaf,
  type Value,
  type Word,
} from './value.ts';
import { hardwareBits } from './word.ts';

/** Builds the multiplexer that takes one of several words of one width. */
export type Chooser = (words: readonly Node[]) => Node;

/** The first word whose condition holds, or else the last. */
export function byPriority(build: Builder, conditions: readonly Node[]): Chooser {
  return (words) => words.reduceRight((otherwise, word, index) => build.select(conditions[index], word, otherwise));
}

/** The value that `choose` takes from several of one type. What they have in common passes no multiplexer. */
export function mergeValues(operations: Operations, values: readonly Value[], choose: Chooser): Value {
  const [first] = values;
  if (values.every((value) => value === first)) return first;
  if ('bounds' in first && values.some((value) => (value as ArrayValue).bounds.length !== first.bounds.length)) {
    notConstant(operations, 'the length of an array');
  }
  if (isLeaf(first)) return mergeLeaves(operations, values as Leaf[], choose);
  const partsAt = (index: number): Value[] => values.map((value) => partsOf(value as Composite)[index]);
  const parts = partsOf(first).map((_, index) => mergeValues(operations, partsAt(index), choose));
  return withParts(first, parts);
}

export function mergeLeaves(operations: Operations, leaves: readonly Leaf[], choose: Chooser): Leaf {
  const { build } = operations;
  const [first] = leaves;
  if (leaves.every((leaf) => areSame(leaf, first))) return first;
  if (first.kind === 'real') return notConstant(operations, 'a `real` value');
  if (first.kind === 'integer') {
    const integers = leaves as Integer[];
    const interval = hullOf(integers.flatMap(({ low, high }) => [low, high]));
    return integerIn(interval, (width) => choose(integers.map((value) => bitsOf(build, value, width))));
  }
  const words = leaves.map((leaf) => hardwareBits(operations, leaf as Word)!);
  const node = mergeWords(build, words, choose);
  return first.kind === 'bit' ? bit(node) : vector({ node }, first.bounds);
}

/** A loop over a wide vector changes one part of many, so the parts at both ends are passed over without slicing. */
function mergeWords(build: Builder, words: readonly Node[], choose: Chooser): Node {
  const lists = words.map((word) => (word.kind === 'concat' ? word.operands : [word]));
  const [first] = lists;
  const fewest = lists.reduce((least, { length }) => Math.min(least, length), Infinity);
  const shared = (index: number): boolean => lists.every((parts) => parts.at(index) === first.at(index));
  let [high, low] = [0, 0];
  while (high < fewest - 1 && shared(high)) high++;
  while (high + low < fewest - 1 && shared(-1 - low)) low++;
  const middles = high + low === 0 ? words : lists.map((parts) => build.concat(parts.slice(high, parts.length - low)));
  return build.concat([
    ...first.slice(0, high),
    mergeAtSeams(build, middles, choose),
    ...first.slice(first.length - low),
  ]);
}

function mergeAtSeams(build: Builder, words: readonly Node[], choose: Chooser): Node {
  const { width } = words[0];
  const cuts = [...new Set([0, width, ...words.flatMap(seamsOf)])].sort((a, b) => a - b);
  const parts: Node[] = [];
  let start = 0;
  const mergeUpTo = (end: number): void => {
    if (end > start) parts.push(choose(words.map((word) => build.slice(word, start, end - start))));
  };
  for (let index = 1; index < cuts.length; index++) {
    const [low, high] = [cuts[index - 1], cuts[index]];
    const common = build.slice(words[0], low, high - low);
    if (words.some((word) => build.slice(word, low, high - low) !== common)) continue;
    mergeUpTo(low);
    parts.push(common);
    start = high;
  }
  mergeUpTo(width);
  return build.concat(parts.reverse());
}

/** The bit positions at which a word is joined from parts. */
function seamsOf(word: Node): number[] {
  if (word.kind === 'extend') return [word.operands[0].width, ...seamsOf(word.operands[0])];
  let position = word.width;
  return word.kind === 'concat' ? word.operands.map(({ width }) => (position -= width)) : [];
}
