import { Role, ROLES, type GateGraph } from './gate-graph.ts';
import type { Model } from './model.ts';

/** The sinks that a gate drives with no buffer. */
const DIRECT_SINKS = 4;

/** The area of each module's cells. `haste` says, by node, how far it has been sized for speed: from 0 to 1. */
export function moduleAreasUm2(graph: GateGraph, { cellsUm2, sizing }: Model, haste?: Float64Array): Float64Array {
  const { order, roles, sinks, modules } = graph;
  const smallestUm2 = new Float64Array(ROLES);
  const growth = new Float64Array(ROLES).fill(sizing.gateGrowth);
  smallestUm2[Role.FlipFlop] = cellsUm2.flipFlop;
  smallestUm2[Role.ClearedFlipFlop] = cellsUm2.clearedFlipFlop;
  smallestUm2[Role.And] = cellsUm2.and;
  smallestUm2[Role.InnerAnd] = cellsUm2.innerAnd;
  smallestUm2[Role.Xor] = cellsUm2.xor;
  smallestUm2[Role.Mux] = cellsUm2.mux;
  smallestUm2[Role.Majority] = cellsUm2.majority;
  smallestUm2[Role.FullSum] = smallestUm2[Role.FullCarry] = cellsUm2.fullAdder / 2;
  smallestUm2[Role.HalfSum] = smallestUm2[Role.HalfCarry] = cellsUm2.halfAdder / 2;
  growth[Role.FlipFlop] = growth[Role.ClearedFlipFlop] = 0;
  growth[Role.FullSum] = growth[Role.FullCarry] = sizing.adderGrowth;

  const areasUm2 = new Float64Array(graph.moduleNames.length);
  for (const node of order) {
    const role = roles[node];
    const sized = haste ? haste[node] : 0;
    let areaUm2 = smallestUm2[role] * (1 + sized * growth[role]);
    if (sinks[node] > 1) {
      areaUm2 += cellsUm2.branch + cellsUm2.sink * Math.max(0, sinks[node] - DIRECT_SINKS);
      areaUm2 += sized * sizing.loadGrowth * cellsUm2.and * Math.log2(sinks[node]);
    }
    areasUm2[modules[node]] += areaUm2;
  }
  return areasUm2;
}

export function totalOf(areasUm2: Float64Array): number {
  return areasUm2.reduce((total, areaUm2) => total + areaUm2, 0);
}
