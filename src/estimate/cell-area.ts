import { Role, ROLES, type GateGraph } from './gate-graph.ts';
import type { Model } from './model.ts';

/** The sinks that a gate drives with no buffer. */
const DIRECT_SINKS = 4;

/** The area of each module's cells, before anything is sized for speed. */
export function moduleAreasUm2(graph: GateGraph, { cellsUm2 }: Model): Float64Array {
  const { order, roles, sinks, modules } = graph;
  const byRole = new Float64Array(ROLES);
  byRole[Role.FlipFlop] = cellsUm2.flipFlop;
  byRole[Role.ClearedFlipFlop] = cellsUm2.clearedFlipFlop;
  byRole[Role.And] = cellsUm2.and;
  byRole[Role.InnerAnd] = cellsUm2.innerAnd;
  byRole[Role.Xor] = cellsUm2.xor;
  byRole[Role.SharedXor] = cellsUm2.sharedXor;
  byRole[Role.Mux] = cellsUm2.mux;
  byRole[Role.HoldingMux] = cellsUm2.holdingMux;
  byRole[Role.Majority] = cellsUm2.majority;
  byRole[Role.FullSum] = byRole[Role.FullCarry] = byRole[Role.RippleCarry] = cellsUm2.fullAdder / 2;
  byRole[Role.HalfSum] = byRole[Role.HalfCarry] = cellsUm2.halfAdder / 2;

  const areasUm2 = new Float64Array(graph.moduleNames.length);
  for (let at = 0; at < order.length; at++) {
    const node = order[at];
    const loadUm2 = sinks[node] > 1 ? cellsUm2.branch + cellsUm2.sink * Math.max(0, sinks[node] - DIRECT_SINKS) : 0;
    areasUm2[modules[node]] += byRole[roles[node]] + loadUm2;
  }
  return areasUm2;
}

export function totalOf(areasUm2: Float64Array): number {
  return areasUm2.reduce((total, areaUm2) => total + areaUm2, 0);
}
