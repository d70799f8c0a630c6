import { range } from '../../../support/collections.ts';
import { nodeOf, not, type Literal, type Word } from '../../logic/network.ts';
import type { Candidates } from '../candidates.ts';
import { MOST_PINS, type Gate } from './gate.ts';

export interface Step {
  readonly literal: Literal;
  readonly gate: Gate;
  readonly pins: Word;
}

export interface SmallCover {
  readonly roots: Word;
  /** Each after those that it reads. */
  readonly steps: readonly Step[];
  readonly cost: number;
}

interface Option extends Step {
  /** The literals on its pins, as a set of bits. */
  readonly reads: number;
}

/** Covers that cost this many inverters more than the least are still of interest, for their speed or polarities. */
const MARGIN = 1.7;

/**
 * All cheap covers of a network of at most 16 nodes besides the constant, by branch and bound. A source is free in
 * either phase, and costs an inverter if both are read.
 */
export class SmallCovers {
  private readonly options: Option[][];
  /** The least that each literal adds to a cover. */
  private readonly floors: number[];
  private readonly sourceBits: number;
  private readonly steps: Step[] = [];
  private readonly found: SmallCover[] = [];
  private roots: Word = [];
  private bound = Infinity;

  constructor(
    private readonly candidates: Candidates,
    private readonly inverter: Gate,
    sources: Word,
  ) {
    const { first, end, gates, pins, fanouts } = candidates;
    this.sourceBits = setOf(sources.flatMap((source) => [source, not(source)]));
    this.options = range(first.length).map((literal) => {
      const steps = range(end[literal] - first[literal]).map((offset): Step => {
        const [at, gate] = [MOST_PINS * (first[literal] + offset), gates[first[literal] + offset]];
        return { literal, gate, pins: [...pins.subarray(at, at + gate.pinCount)] };
      });
      if (steps.length === 0 || fanouts[nodeOf(literal)] > 0) {
        steps.push({ literal, gate: inverter, pins: [not(literal)] });
      }
      return steps
        .map((step) => ({ literal, gate: step.gate, pins: step.pins, reads: setOf(step.pins) }))
        .sort((a, b) => a.gate.cost - b.gate.cost);
    });
    this.floors = this.options.map(([cheapest]) => cheapest.gate.cost);
  }

  run(roots: Word): void {
    this.roots = roots;
    this.extend(setOf(roots), 0, 0, this.floors[roots[0]] + this.floors[roots[1]]);
  }

  cheapest(): SmallCover[] {
    const { order } = this.candidates;
    const rank = ({ literal, gate }: Step): number =>
      2 * order.indexOf(nodeOf(literal)) + (gate === this.inverter ? 1 : 0);
    return this.found
      .filter(({ cost }) => cost <= this.bound)
      .map((cover) => ({ ...cover, steps: cover.steps.toSorted((a, b) => rank(a) - rank(b)) }));
  }

  /**
   * Of the literals that are `made`, those in `inverses` come from their complements. `cost` counts each wanted
   * literal that is not made yet at its floor.
   */
  private extend(wanted: number, made: number, inverses: number, cost: number): void {
    const { steps, floors, inverter, sourceBits } = this;
    const open = wanted & ~made & ~sourceBits;
    if (open === 0) {
      this.found.push({ roots: this.roots, steps: steps.slice(), cost });
      this.bound = Math.min(this.bound, cost + MARGIN);
      return;
    }
    const literal = highest(open);
    const drivesComplement = (inverses & bitOf(not(literal))) !== 0;
    const options = this.options[literal];
    for (let index = 0; index < options.length; index++) {
      const option = options[index];
      if (option.gate === inverter && drivesComplement) continue;
      let total = cost + option.gate.cost - floors[literal];
      if (total > this.bound) break;
      let reached = wanted;
      for (let fresh = option.reads & ~wanted; fresh !== 0; fresh &= ~reached) {
        const pin = highest(fresh);
        if (!(bitOf(pin) & sourceBits) || bitOf(not(pin)) & reached) total += floors[pin];
        reached |= bitOf(pin);
      }
      if (total > this.bound) continue;
      steps.push(option);
      const inverse = option.gate === inverter ? bitOf(literal) : 0;
      this.extend(reached, made | bitOf(literal), inverses | inverse, total);
      steps.pop();
    }
  }
}

/** The constants have no bits, which leaves 32 for the literals of 16 nodes. */
function bitOf(literal: Literal): number {
  return 1 << (literal - 2);
}

function highest(set: number): Literal {
  return 33 - Math.clz32(set);
}

function setOf(literals: Word): number {
  return literals.reduce((set, literal) => set | bitOf(literal), 0);
}
