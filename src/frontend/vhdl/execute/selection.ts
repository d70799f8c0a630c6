import type { Builder } from '../../../ir/builder.ts';
import { constantOf, type Node } from '../../../ir/node.ts';
import { mask } from '../../../support/bits.ts';
import { groupBy, minBy, range } from '../../../support/collections.ts';
import { greater, lesser, widthOf, type Interval } from '../../../support/interval.ts';
import type { Span } from '../../../support/source.ts';
import type { Choice, Selection } from '../semantics/model.ts';
import { invalid } from '../semantics/problems.ts';
import { isSelected } from '../values/array.ts';
import { valuesEqual } from '../values/compare.ts';
import { bitsOf, fromBits, isWithin } from '../values/integer.ts';
import type { Chooser } from '../values/merge.ts';
import { mismatch, notConstant } from '../values/operations.ts';
import { imageOf, positionOf, shapeAround } from '../values/shape.ts';
import { isConstant, type Integer, type Value, type Word } from '../values/value.ts';
import { splitWord, wordsMatch } from '../values/word.ts';
import { choiceInterval } from './aggregates.ts';
import { evaluate } from './evaluate.ts';
import type { Frame } from './frame.ts';
import type { Machine } from './machine.ts';
import { shapeOf } from './shapes.ts';

/** A `case` becomes a `pick` if it lists at least this share of a table no longer than `LONGEST_TABLE`. */
const LEAST_DENSITY = 1 / 4;
const LONGEST_TABLE = 1n << 16n;
/** Up to this many different values, two-way multiplexers are smaller than a `pick`. */
const MOST_SELECTED = 3;

type Listed = Exclude<Choice, { kind: 'others' }>;

interface Match {
  readonly matches: Node;
  /** What the choice covers, if it reads as numbers. */
  readonly interval?: Interval;
  /** For `case?`, the choice as 0, 1 and `-`. */
  readonly pattern?: string;
}

/** One choice of a `case`. */
interface Entry extends Match {
  readonly arm: number;
  readonly span: Span;
}

/** The arm that each value of `index` takes. */
interface Table {
  readonly index: Node;
  readonly arms: readonly number[];
}

export function executeCase<Body>(selection: Selection<Body>, frame: Frame, run: (body: Body) => void): void {
  const { machine } = frame;
  const { build, logic } = machine;
  const { alternatives, span } = selection;
  const selector = evaluate(selection.selector, frame);
  const number = numberOf(selector, selection, build);
  const entriesOf = (choice: Choice, arm: number): Entry[] => {
    if (choice.kind === 'others') return [];
    const { span } = choice.kind === 'value' ? choice.value : choice;
    build.span = span;
    const discrete = number && selector.kind !== 'vector';
    const found = discrete
      ? discreteEntries(choice, number, frame)
      : [wordEntry(choice, selector, selection.matching, frame)];
    return found.map((match) => ({ ...match, arm, span }));
  };
  const entries = alternatives.flatMap(({ choices }, arm) => choices.flatMap((choice) => entriesOf(choice, arm)));
  build.span = span;
  rejectOverlaps(entries);
  if (!alternatives.at(-1)!.choices.some(({ kind }) => kind === 'others')) {
    requireCoverage(entries, number, selection, machine);
  }

  const byArm = groupBy(entries, ({ arm }) => arm);
  const conditions = alternatives
    .slice(0, -1)
    .map((_, arm) => logic.any(byArm.get(arm)?.map(({ matches }) => matches) ?? []));
  const table = number && tableOf(entries, number, alternatives.length - 1, build);
  const arms = alternatives.map((alternative) => () => run(alternative.body));
  branch(machine, conditions, arms, table);
}

/** Runs `arms[index]`. */
export function branchOnIndex(machine: Machine, index: Integer, arms: readonly (() => void)[]): void {
  const { build } = machine;
  const conditions = range(arms.length - 1).map((way) => isSelected(build, index, way));
  branch(machine, conditions, arms, { index: bitsOf(build, index, widthOf(index)), arms: range(arms.length) });
}

/** The last arm has no condition: it takes whatever the others leave. */
function branch(
  { build, flow, logic }: Machine,
  listed: readonly Node[],
  arms: readonly (() => void)[],
  table?: Table,
): void {
  const conditions = [...listed, build.not(logic.any(listed))];
  const choose: Chooser = (words) => {
    const groups = [...groupBy(words.keys(), (arm) => words[arm])];
    if (table && groups.length > MOST_SELECTED) {
      const cases = table.arms.map((arm) => words[arm]);
      return build.pick(table.index, cases);
    }
    // The word of the most arms needs no condition. The last arm's counts for more, since its condition is the longest.
    const [usual] = minBy(groups, ([word, members]) => -members.length - Number(word === words.at(-1)) * 1.5)!;
    return groups.reduceRight(
      (otherwise, [word, members]) =>
        word === usual ? otherwise : build.select(logic.any(members.map((arm) => conditions[arm])), word, otherwise),
      usual,
    );
  };
  const guarded = arms.map((run, arm) => ({ condition: conditions[arm], run }));
  flow.branch(guarded, choose);
}

