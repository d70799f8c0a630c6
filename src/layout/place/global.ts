/**
 * Global placement after ePlace (Lu and others, 2015): Nesterov's method minimises smoothed wire length plus a rising
 * multiple of the cells' electrostatic energy, until the cells cover the floor almost evenly.
 */
import type { Random } from '../../support/random.ts';
import { type Centres, type Circuit, type Floor, heightOf, widthOf } from './circuit.ts';
import { paddingFor, roundedPadding } from './congestion.ts';
import { DensityField } from './density.ts';
import { SmoothLength } from './smooth-length.ts';

const MAX_STEPS = 1500;

/** Milestones, as the share of the cells' area that is still in overfull bins. */
const OVERFLOW = {
  /** The overall arrangement is settled, and the spreading can hurry. */
  unfolded: 0.5,
  /** Free ports begin to pull. Any earlier, they would drag their cells to whichever side chanced to be nearest. */
  portsPull: 0.45,
  /** Wire density can be estimated. */
  nearlySpread: 0.25,
  spread: 0.1,
};
/** The density's force against the wires' at the start, and its growth in a step before and after the unfolding. */
const DENSITY_WEIGHT = { first: 0.05, slowGrowth: 1.025, fastGrowth: 1.07 };
/** A design with more cells needs more steps to untangle before it spreads, so its density starts weaker. */
const MANY_CELLS = 2500;
/** In bins, with all cells on one spot and with all spread. */
const SMOOTHING = { first: 10, last: 0.8 };
const STEPS_BETWEEN_PORT_MOVES = 8;

/** The padding is the spare sites that each cell is given, to thin out the wires around it. */
export function placeGlobally(
  circuit: Circuit,
  floor: Floor,
  random: Random,
): { centres: Centres; padding: Int32Array } {
  const descent = new Descent(circuit, floor, random);
  descent.runUntil(OVERFLOW.nearlySpread);
  const padding = paddingFor(circuit, floor, descent.centres);
  descent.field.resize(padding.map((sites, cell) => sites + circuit.width[cell]));
  descent.runUntil(OVERFLOW.spread);
  return { centres: descent.centres, padding: roundedPadding(padding, floor, descent.centres) };
}

/** The x of every cell and then the y of every cell, with a view of each half. */
interface Vector extends Centres {
  readonly all: Float64Array;
}

function vectorFor(cells: number): Vector {
  const all = new Float64Array(2 * cells);
  return { all, x: all.subarray(0, cells), y: all.subarray(cells) };
}

class Descent {
  readonly centres: Vector;
  /** Where momentum leads; gradients are taken here. */
  private readonly ahead: Vector;
  private readonly lastAhead: Float64Array;
  private readonly lastGradient: Float64Array;
  private readonly pull: Vector;
  private readonly push: Vector;
  /** The weight of the nets on each cell. */
  private readonly stiffness: Float64Array;
  readonly field: DensityField;
  private readonly wires: SmoothLength;
  private densityWeight = 0;
  private overflow = 1;
  private steps = 0;
  private momentum = 1;

  constructor(circuit: Circuit, floor: Floor, random: Random) {
    [this.centres, this.ahead, this.pull, this.push] = [0, 0, 0, 0].map(() => vectorFor(circuit.cells));
    [this.lastAhead, this.lastGradient] = [0, 0].map(() => new Float64Array(2 * circuit.cells));
    this.field = new DensityField(floor, Float64Array.from(circuit.width));
    this.wires = new SmoothLength(circuit, floor);
    this.stiffness = new Float64Array(circuit.cells);
    circuit.pinCell.forEach((cell, pin) => (this.stiffness[cell] += circuit.weightX[circuit.pinNet[pin]]));
    for (let cell = 0; cell < circuit.cells; cell++) {
      this.centres.x[cell] = widthOf(floor) * (0.45 + 0.1 * random.fraction());
      this.centres.y[cell] = heightOf(floor) * (0.45 + 0.1 * random.fraction());
    }
    this.field.confine(this.centres);
    this.ahead.all.set(this.centres.all);
  }

  runUntil(overflow: number): void {
    do this.advance(this.steps++);
    while (this.steps < MAX_STEPS && this.overflow > overflow);
  }

  private advance(step: number): void {
    const { field, wires, ahead, pull, push } = this;
    if (step % STEPS_BETWEEN_PORT_MOVES === 0) wires.anchorPorts(ahead, this.overflow < OVERFLOW.portsPull);
    this.overflow = field.gradient(ahead, push);
    const crowding = (this.overflow - OVERFLOW.spread) / (1 - OVERFLOW.spread);
    wires.gradient(ahead, field.binHeight * SMOOTHING.last * (SMOOTHING.first / SMOOTHING.last) ** crowding, pull);
    if (step === 0) this.densityWeight = this.firstDensityWeight();
    const stride = this.combineGradients();
    // The first step only probes: a stride needs two gradients.
    this.move(step === 0 ? 0.1 * field.binHeight : stride);
    this.densityWeight *= this.overflow > OVERFLOW.unfolded ? DENSITY_WEIGHT.slowGrowth : DENSITY_WEIGHT.fastGrowth;
  }

  private firstDensityWeight(): number {
    const share = DENSITY_WEIGHT.first * Math.min(1, MANY_CELLS / this.stiffness.length) ** 2;
    return (share * (magnitude(this.pull.all) + 1)) / (magnitude(this.push.all) + 1);
  }

  /** Leaves the preconditioned gradient in `lastGradient`, and returns the inverse of its Lipschitz estimate. */
  private combineGradients(): number {
    const { stiffness, densityWeight, lastAhead, lastGradient } = this;
    const [ahead, pull, push, charge] = [this.ahead.all, this.pull.all, this.push.all, this.field.charge];
    let moved = 0;
    let changed = 0;
    for (let at = 0; at < ahead.length; at++) {
      const cell = at < charge.length ? at : at - charge.length;
      const gradient =
        (pull[at] + densityWeight * push[at]) / Math.max(1, stiffness[cell] + densityWeight * charge[cell]);
      moved += (ahead[at] - lastAhead[at]) ** 2;
      changed += (gradient - lastGradient[at]) ** 2;
      lastAhead[at] = ahead[at];
      lastGradient[at] = gradient;
    }
    return changed > 0 ? Math.sqrt(moved / changed) : this.field.binHeight;
  }

  private move(stride: number): void {
    const [centres, ahead, gradient] = [this.centres.all, this.ahead.all, this.lastGradient];
    const momentum = (1 + Math.sqrt(4 * this.momentum ** 2 + 1)) / 2;
    const carry = (this.momentum - 1) / momentum;
    this.momentum = momentum;
    for (let at = 0; at < ahead.length; at++) {
      const next = ahead[at] - stride * gradient[at];
      ahead[at] = next + carry * (next - centres[at]);
      centres[at] = next;
    }
    this.field.confine(this.centres);
    this.field.confine(this.ahead);
  }
}

function magnitude(vector: Float64Array): number {
  return vector.reduce((sum, value) => sum + Math.abs(value), 0);
}
