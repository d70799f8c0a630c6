/**
 * Rows of bits. Hardware has only 0 and 1, but a constant may hold any of `std_ulogic`'s nine values, and operations
 * on it follow the simulator.
 */
import type { Builder } from '../../../ir/builder.ts';
import type { Node } from '../../../ir/node.ts';
import { widthOf } from '../../../support/interval.ts';
import type { Span } from '../../../support/source.ts';
import { unsupported } from '../semantics/problems.ts';
import { bitsOf, divide, lessThan, narrow, subtract } from './integer.ts';
import { mismatch, type Operations } from './operations.ts';
import { integer, type Integer, type Word } from './value.ts';

const ORDINARY = '.';
const UNKNOWN = /[UXZW-]/;

export function lengthOf({ node }: Word): number {
  return node?.width ?? 0;
}

function withLevels(node: Node | undefined, levels: string): Word {
  return /[^.]/.test(levels) ? { node, levels } : { node };
}

function levelsOf(word: Word): string {
  return word.levels ?? ORDINARY.repeat(lengthOf(word));
}

/** A constant from characters such as `10-X`. */
export function wordFrom(build: Builder, text: string): Word {
  if (text === '') return {};
  const value = BigInt(`0b${text.replaceAll('H', '1').replace(/[^1]/g, '0')}`);
  return withLevels(build.constant(value, text.length), text.replace(/[01]/g, ORDINARY));
}

export function isUnknown({ levels }: Word): boolean {
  return levels !== undefined && UNKNOWN.test(levels);
}

/** `length` elements, the first of them `offset` from the left. */
export function subword(build: Builder, { node, levels }: Word, offset: number, length: number): Word {
  if (!node || length === 0) return {};
  return withLevels(
    build.slice(node, node.width - offset - length, length),
    levels?.slice(offset, offset + length) ?? '',
  );
}

export function joinWords(build: Builder, words: readonly Word[]): Word {
  const nodes = words.flatMap(({ node }) => node ?? []);
  if (nodes.length === 0) return {};
  return withLevels(build.concat(nodes), words.some(({ levels }) => levels) ? words.map(levelsOf).join('') : '');
}

/** The word with `part` in place of its elements from `offset` on. */
export function splice(build: Builder, word: Word, offset: number, part: Word): Word {
  const end = offset + lengthOf(part);
  return joinWords(build, [subword(build, word, 0, offset), part, subword(build, word, end, lengthOf(word) - end)]);
}

export function repeatBit(build: Builder, { node, levels }: Word, count: number): Word {
  return count === 0 ? {} : withLevels(build.resize(node!, count, true), levels?.repeat(count) ?? '');
}

export function zeros(build: Builder, count: number): Word {
  return count === 0 ? {} : { node: build.constant(0, count) };
}

export function splitWord(build: Builder, word: Word): Word[] {
  return Array.from({ length: lengthOf(word) }, (_, offset) => subword(build, word, offset, 1));
}

/** Replaces each constant level by what `map` makes of it. */
export function mapLevels(build: Builder, word: Word, map: (level: string) => Word | string): Word {
  if (!word.levels) return word;
  const mapped = splitWord(build, word).map((element) => (element.levels ? map(element.levels) : element));
  const words = mapped.map((element) => (typeof element === 'string' ? wordFrom(build, element) : element));
  return joinWords(build, words);
}

export function refuseHighImpedance(span: Span | undefined): never {
  const help = 'use separate `in` and `out` ports with an enable, or a multiplexer';
  return unsupported("high impedance, 'Z', is", span, help);
}

/** The bits of a word that is stored in hardware, or chosen by it. */
export function hardwareBits(operations: Operations, { node, levels = '' }: Word): Node | undefined {
  if (levels.includes('Z')) refuseHighImpedance(operations.build.span);
  if (/[LH]/.test(levels)) {
    operations.remark('warning', "hardware has no weak values: 'L' becomes '0' and 'H' becomes '1'");
  }
  if (UNKNOWN.test(levels)) {
    operations.remark('note', "hardware has no unknown values: 'U', 'X', 'W' and '-' become '0'");
  }
  return node;
}

export const LOGICAL_OPERATORS = ['and', 'or', 'xor', 'nand', 'nor', 'xnor'] as const;
export type LogicalOperator = (typeof LOGICAL_OPERATORS)[number];
const INVERSES = { nand: 'and', nor: 'or', xnor: 'xor' } as const;

function unknownFrom(...levels: (string | undefined)[]): string {
  return levels.includes('U') ? 'U' : 'X';
}

export function invert(build: Builder, word: Word): Word {
  if (!isUnknown(word)) return { node: word.node && build.not(word.node) };
  const inverted = splitWord(build, word).map((element) =>
    isUnknown(element) ? wordFrom(build, unknownFrom(element.levels)) : invert(build, element),
  );
  return joinWords(build, inverted);
}

export function logical(build: Builder, operator: LogicalOperator, a: Word, b: Word): Word {
  if (lengthOf(a) !== lengthOf(b)) {
    mismatch({ build }, `the operands of \`${operator}\` have ${lengthOf(a)} and ${lengthOf(b)} elements`);
  }
  if (operator === 'nand' || operator === 'nor' || operator === 'xnor') {
    return invert(build, logical(build, INVERSES[operator], a, b));
  }
  if (!a.node || !b.node) return {};
  const node = build[operator](a.node, b.node);
  if (!isUnknown(a) && !isUnknown(b)) return { node };
  if (node.width > 1) {
    const others = splitWord(build, b);
    const results = splitWord(build, a).map((element, offset) => logical(build, operator, element, others[offset]));
    return joinWords(build, results);
  }
  const other = isUnknown(a) ? b : a;
  const mayDecide = operator !== 'xor' && !isUnknown(other) && other.node !== build.truth(operator === 'and');
  return mayDecide ? { node } : wordFrom(build, unknownFrom(a.levels, b.levels));
}

