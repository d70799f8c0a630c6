import { Random } from '../../support/random.ts';
import { nodeOf, not, type Adder, type Literal } from '../logic/network.ts';
import type { AdderForm } from './adder-forms.ts';
import type { Cover } from './cover.ts';
import { MOST_PINS } from './gate.ts';
import type { Pricing } from './pricing.ts';
import type { Problem } from './problem.ts';
import type { Source } from './storage.ts';
import type { CoverTiming } from './timing.ts';

/** The terms on which one sweep chooses. Costs are in inverters. */
export interface Terms {
  readonly pricing: Pricing;
  /** The scale of the noise on each cost, which lets the cover climb out of a local minimum. */
  readonly temperature: number;
  /** The cost of arriving one ns after the required time. */
  readonly latePerNs: number;
}

/** The best candidate of one literal. */
interface Offer {
  candidate: number;
  /** Without lateness. */
  cost: number;
  arrivalNs: number;
}

/** Breaks ties toward the earlier signal: the cost of one buffer delay. */
const HASTE = 0.02;
/** Puts a real gain before one that only a literal out of use would have. */
const WANTED_FIRST = 1e6;
const NOISE_SIZE = 4096;
/** Gumbel noise: the least of costs under it is drawn as from the Boltzmann distribution. */
const NOISE = (() => {
  const random = new Random(1);
  return Float64Array.from({ length: NOISE_SIZE }, () => Math.log(-Math.log(0.001 + 0.998 * random.fraction())));
})();

/** Passes over a cover from the sources on, and chooses each node's gates anew while all others stay. */
export class Sweeper {
  private terms!: Terms;
  private readonly random = new Random(1);
  private noiseAt = 0;
  private readonly hastePerNs: number;
  private readonly offers: readonly Offer[] = [0, 1].map(() => ({ candidate: -1, cost: 0.5, arrivalNs: 0.5 }));
  private readonly scratch: Literal[] = [0, 0, 0];
  private readonly inputPrices = new Float64Array(6);

  constructor(
    private readonly problem: Problem,
    private readonly cover: Cover,
    private readonly timing: CoverTiming,
  ) {
    this.hastePerNs = HASTE / problem.kit.tree.delayNs;
    problem.storage.forEach(([straight], index) => (cover.inverted[index] = straight ? 0 : 1));
  }

  sweep(terms: Terms): void {
    const { order, adders, first, end } = this.problem.candidates;
    this.terms = terms;
    for (const node of order) {
      this.noiseAt = this.random.uint32() & (NOISE_SIZE - 1);
      if (first[2 * node] < end[2 * node + 1]) this.chooseGates(node);
      else if (adders.has(node)) this.chooseAdder(adders.get(node)!);
      else this.chooseSource(node);
      this.settle(node);
    }
  }

  private settle(node: number): void {
    this.timing.arrive(this.cover, node);
    this.terms.pricing.chosen(node);
  }

  private noise(): number {
    return this.terms.temperature * NOISE[this.noiseAt++ & (NOISE_SIZE - 1)];
  }

  private lateness(literal: Literal, arrivalNs: number): number {
    const lateNs = arrivalNs - this.timing.requiredNs[literal];
    return this.hastePerNs * arrivalNs + (lateNs > 0 ? this.terms.latePerNs * lateNs : 0);
  }

  /** The cost of making the literal from its complement, which arrives at the given time. */
  private inversion(literal: Literal, complementNs: number): number {
    const { inverter } = this.problem.kit;
    const arrivalNs = complementNs + inverter.delaysNs[0] + this.timing.loadNs(literal, inverter);
    return inverter.cost + this.lateness(literal, arrivalNs);
  }

  private invert(literal: Literal): void {
    if (this.cover.isInverse(literal)) return;
    this.scratch[0] = not(literal);
    this.cover.assign(literal, this.problem.kit.inverter, this.scratch, 0);
  }

  private chooseGates(node: number): void {
    const { cover, offers } = this;
    const { pricing } = this.terms;
    const { gates, pins } = this.problem.candidates;
    pricing.setAside(2 * node);
    pricing.setAside(2 * node + 1);
    this.findOffer(2 * node, offers[0]);
    this.findOffer(2 * node + 1, offers[1]);
    pricing.restore();
    const inverse = this.inverseOf(node);
    // An inverter comes last, so that the two literals are never each other's inverters.
    for (let phase = 0; phase < 2; phase++) {
      const { candidate } = offers[phase];
      if (phase !== inverse) cover.assign(2 * node + phase, gates[candidate], pins, candidate * MOST_PINS);
    }
    if (inverse >= 0) this.invert(2 * node + inverse);
  }

  private findOffer(literal: Literal, offer: Offer): void {
    const { first, end, gates, pins } = this.problem.candidates;
    let best = Infinity;
    offer.cost = Infinity;
    offer.arrivalNs = 0;
    for (let candidate = first[literal]; candidate < end[literal]; candidate++) {
      const gate = gates[candidate];
      const at = candidate * MOST_PINS;
      const arrivalNs = this.timing.arrivalBy(literal, gate, pins, at);
      const lateness = this.lateness(literal, arrivalNs);
      const own = gate.cost + this.noise();
      if (own + lateness >= best) continue;
      const cost = own + this.terms.pricing.price(pins, at, gate.delaysNs.length, best - own - lateness);
      if (cost + lateness >= best) continue;
      best = cost + lateness;
      offer.candidate = candidate;
      offer.cost = cost;
      offer.arrivalNs = arrivalNs;
    }
  }