function numberOf(
  selector: Value,
  { matching, selector: { type } }: Selection<unknown>,
  build: Builder,
): Integer | undefined {
  if (matching || selector.kind === 'list') return undefined;
  if (selector.kind !== 'vector') return positionOf(build, type, selector);
  return selector.node && !selector.levels ? fromBits(build, selector.node, false) : undefined;
}

function discreteEntries(choice: Listed, number: Integer, frame: Frame): Match[] {
  const interval = choiceInterval(choice, frame);
  return interval.low > interval.high ? [] : [{ interval, matches: isWithin(frame.machine.build, number, interval) }];
}

/** For a choice that is compared with the selector element by element. */
function wordEntry(choice: Listed, selector: Value, matching: boolean, frame: Frame): Match {
  const { machine } = frame;
  const { build } = machine;
  if (choice.kind !== 'value' || (matching && selector.kind !== 'vector' && selector.kind !== 'bit')) {
    invalid('`case?` takes bits or vectors of them', build.span);
  }
  const shape = shapeAround(shapeOf({ type: choice.value.type, constraints: [] }, frame), selector);
  const value = evaluate(choice.value, frame, shape);
  if (!isConstant(value)) notConstant(machine, 'a choice');
  const [wanted, given] = [selector, value].map((array) => ('bounds' in array ? array.bounds.length : 1));
  if (wanted !== given) mismatch(machine, `the selector has ${wanted} elements, and this choice has ${given}`);
  const word = value as Word;
  if (matching) {
    const pattern = splitWord(build, word).map(({ node, levels }) => (levels === '-' ? levels : constantOf(node!)));
    return { pattern: pattern.join(''), matches: wordsMatch(build, selector as Word, word).node! };
  }
  const number = word.node && !word.levels ? constantOf(word.node) : undefined;
  return {
    interval: number === undefined ? undefined : { low: number, high: number },
    matches: valuesEqual(machine, selector, value),
  };
}

function rejectOverlaps(entries: readonly Entry[]): void {
  const sorted = entries.filter(({ interval }) => interval).sort((a, b) => Number(a.interval!.low - b.interval!.low));
  const meet = (a: string, b: string): boolean =>
    [...a].every((level, index) => level === b[index] || level === '-' || b[index] === '-');
  const repeated =
    sorted.find(({ interval }, index) => index > 0 && interval!.low <= sorted[index - 1].interval!.high) ??
    entries.find(
      ({ pattern }, index) => pattern && entries.slice(0, index).some((earlier) => meet(pattern, earlier.pattern!)),
    );
  if (repeated) invalid('this choice overlaps another', repeated.span);
}

function requireCoverage(
  entries: readonly Entry[],
  number: Integer | undefined,
  { selector, span }: Selection<unknown>,
  machine: Machine,
): void {
  if (!number) {
    return machine.check(machine.logic.any(entries.map(({ matches }) => matches)), 'no choice of this `case` matches');
  }
  let next = number.low;
  for (const { low, high } of entries.flatMap(({ interval }) => interval ?? []).sort((a, b) => Number(a.low - b.low))) {
    if (low <= next && high >= next) next = high + 1n;
  }
  if (next > number.high) return;
  const missing = selector.type.kind === 'array' ? `the value ${next}` : `\`${imageOf(selector.type, next)}\``;
  invalid(`this \`case\` has no choice for ${missing}`, span, 'add it, or `when others`');
}

function tableOf(entries: readonly Entry[], number: Integer, last: number, build: Builder): Table | undefined {
  const width = widthOf(number);
  const size = number.low < 0n ? mask(width) + 1n : number.high + 1n;
  const listed = entries.filter(({ interval }) => interval).length;
  if (!number.node || size > LONGEST_TABLE || listed < Number(size) * LEAST_DENSITY) return undefined;
  const arms = new Array<number>(Number(size)).fill(last);
  for (const { interval, arm } of entries) {
    if (!interval) continue;
    for (let value = greater(interval.low, number.low); value <= lesser(interval.high, number.high); value++) {
      arms[Number(BigInt.asUintN(width, value))] = arm;
    }
  }
  return { index: bitsOf(build, number, width), arms };
}
