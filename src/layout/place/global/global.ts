/**
 * Global placement after ePlace (Lu and others, 2015): Nesterov's method minimises smoothed wire length plus a rising
 * multiple of the cells' electrostatic energy, until the cells cover the floor almost evenly.
 *
 * It works on several levels. A design unfolds slowly, so that is left to a few clusters, which are cheap to move; each
 * finer level starts where its clusters ended, and only has to settle the detail.
 */
import { minBy, range } from '../../../support/collections.ts';
import type { Random } from '../../../support/random.ts';
import {
  boxAround,
  type Centres,
  type Circuit,
  type Floor,
  type Graph,
  heightOf,
  totalOf,
  widthOf,
} from '../circuit.ts';
import { coarsen, type Coarser } from './coarsen.ts';
import { paddingFor, roundedPadding } from './congestion.ts';
import { DensityField } from './density.ts';
import { SmoothLength } from './smooth-length.ts';

const MAX_STEPS = 1500;
/** Clustering stops at this many clusters, or when a level keeps more than this share of the one before. */
const COARSEST = { cells: 150, share: 0.8 };

/** Milestones, as the share of the cells' area that is still in overfull bins. */
const OVERFLOW = {
  /** The overall arrangement is settled, and the spreading can hurry. */
  unfolded: 0.5,
  /** Free ports begin to pull. Any earlier, they would drag their cells to whichever side chanced to be nearest. */
  portsPull: 0.45,
  /** A level of clusters hands over to the next. */
  clustersSpread: 0.42,
  /** Wire density can be estimated. */
  nearlySpread: 0.25,
  spread: 0.1,
};
/** The density's force against the wires' at the start, and its growth in a step before and after the unfolding. */
const DENSITY_WEIGHT = { first: 0.05, slowGrowth: 1.04, fastGrowth: 1.07 };
/** A finer level starts at this share of the density's weight, so that its cells can slip past one another. */
const RELAXATION = 0.2;
const LEAST_STEPS = 15;
/** In bins, with all cells on one spot and with all spread. */
const SMOOTHING = { first: 10, last: 0.9 };
const STEPS_BETWEEN_PORT_MOVES = 8;

/** The padding is the spare sites that each cell is given, to thin out the wires around it. */
export function placeGlobally(
  circuit: Circuit,
  floor: Floor,
  starts: number,
  random: Random,
): { centres: Centres; padding: Int32Array } {
  const descent = started(circuit.graph, floor, starts, random);
  descent.runUntil(OVERFLOW.nearlySpread);
  const padding = paddingFor(circuit, floor, descent.centres);
  descent.field.resize(padding.map((sites, cell) => sites + circuit.graph.width[cell]));
  descent.runUntil(OVERFLOW.spread);
  return { centres: descent.centres, padding: roundedPadding(padding, floor, descent.centres) };
}

/** A descent from a placement of the graph's clusters or, if the graph is small, from the best of some unfoldings. */
function started(graph: Graph, floor: Floor, starts: number, random: Random): Descent {
  const coarser = graph.cells > COARSEST.cells ? coarsen(graph, random) : undefined;
  if (!coarser || coarser.graph.cells > COARSEST.share * graph.cells) {
    const tries = range(graph.cells > COARSEST.cells ? 1 : starts).map(() => unfolded(graph, floor, random));
    return minBy(tries, (descent) => descent.spreadLength())!;
  }
  // Clusters are taller than cells as well as wider, so the floor has fewer rows of them.
  const scale = Math.sqrt(graph.cells / coarser.graph.cells);
  const coarseFloor = { ...floor, rows: floor.rows / scale, rowPitchDbu: floor.rowPitchDbu * scale };
  const coarse = started(coarser.graph, coarseFloor, starts, random);
  coarse.runUntil(OVERFLOW.clustersSpread);
  const descent = new Descent(graph, floor);
  descent.startFrom(coarse, coarser, random);
  return descent;
}