export function reduce(build: Builder, operator: LogicalOperator, word: Word): Word {
  if (operator === 'nand' || operator === 'nor' || operator === 'xnor') {
    return invert(build, reduce(build, INVERSES[operator], word));
  }
  const { node } = word;
  if (!node) return { node: build.truth(operator === 'and') };
  if (node.width === 1) return logical(build, operator, word, reduce(build, operator, {}));
  if (operator === 'and' && !isUnknown(word)) return { node: build.eq(node, build.ones(node.width)) };
  if (operator === 'or' && !isUnknown(word)) return { node: build.not(build.eq(node, build.constant(0, node.width))) };
  const half = node.width >> 1;
  const [left, right] = [subword(build, word, 0, half), subword(build, word, half, node.width - half)];
  return logical(build, operator, reduce(build, operator, left), reduce(build, operator, right));
}

/** The predefined `=`, under which 'H' is not '1' and '-' matches only itself. */
export function wordsEqual(operations: Operations, a: Word, b: Word): Node {
  const { build } = operations;
  warnOfDontCare(operations, a, b);
  if (lengthOf(a) !== lengthOf(b) || a.levels !== b.levels) return build.constant(0, 1);
  return a.node && b.node ? build.eq(a.node, b.node) : build.ones(1);
}

export function warnOfDontCare(operations: Operations, a: Word, b: Word): void {
  if ([a, b].some(({ levels }) => levels?.includes('-')) && [a, b].some(({ node }) => node?.kind !== 'constant')) {
    operations.remark(
      'warning',
      "here '-' matches only '-', so the two sides are never equal",
      'use `std_match`, `?=` or `case?`',
    );
  }
}

/** `?=`, under which '-' matches anything. */
export function wordsMatch(build: Builder, a: Word, b: Word): Word {
  if (lengthOf(a) !== lengthOf(b) || !a.node) return wordFrom(build, 'X');
  const [first, second] = [levelsOf(a), levelsOf(b)];
  const isCared = (_: Word, offset: number): boolean => first[offset] !== '-' && second[offset] !== '-';
  const cared = (word: Word): Word => joinWords(build, splitWord(build, word).filter(isCared));
  const [left, right] = (first + second).includes('-') ? [cared(a), cared(b)] : [a, b];
  if (isUnknown(left) || isUnknown(right)) return reduce(build, 'and', logical(build, 'xnor', left, right));
  return { node: left.node && right.node ? build.eq(left.node, right.node) : build.ones(1) };
}

/** What enters a shifted word: zeros, copies of the element at that end, or what leaves at the other end. */
export type Fill = 'zero' | 'edge' | 'rotate';

/** Shifts toward the left or the right by a count that is not negative. */
export function shift(operations: Operations, word: Word, count: Integer, left: boolean, fill: Fill): Word {
  const { build } = operations;
  const length = lengthOf(word);
  if (length === 0) return word;
  if (fill === 'rotate') count = divide(operations, 'mod', count, integer(length));
  if (!count.node) return shiftByConstant(build, word, Math.min(Number(count.low), length), left, fill);
  const node = hardwareBits(operations, word)!;
  const amount = bitsOf(build, count, widthOf(count));
  if (fill === 'rotate') {
    const doubled = build.concat([node, node]);
    return {
      node: left
        ? build.slice(build.shl(doubled, amount), length, length)
        : build.slice(build.shr(doubled, amount, false), 0, length),
    };
  }
  if (!left) return { node: build.shr(node, amount, fill === 'edge') };
  if (fill === 'zero') return { node: build.shl(node, amount) };
  const edge = build.resize(build.bit(node, 0), length, true);
  return { node: build.xor(build.shl(build.xor(node, edge), amount), edge) };
}

function shiftByConstant(build: Builder, word: Word, places: number, left: boolean, fill: Fill): Word {
  const length = lengthOf(word);
  const kept = subword(build, word, left ? places : 0, length - places);
  const entering = {
    zero: () => zeros(build, places),
    edge: () => repeatBit(build, subword(build, word, left ? length - 1 : 0, 1), places),
    rotate: () => subword(build, word, left ? 0 : length - places, places),
  }[fill]();
  return joinWords(build, left ? [kept, entering] : [entering, kept]);
}

/** The shift operators, which go the other way when the count is negative. `fills` are for the left and the right. */
export function shiftEitherWay(
  operations: Operations,
  word: Word,
  count: Integer,
  left: boolean,
  fills: readonly [Fill, Fill],
): Word {
  const { build } = operations;
  const toward = (side: boolean, places: Integer): Word =>
    shift(operations, word, narrow(build, places, { low: 0n, high: places.high }), side, fills[side ? 0 : 1]);
  if (count.low >= 0n || !word.node) return toward(left, count);
  if (fills[0] === 'rotate') return shift(operations, word, count, left, 'rotate');
  const backward = toward(!left, subtract(build, integer(0), count));
  if (count.high <= 0n) return backward;
  return { node: build.select(lessThan(build, count, integer(0)), backward.node!, toward(left, count).node!) };
}
