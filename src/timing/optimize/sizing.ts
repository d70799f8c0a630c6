import type { Gate } from '../circuit.ts';
import type { Variant } from './models.ts';
import type { Prices } from './prices.ts';

/** Gives a gate the size, and the order of its symmetric inputs, that cost least. Says whether it changed. */
export function resize(gate: Gate, prices: Prices): boolean {
  const variants = prices.models.variantsOf(gate.cell);
  if (variants.length < 2) return false;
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
    const pinPf = prices.wires.pinPf(sink);
    cost +=
      prices.loadCostUm2(sink.signal, cell.inputs[input].capacitancePf - pinPf) -
      prices.loadCostUm2(sink.signal, -pinPf);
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
