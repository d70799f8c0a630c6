/**
 * Global placement after ePlace (Lu and others, 2015): Nesterov's method minimises smoothed wire length plus a rising
 * multiple of the cells' electrostatic energy, until the cells cover the floor almost evenly.
 */
import type { Random } from '../../support/random.ts';
import { type Centres, type Circuit, type Floor, heightOf, widthOf } from './circuit.ts';
import { paddingFor, roundedPadding } from './congestion.ts';
import { DensityField } from './density.ts';
import { K } from './knobs.ts';
import { SmoothLength } from './smooth-length.ts';

const MAX_STEPS = 1500;

export function placeGlobally(
  circuit: Circuit,
  floor: Floor,
  random: Random,
): { centres: Centres; padding: Int32Array } {
  const descent = new Descent(circuit, floor, random);
  descent.runUntil(K.padAt);
  const padding = paddingFor(circuit, floor, descent.centres);
  descent.field.resize(padding.map((sites, cell) => sites + circuit.width[cell]));
  descent.runUntil(K.stop);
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
  overflow = 1;
  length = 0;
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
    if (step % 8 === 0) wires.anchorPorts(ahead, this.overflow < K.portAt);
    this.overflow = field.gradient(ahead, push);
    const smoothing = field.binHeight * K.gmin * (K.gam / K.gmin) ** Math.min(1, (this.overflow - 0.1) / 0.8);
    this.length = wires.gradient(ahead, smoothing, pull);
    if (step === 0) this.densityWeight = (K.l0 * (magnitude(pull.all) + 1)) / (magnitude(push.all) + 1);
    const stride = this.combineGradients();
    this.move(step === 0 ? 0.1 * field.binHeight : stride);
    this.densityWeight *= this.overflow > K.sw ? K.grow : K.late;
    if (K.log > 1 && step % 20 == 0)
      globalThis.console.log(step, this.overflow, this.length / 1000, stride, this.densityWeight);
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
        (pull[at] + densityWeight * push[at]) / Math.max(1, stiffness[cell] + K.pre * densityWeight * charge[cell]);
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
