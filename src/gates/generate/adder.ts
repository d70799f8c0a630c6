import type { Architecture } from '../../rtl/rtl.ts';
import { maxOf, minBy } from '../../support/collections.ts';
import { FALSE, TRUE, not, type Literal, type Network, type Word } from '../logic/network.ts';

export type AdderStyle = Architecture['adder'];

/** What a run of neighbouring columns does to a carry. */
interface Run {
  readonly generate: Literal;
  readonly propagate: Literal;
  /** Its lowest column. */
  readonly start: number;
  /** When it is ready, by the network's measure. */
  readonly depth: number;
}

/** The depth of one AND-OR step of a carry network. */
const STEP = 2;

/** `a + b + carry`, one bit wider than the operands. */
export function add(network: Network, a: Word, b: Word, carry: Literal, style: AdderStyle): Word {
  if (style === 'ripple') {
    const sums = a.map((bit, column) => {
      const adder = network.add(bit, b[column], carry);
      carry = adder.carry;
      return adder.sum;
    });
    return [...sums, carry];
  }
  const halfSums = a.map((bit, column) => network.xor(bit, b[column]));
  const carries = [carry, ...carriesOut(network, columnsOf(network, a, b, carry, halfSums), style)];
  return carries.map((bit, column) => network.xor(halfSums[column] ?? FALSE, bit));
}

/** `a - b`, and above it a bit that is 1 unless that borrows. */
export function subtract(network: Network, a: Word, b: Word, style: AdderStyle): Word {
  return add(network, a, b.map(not), TRUE, style);
}

export function lessThan(network: Network, a: Word, b: Word, signed: boolean, style: AdderStyle): Literal {
  const biased = (word: Word): Word => (signed ? word.with(-1, not(word[word.length - 1])) : word);
  const [x, y] = [biased(a), biased(b).map(not)];
  if (style === 'ripple') return not(x.reduce((carry, bit, column) => network.majority(bit, y[column], carry), TRUE));
  const passes = x.map((bit, column) => network.or(bit, y[column]));
  return not(carriesOut(network, columnsOf(network, x, y, TRUE, passes), style).at(-1)!);
}

export function equal(network: Network, a: Word, b: Word): Literal {
  return network.all(a.map((bit, column) => not(network.xor(bit, b[column]))));
}

/** `-a` if the condition holds, and else `a`: the bits above the lowest 1 are inverted. */
export function negateIf(network: Network, a: Word, condition: Literal, style: AdderStyle): Word {
  const columns = a.map((generate, start) => ({ generate, propagate: TRUE, start, depth: network.depth(generate) }));
  const anyBelow = [FALSE, ...carriesOut(network, columns, style)];
  return a.map((bit, column) => network.xor(bit, network.and(condition, anyBelow[column])));
}

function columnsOf(network: Network, a: Word, b: Word, carry: Literal, propagates: Word): Run[] {
  return propagates.map((propagate, start) => {
    const generate = network.majority(a[start], b[start], start === 0 ? carry : FALSE);
    return {
      generate,
      propagate,
      start,
      depth: Math.max(network.depth(generate), network.depth(a[start]) + 1, network.depth(b[start]) + 1),
    };
  });
}

function join(network: Network, high: Run, low: Run): Run {
  return {
    generate: carryThrough(network, high, low.generate),
    propagate: network.and(high.propagate, low.propagate),
    start: low.start,
    depth: Math.max(high.depth, low.depth) + STEP,
  };
}

function carryThrough(network: Network, run: Run, carry: Literal): Literal {
  return network.or(run.generate, network.and(run.propagate, carry));
}

/** The carry out of each column. The style chooses the run that ends in it; the carry into that run does the rest. */
function carriesOut(network: Network, columns: readonly Run[], style: AdderStyle): Word {
  const runs = style === 'ripple' ? columns : (style === 'prefix' ? prefixRuns : selectRuns)(network, columns);
  const carries: Literal[] = [];
  for (const run of runs) carries.push(carryThrough(network, run, run.start > 0 ? carries[run.start - 1] : FALSE));
  return carries;
}

/**
 * Carry-select: each block ripples its carries for both values of its carry in, which then selects. A block grows
 * for as long as that carry is still on its way. Selecting carries instead of sums saves an XOR in every column.
 */
function selectRuns(network: Network, columns: readonly Run[]): Run[] {
  const runs: Run[] = [];
  let carryDepth = -Infinity;
  for (const column of columns) {
    const below = runs.at(-1);
    const belowDepth = below?.depth ?? 0;
    const extend = below && Math.max(belowDepth, column.depth) + STEP <= carryDepth + STEP / 2;
    if (below && !extend) carryDepth = Math.max(carryDepth, belowDepth) + STEP;
    runs.push(extend ? join(network, column, below) : column);
  }
  return runs;
}

/**
 * A parallel-prefix network shaped by when its inputs arrive. Runs pair up as in a Brent-Kung adder; then each column
 * takes the shortest run that keeps its carry within one step of the fastest network, which is Sklansky's.
 */
function prefixRuns(network: Network, columns: readonly Run[]): Run[] {
  const stack: Run[] = [];
  const choices = columns.map((column) => {
    let top = column;
    while (stack.length > 0 && stack[stack.length - 1].depth < top.depth + STEP / 2) {
      top = join(network, top, stack.pop()!);
    }
    const longer = [top];
    for (let at = stack.length - 1; at >= 0; at--) longer.push(join(network, longer[longer.length - 1], stack[at]));
    stack.push(top);
    return longer;
  });
  const earliest: number[] = [];
  const depthBy = (run: Run): number =>
    run.start === 0 ? run.depth : Math.max(run.depth, earliest[run.start - 1]) + STEP;
  for (const runs of choices) earliest.push(depthBy(minBy(runs, depthBy)!));
  const deadlines = new Array<number>(columns.length).fill(maxOf(earliest, (depth) => depth) + STEP);
  const chosen = [...columns];
  for (let column = columns.length - 1; column >= 0; column--) {
    const run = choices[column].find((candidate) => depthBy(candidate) <= deadlines[column])!;
    if (run.start > 0) deadlines[run.start - 1] = Math.min(deadlines[run.start - 1], deadlines[column] - STEP);
    chosen[column] = run;
  }
  return chosen;
}
