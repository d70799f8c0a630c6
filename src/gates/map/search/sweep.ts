import { nodeOf } from '../../logic/network.ts';
import { AdderChooser } from './choose-adders.ts';
import { GateChooser } from './choose-gates.ts';
import { chooseSource } from './choose-sources.ts';
import type { Pricing } from './pricing.ts';
import type { SearchState } from './state.ts';

/** Passes over a cover from the sources on, and chooses each node's gates anew. */
export class Sweeper {
  private readonly gates: GateChooser;
  private readonly adders: AdderChooser;

  constructor(private readonly state: SearchState) {
    this.gates = new GateChooser(state);
    this.adders = new AdderChooser(state);
  }

  sweep(pricing: Pricing, temperature: number): void {
    const { cover, timing, noise, problem } = this.state;
    const { order, adders, first, end } = problem.candidates;
    noise.temperature = temperature;
    for (let index = 0; index < order.length; index++) {
      const node = order[index];
      const hasCandidates = first[2 * node] < end[2 * node + 1];
      const adder = hasCandidates ? undefined : adders.get(node);
      if (hasCandidates) this.gates.choose(node, pricing);
      else if (adder) this.adders.choose(adder, pricing);
      else chooseSource(this.state, node);
      timing.arrive(cover, node);
      pricing.chosen(node);
      if (adder) {
        timing.arrive(cover, nodeOf(adder.carry));
        pricing.chosen(nodeOf(adder.carry));
      }
    }
    for (const adder of [...adders.values()].reverse()) this.adders.follow(adder, pricing);
  }
}
