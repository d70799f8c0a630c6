import { moduleAreasUm2, totalOf } from './cell-area.ts';
import type { GateGraph } from './gate-graph.ts';
import type { Model } from './model.ts';
import { LANDING, type Sizing } from './sizing.ts';
import { Timer, type Timing } from './timing.ts';
import { dieAreaUm2, grownTo, wireLengthUm, wiringOf, type Wiring } from './wire-area.ts';

/** What some gates come to in a layout. */
export interface Figures extends Timing, Wiring {
  /** Of the die. */
  readonly areaUm2: number;
  readonly wireLengthUm: number;
  readonly moduleAreasUm2: Float64Array;
  /** The part of the cell area that sizing for speed adds. */
  readonly growthUm2: number;
}

/** The prices that are tried for a fixed clock. The last is about the highest at which the back end is sure to follow. */
const PRICES = [0.02, 0.15, 0.8];

export function figuresOf(graph: GateGraph, model: Model, { areaPerPeriod, clockNs }: Sizing): Figures {
  const areasUm2 = moduleAreasUm2(graph, model);
  const wiring = wiringOf(graph, totalOf(areasUm2), model);
  const timer = new Timer(graph, wiring, dieAreaUm2(wiring, model), model);
  const timing = clockNs ? sizedFor(LANDING * clockNs, timer) : timer.sizedAt(areaPerPeriod);
  for (const node of graph.order) areasUm2[graph.modules[node]] += timing.growthsUm2[node];
  const cellAreaUm2 = totalOf(areasUm2);
  const sized = grownTo(cellAreaUm2, wiring, model);
  const areaUm2 = dieAreaUm2(sized, model);
  return {
    ...timing,
    ...sized,
    areaUm2,
    wireLengthUm: wireLengthUm(sized, areaUm2, model),
    moduleAreasUm2: areasUm2,
    growthUm2: cellAreaUm2 - wiring.cellAreaUm2,
  };
}

/** Between the two prices on either side of the period; or at the nearest, if none is on one side. */
function sizedFor(periodNs: number, timer: Timer): Timing {
  let slow: Timing | undefined;
  for (const price of PRICES) {
    const fast = timer.sizedAt(price);
    if (fast.periodNs <= periodNs) return slow ? between(slow, fast, periodNs) : fast;
    slow = fast;
  }
  return slow!;
}

function between(slow: Timing, fast: Timing, periodNs: number): Timing {
  // Area is convex in the period: the first part of the way is the cheaper.
  const share = ((slow.periodNs - periodNs) / (slow.periodNs - fast.periodNs)) ** 1.5;
  return {
    periodNs,
    growthsUm2: slow.growthsUm2.map((slowUm2, node) => slowUm2 + share * (fast.growthsUm2[node] - slowUm2)),
    path: fast.path.map(({ node, arrivalNs }) => ({ node, arrivalNs: (arrivalNs * periodNs) / fast.periodNs })),
  };
}