  /** Which phase of the node had better be an inverter on the other, given the offers; -1 if neither. */
  private inverseOf(node: number): number {
    const { cover, offers } = this;
    if (offers[0].cost === Infinity) return 0;
    if (offers[1].cost === Infinity) return 1;
    const anyWanted = cover.readers[2 * node] + cover.readers[2 * node + 1] > 0;
    let [inverse, bestGain] = [-1, 0];
    for (let phase = 0; phase < 2; phase++) {
      const [literal, own, other] = [2 * node + phase, offers[phase], offers[1 - phase]];
      const wanted = cover.isWanted(literal);
      // A sole reader that changes sides would free the other gate; a second reader keeps it in use.
      const otherStays = cover.isWanted(not(literal)) && (wanted || cover.readers[not(literal)] > 1);
      const viaOther = this.inversion(literal, other.arrivalNs) + (otherStays ? 0 : other.cost);
      const gain = own.cost + this.lateness(literal, own.arrivalNs) - viaOther;
      if (gain <= 0) continue;
      const rank = gain + (anyWanted && wanted ? WANTED_FIRST : 0);
      if (rank > bestGain) [inverse, bestGain] = [phase, rank];
    }
    return inverse;
  }

  private chooseAdder(adder: Adder): void {
    const { cover, scratch } = this;
    const { pricing } = this.terms;
    const { inputs, sum, carry } = adder;
    for (const output of [sum, not(sum), carry, not(carry)]) pricing.setAside(output);
    for (let index = 0; index < 2 * inputs.length; index++) {
      scratch[0] = inputs[index >> 1] ^ (index & 1);
      this.inputPrices[index] = pricing.price(scratch, 0, 1, Infinity);
    }
    pricing.restore();
    const form = this.bestForm(adder);
    if (form !== cover.forms.get(nodeOf(sum))) {
      cover.forms.set(nodeOf(sum), form);
      [sum, carry].forEach((output, index) => {
        const made = output ^ ((form.outputPhases >> index) & 1);
        cover.assign(made, form.taps[index], this.pinsOf(form, inputs), 0);
        this.invert(not(made));
      });
    }
    this.settle(nodeOf(carry));
  }

  private bestForm({ inputs, sum, carry }: Adder): AdderForm {
    const { fullAdders, halfAdders } = this.problem.kit;
    const forms = inputs.length === 3 ? fullAdders : halfAdders;
    let [best, least] = [forms[0], Infinity];
    for (const form of forms) {
      let cost = form.cost + this.noise();
      for (let input = 0; input < inputs.length; input++) {
        cost += this.inputPrices[2 * input + ((form.inputPhases >> input) & 1)];
      }
      if (cost >= least) continue;
      const pins = this.pinsOf(form, inputs);
      for (let output = 0; output < 2; output++) {
        const made = (output === 0 ? sum : carry) ^ ((form.outputPhases >> output) & 1);
        cost += this.delivery(made, this.timing.arrivalBy(made, form.taps[output], pins, 0));
      }
      if (cost < least) [best, least] = [form, cost];
    }
    return best;
  }

  private pinsOf({ inputPhases }: AdderForm, inputs: readonly Literal[]): readonly Literal[] {
    for (let input = 0; input < inputs.length; input++)
      this.scratch[input] = inputs[input] ^ ((inputPhases >> input) & 1);
    return this.scratch;
  }

  /** The cost of serving a node's readers from this one of its literals. */
  private delivery(made: Literal, arrivalNs: number): number {
    if (!this.cover.isWanted(not(made))) return this.lateness(made, arrivalNs);
    const inversion = this.inversion(not(made), arrivalNs);
    if (!this.cover.isWanted(made)) return inversion;
    return Math.max(inversion, this.problem.kit.inverter.cost + this.lateness(made, arrivalNs));
  }

  /** A flip-flop may store its bit either way up. The change is tried for real, since the bit may feed itself. */
  private chooseSource(node: number): void {
    const { cover, problem } = this;
    const index = problem.flopAt.get(node);
    if (index === undefined) return this.drive(2 * node, problem.port, undefined);
    const { data } = problem.circuit.flops[index];
    const choice = problem.storage[index];
    const store = (inverted: number): number => {
      const [output, invertedOutput] = choice[inverted]!.outputs;
      this.drive(2 * node + inverted, output, invertedOutput);
      this.timing.arrive(cover, node);
      const lateness = (literal: Literal): number => this.lateness(literal, this.timing.arrivalNs[literal]);
      const wanted = [2 * node, 2 * node + 1].filter((literal) => cover.isWanted(literal));
      return cover.cost + lateness(data ^ inverted) + Math.max(0, ...wanted.map(lateness)) + this.noise();
    };
    const flip = (): number => {
      const inverted = (cover.inverted[index] ^= 1);
      cover.read(data ^ inverted, 1);
      cover.read(data ^ inverted ^ 1, -1);
      return store(inverted);
    };
    const before = store(cover.inverted[index]);
    const inUse = cover.readers[data ^ cover.inverted[index]] > 0;
    if (inUse && choice[0] && choice[1] && flip() > before) flip();
  }

  /** Makes a literal and its complement from those of their sources that exist. */
  private drive(literal: Literal, source: Source | undefined, complement: Source | undefined): void {
    if (!source) return this.drive(not(literal), complement, undefined);
    this.cover.assign(literal, source.gate, this.scratch, 0);
    this.timing.launch(literal, source.delayNs);
    if (!complement) return this.invert(not(literal));
    this.cover.assign(not(literal), complement.gate, this.scratch, 0);
    this.timing.launch(not(literal), complement.delayNs);
  }
}
