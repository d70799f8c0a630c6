import type { Node } from '../../../ir/node.ts';
import { differenceRange, greater, intersection, sumRange, type Interval } from '../../../support/interval.ts';
import {
  anything,
  exactly,
  factsFrom,
  isConstant,
  meet,
  rangeAs,
  smallestRange,
  widthAs,
  type Facts,
} from './facts.ts';
import { transfer } from './transfer.ts';

export type FactsOf = (node: Node) => Facts;

/** How many nodes of a condition are looked at, and how many operations deep what it says is followed into a value. */
const CONDITION_NODES = 32;
const VALUE_DEPTH = 4;
/** A node with more operands, such as a table, is not looked into. */
const MOST_OPERANDS = 8;

/** `larger - smaller` lies in `gap` when both are read as `signed` says. */
interface Ordering {
  readonly smaller: Node;
  readonly larger: Node;
  readonly signed: boolean;
  readonly gap: Interval;
}

/** What more is known of values once a condition is taken to have one outcome. */
export class Assumptions {
  /** False if the condition cannot have that outcome. */
  possible = true;
  readonly refined = new Map<Node, Facts>();
  private readonly orderings: Ordering[] = [];
  /** No node older than this can depend on a refined number. */
  private oldestId = Infinity;
  private steps = 0;

  constructor(
    condition: Node,
    outcome: boolean,
    private readonly otherwise: FactsOf,
  ) {
    this.restrict(condition, exactly(BigInt(outcome), 1));
  }

  factsOf(node: Node, depth = VALUE_DEPTH): Facts {
    const own = this.known(node);
    const { operands } = node;
    if (depth === 0 || node.id <= this.oldestId || node.width === 1 || operands.length > MOST_OPERANDS) return own;
    const isFree = node.kind === 'extend' || node.kind === 'slice';
    const facts = operands.map((operand) => this.factsOf(operand, isFree ? depth : depth - 1));
    const changed = facts.some((operand, index) => operand !== this.otherwise(operands[index]));
    const derived = (changed && meet(own, transfer(node, facts))) || own;
    const gap = node.kind === 'sub' && this.gapBetween(operands[0], operands[1]);
    return (gap && meet(derived, factsFrom(node.width, gap))) || derived;
  }

  private known(node: Node): Facts {
    return this.refined.get(node) ?? this.otherwise(node);
  }

  private restrict(node: Node, promise: Facts): void {
    const before = this.known(node);
    const facts = meet(before, promise);
    if (!facts) this.possible = false;
    if (!facts || facts === before || this.steps++ > CONDITION_NODES) return;
    this.refined.set(node, facts);
    if (node.width > 1) this.oldestId = Math.min(this.oldestId, node.id);
    if (node.width === 1) this.restrictByOutcome(node, facts.low === 1n);
    else this.restrictByValue(node, facts);
  }

  private restrictByOutcome(node: Node, outcome: boolean): void {
    const [a, b] = node.operands;
    if (node.kind === 'not') this.restrict(a, exactly(BigInt(!outcome), 1));
    else if (node.kind === (outcome ? 'and' : 'or')) {
      for (const operand of node.operands) this.restrict(operand, exactly(BigInt(outcome), 1));
    } else if (node.kind === 'lt') {
      if (outcome) this.order(a, b, node.signed, 1n);
      else this.order(b, a, node.signed, 0n);
    } else if (node.kind === 'eq') {
      this.restrict(a, outcome ? this.known(b) : without(this.known(a), this.known(b)));
      this.restrict(b, outcome ? this.known(a) : without(this.known(b), this.known(a)));
    } else if (node.kind === 'slice') {
      const bit = 1n << BigInt(node.low);
      this.restrict(a, factsFrom(a.width, anything(a.width), outcome ? 0n : bit, outcome ? bit : 0n));
    }
  }

  private restrictByValue(node: Node, facts: Facts): void {
    const [a, b] = node.operands;
    if (node.kind === 'extend') {
      this.restrictToRange(a, node.signed, rangeAs(facts, node.signed));
    } else if (node.kind === 'add' && node.operands.length === 2 && b.kind === 'constant') {
      this.restrict(a, factsFrom(a.width, differenceRange(facts, this.known(b))));
    } else if (node.kind === 'sub' && b.kind === 'constant') {
      this.restrict(a, factsFrom(a.width, sumRange(facts, this.known(b))));
    } else if (node.kind === 'slice') {
      // The slice bounds the whole only if no bits above it vary.
      const whole = rangeAs(this.known(a), false);
      const { low, high } = rangeAs(facts, false);
      const places = BigInt(node.low);
      if (whole.high >> (places + BigInt(node.width)) === 0n) {
        this.restrictToRange(a, false, { low: low << places, high: ((high + 1n) << places) - 1n });
      }
    }
  }

  private restrictToRange(node: Node, signed: boolean, range: Interval): void {
    const left = intersection(rangeAs(this.known(node), signed), range);
    if (left) this.restrict(node, factsFrom(node.width, left));
    else this.possible = false;
  }

  private order(smaller: Node, larger: Node, signed: boolean, leastGap: bigint): void {
    const below = rangeAs(this.known(smaller), signed);
    const above = rangeAs(this.known(larger), signed);
    this.restrictToRange(smaller, signed, { low: below.low, high: above.high - leastGap });
    this.restrictToRange(larger, signed, { low: below.low + leastGap, high: above.high });
    if (!this.possible || isConstant(below) || isConstant(above)) return;
    const { low, high } = differenceRange(above, below);
    this.orderings.push({ smaller, larger, signed, gap: { low: greater(low, leastGap), high } });
    this.oldestId = Math.min(this.oldestId, this.originOf(smaller, signed).node.id);
  }

  /** Intervals alone cannot tell that `x - y` is positive where `y < x`. */
  private gapBetween(minuend: Node, subtrahend: Node): Interval | undefined {
    return this.orderings.find(
      ({ smaller, larger, signed }) =>
        this.isCongruent(minuend, larger, signed) && this.isCongruent(subtrahend, smaller, signed),
    )?.gap;
  }

  /** Whether a node holds the low bits of a compared number. */
  private isCongruent(node: Node, compared: Node, signed: boolean): boolean {
    const origin = this.originOf(compared, signed);
    if (node === origin.node || (node.kind === 'slice' && node.low === 0 && node.operands[0] === origin.node)) {
      return true;
    }
    const readings = [false, true].map((reading) => this.originOf(node, reading));
    return readings.some((own) => own.node === origin.node && own.signed === origin.signed);
  }

  /** The same number, before any extension or cut that keeps its value. */
  private originOf(node: Node, signed: boolean): { node: Node; signed: boolean } {
    const [inner] = node.operands;
    if (node.kind === 'extend' && (signed || !node.signed)) return this.originOf(inner, node.signed);
    if (node.kind === 'slice' && node.low === 0) {
      const whole = smallestRange(this.known(inner));
      if ((signed || whole.low >= 0n) && widthAs(whole, signed) <= node.width) {
        return this.originOf(inner, whole.low < 0n);
      }
    }
    return { node, signed: rangeAs(this.known(node), signed).low < 0n };
  }
}

/** An interval can leave out a value only at one of its ends. */
function without(facts: Facts, excluded: Facts): Facts {
  if (!isConstant(excluded) || isConstant(facts)) return facts;
  const { width, low, high } = facts;
  if (BigInt.asUintN(width, low) === excluded.low) return factsFrom(width, { low: low + 1n, high });
  return high === excluded.low ? factsFrom(width, { low, high: high - 1n }) : facts;
}
