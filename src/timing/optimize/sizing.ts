import { propagates, type Gate } from '../circuit.ts';
import type { Variant } from './models.ts';
import type { Prices } from './prices.ts';

/** Gives a gate the size, and the order of its symmetric inputs, that cost least. Says whether it changed. */
export function resize(gate: Gate, prices: Prices): boolean {
  const variants = prices.models.variantsOf(gate.cell);
  if (variants.length < 2) return false;
  const { inputs, outputs } = gate;
  const pinsPf = inputs.map((sink) => prices.wires.pinPf(sink));
  const isClock = inputs.map((sink) => gate.cell.flipFlop !== undefined && propagates(sink));
  const um2PerPf = inputs.map(({ signal }) => prices.um2PerPf(signal));

  const costOf = ({ model: { cell, lines, limitsPf }, sources }: Variant): number => {
    let cost = cell.areaUm2;
    for (let input = 0; input < sources.length; input++) {
      const source = sources[input];
      const addedPf = cell.inputs[input].capacitancePf - pinsPf[source];
      if (addedPf !== 0 && !isClock[source])
        cost += prices.loadCostUm2(inputs[source].signal, um2PerPf[source], addedPf);
    }
    for (const signal of outputs) {
      if (!signal) continue;
      const loadPf = prices.loadPf(signal);
      cost += prices.overloadUm2(loadPf, limitsPf[signal.output]);
      for (let input = 0; input < sources.length; input++) {
        const { intrinsicNs, nsPerPf } = lines[signal.output][input];
        cost += prices.flowThrough(inputs[sources[input]], signal) * (intrinsicNs + nsPerPf * loadPf);
      }
    }
    return cost;
  };

  let best = variants[0];
  let least = costOf(best) - prices.leastGainUm2;
  for (let index = 1; index < variants.length; index++) {
    const cost = costOf(variants[index]);
    if (cost < least) [best, least] = [variants[index], cost];
  }
  if (best === variants[0]) return false;
  prices.circuit.replaceCell(gate, best.model.cell, best.sources);
  gate.inputs.forEach((sink, input) =>
    prices.addLoad(sink.signal, prices.wires.pinPf(sink) - pinsPf[best.sources[input]]),
  );
  return true;
}