function unfolded(graph: Graph, floor: Floor, random: Random): Descent {
  const descent = new Descent(graph, floor);
  descent.startInMiddle(random);
  descent.runUntil(OVERFLOW.clustersSpread);
  return descent;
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
  /** NaN until the first step has measured the forces. */
  private densityWeight = NaN;
  private overflow = NaN;
  private momentum = NaN;
  private steps = 0;
  private portsPull = false;

  constructor(
    private readonly graph: Graph,
    private readonly floor: Floor,
  ) {
    const { cells, pinCell, pinNet, weightX } = graph;
    [this.centres, this.ahead, this.pull, this.push] = [0, 0, 0, 0].map(() => vectorFor(cells));
    [this.lastAhead, this.lastGradient] = [0, 0].map(() => new Float64Array(2 * cells));
    this.field = new DensityField(floor, new Float64Array(graph.width));
    this.wires = new SmoothLength(graph, floor);
    this.stiffness = new Float64Array(cells);
    for (let pin = 0; pin < pinCell.length; pin++) this.stiffness[pinCell[pin]] += weightX[pinNet[pin]];
  }

  startInMiddle(random: Random): void {
    const { floor } = this;
    const { x, y } = this.centres;
    for (let cell = 0; cell < x.length; cell++) {
      x[cell] = widthOf(floor) * (0.45 + 0.1 * random.fraction());
      y[cell] = heightOf(floor) * (0.45 + 0.1 * random.fraction());
    }
  }

  startFrom(coarse: Descent, { clusterOf }: Coarser, random: Random): void {
    const { x, y } = this.centres;
    const { binWidth, binHeight } = coarse.field;
    for (let cell = 0; cell < x.length; cell++) {
      x[cell] = coarse.centres.x[clusterOf[cell]] + binWidth * (random.fraction() - 0.5);
      y[cell] = coarse.centres.y[clusterOf[cell]] + binHeight * (random.fraction() - 0.5);
    }
    this.densityWeight = (RELAXATION * coarse.densityWeight * this.field.forceUnit) / coarse.field.forceUnit;
    this.portsPull = true;
  }

  /** The weighted length that the nets would have if the cells were scaled up to cover the floor as they will. */
  spreadLength(): number {
    const { graph, centres } = this;
    let [width, height] = [0, 0];
    for (let net = 0; net < graph.nets; net++) {
      const { x1, y1, x2, y2 } = boxAround(graph, net, centres);
      width += graph.weightX[net] * Math.max(0, x2 - x1);
      height += graph.weightY[net] * Math.max(0, y2 - y1);
    }
    const { charge } = this.field;
    return (
      (width * widthOf(this.floor)) / deviationOf(centres.x, charge) +
      (height * heightOf(this.floor)) / deviationOf(centres.y, charge)
    );
  }

  runUntil(overflow: number): void {
    while (this.steps < LEAST_STEPS || (this.steps < MAX_STEPS && this.overflow > overflow)) this.advance(this.steps++);
  }

  private advance(step: number): void {
    const { field, wires, ahead, pull, push } = this;
    if (step === 0) {
      field.confine(this.centres);
      ahead.all.set(this.centres.all);
      this.momentum = 1;
    }
    this.overflow = field.gradient(ahead, push);
    this.portsPull ||= this.overflow < OVERFLOW.portsPull;
    if (step % STEPS_BETWEEN_PORT_MOVES === 0) wires.anchorPorts(ahead, this.portsPull);
    const crowding = (this.overflow - OVERFLOW.spread) / (1 - OVERFLOW.spread);
    wires.gradient(ahead, field.binHeight * SMOOTHING.last * (SMOOTHING.first / SMOOTHING.last) ** crowding, pull);
    this.densityWeight ||= (DENSITY_WEIGHT.first * (magnitude(pull.all) + 1)) / (magnitude(push.all) + 1);
    const stride = this.combineGradients();
    // The first step only probes: a stride needs two gradients.
    this.move(step === 0 ? 0.1 * field.binHeight : stride);
    this.densityWeight *= this.overflow > OVERFLOW.unfolded ? DENSITY_WEIGHT.slowGrowth : DENSITY_WEIGHT.fastGrowth;
  }

  /** Leaves the preconditioned gradient in `lastGradient`, and returns the inverse of its Lipschitz estimate. */
  private combineGradients(): number {
    const { stiffness, densityWeight, lastAhead, lastGradient } = this;
    const { charge, binHeight } = this.field;
    const ahead = this.ahead.all;
    const pull = this.pull.all;
    const push = this.push.all;
    let moved = 0;
    let changed = 0;
    for (let at = 0; at < ahead.length; at++) {
      const cell = at < charge.length ? at : at - charge.length;
      const gradient =
        (pull[at] + densityWeight * push[at]) / Math.max(1, stiffness[cell] + densityWeight * charge[cell]);
      const step = ahead[at] - lastAhead[at];
      const change = gradient - lastGradient[at];
      moved += step * step;
      changed += change * change;
      lastAhead[at] = ahead[at];
      lastGradient[at] = gradient;
    }
    return changed > 0 ? Math.sqrt(moved / changed) : binHeight;
  }

  private move(stride: number): void {
    const centres = this.centres.all;
    const ahead = this.ahead.all;
    const momentum = (1 + Math.sqrt(4 * this.momentum ** 2 + 1)) / 2;
    const carry = (this.momentum - 1) / momentum;
    this.momentum = momentum;
    for (let at = 0; at < ahead.length; at++) {
      const next = ahead[at] - stride * this.lastGradient[at];
      ahead[at] = next + carry * (next - centres[at]);
      centres[at] = next;
    }
    this.field.confine(this.centres);
    this.field.confine(this.ahead);
  }
}

function deviationOf(values: Float64Array, weights: Float64Array): number {
  const meanOf = (terms: Float64Array): number =>
    totalOf(terms.map((term, at) => term * weights[at])) / totalOf(weights);
  const mean = meanOf(values);
  return Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2))) || 1;
}

function magnitude(vector: Float64Array): number {
  return vector.reduce((sum, value) => sum + Math.abs(value), 0);
}
