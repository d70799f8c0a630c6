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
    if (cost < least) [best, least] = [variants[index], cost];
  }
  if (best === variants[0]) return false;

  for (const sink of gate.inputs) prices.addLoad(sink.signal, -prices.wires.pinPf(sink));
  prices.circuit.replaceCell(gate, best.model.cell, best.sources);
  for (const sink of gate.inputs) prices.addLoad(sink.signal, prices.wires.pinPf(sink));
  for (const signal of gate.outputs) if (signal) prices.refresh(signal);
  return true;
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
  for (const signal of gate.outputs) {
    if (!signal) continue;
    const { loadPf } = prices.of(signal);
    cost += prices.overloadUm2(loadPf, limitsPf[signal.output]);
    for (let input = 0; input < sources.length; input++) {
      const { intrinsicNs, nsPerPf } = lines[signal.output][input];
      cost += prices.flowThrough(gate.inputs[sources[input]], signal) * (intrinsicNs + nsPerPf * loadPf);
    }
  }
  return cost;
}
