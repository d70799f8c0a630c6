import { moduleAreasUm2, totalOf } from './cell-area.ts';
import { sizedFor } from './fixed-clock.ts';
import type { GateGraph } from './gate-graph.ts';
import type { Model } from './model.ts';
import type { Sizing } from './sizing.ts';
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

export function figuresOf(graph: GateGraph, model: Model, { areaPerPeriod, clockNs }: Sizing): Figures {
  const areasUm2 = moduleAreasUm2(graph, model);
  const wiring = wiringOf(graph, totalOf(areasUm2), model);
  const timer = new Timer(graph, wiring, dieAreaUm2(wiring, model), model);
  const timing = clockNs ? sizedFor(clockNs, timer, model) : timer.sizedAt(areaPerPeriod);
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
