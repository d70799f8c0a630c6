import type { Gate } from '../circuit.ts';
import type { Variant } from './models.ts';
import type { Prices } from './prices.ts';

/** No swap of pins saves more than this part of what a gate's delay and load cost. */
const MOST_SAVED = 0.15;

/** Gives a gate the size, and the order of its symmetric inputs, that cost least. Says whether it changed. */
export function resize(gate: Gate, prices: Prices): boolean {
  const variants = prices.models.variantsOf(gate.cell);
  if (variants.length < 2 || isSettled(gate, variants[1], prices)) return false;
  let best = variants[0];
  let least = costOf(best, gate, prices) - prices.leastGainUm2;
  for (let index = 1; index < variants.length && variants[index].model.cell.areaUm2 < least; index++) {
    const cost = costOf(variants[index], gate, prices);
    if (cost < least) best = variants[index];
    least = Math.min(least, cost);
  }
  if (best === variants[0]) return false;
  replace(gate, best, prices);
  return true;
}

/** Whether the gate is as small as it can be, within its limits, and of too little weight in timing for a look. */
function isSettled({ cell, inputs, outputs }: Gate, smallest: Variant, prices: Prices): boolean {
  if (smallest.model.cell.areaUm2 < cell.areaUm2) return false;
  let costUm2 = 0;
  for (let output = 0; output < outputs.length; output++) {
    if (!outputs[output]) continue;
    const { flow, loadPf, limitPf, nsPerPf } = prices.of(outputs[output]!);
    if (loadPf > limitPf) return false;
    costUm2 += flow * ((smallest.model.lines[output][0]?.intrinsicNs ?? 0) + nsPerPf * loadPf);
  }
  for (let input = 0; input < inputs.length; input++) {
    costUm2 += prices.of(inputs[input].signal).um2PerPf * cell.inputs[input].capacitancePf;
  }
  return MOST_SAVED * costUm2 < prices.leastGainUm2;
}

export function replace(gate: Gate, { model, sources }: Variant, prices: Prices): void {
  for (const sink of gate.inputs) prices.of(sink.signal).loadPf -= prices.wires.pinPf(sink);
  prices.circuit.replaceCell(gate, model.cell, sources);
  for (const sink of gate.inputs) prices.of(sink.signal).loadPf += prices.wires.pinPf(sink);
  for (const signal of gate.outputs) if (signal) prices.refresh(signal);
}

/** Its area, its delays and the load on its inputs. It is never less than the area. */
function costOf({ model: { cell, lines, limitsPf }, sources }: Variant, gate: Gate, prices: Prices): number {
  let cost = cell.areaUm2;
  for (let input = 0; input < sources.length; input++) {
    const sink = gate.inputs[sources[input]];
    const { um2PerPf, loadPf, limitPf } = prices.of(sink.signal);
    const othersPf = loadPf - gate.cell.inputs[sink.input].capacitancePf;
    const { capacitancePf } = cell.inputs[input];
    cost += um2PerPf * capacitancePf + prices.overloadUm2(othersPf + capacitancePf, Math.max(limitPf, othersPf));
  }
  for (let output = 0; output < gate.outputs.length; output++) {
    const signal = gate.outputs[output];
    if (!signal) continue;
    const { loadPf } = prices.of(signal);
    cost += prices.overloadUm2(loadPf, limitsPf[output]);
    for (let input = 0; input < sources.length; input++) {
      const { intrinsicNs, nsPerPf } = lines[output][input];
      cost += prices.flowThrough(gate.inputs[sources[input]], signal) * (intrinsicNs + nsPerPf * loadPf);
    }
  }
  return cost;
}
