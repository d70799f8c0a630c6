import { nodeOf, not, type Adder, type Literal } from '../../logic/network.ts';
import type { AdderForm } from '../kit/adder-forms.ts';
import type { Gate } from '../kit/gate.ts';
import type { Pricing } from './pricing.ts';
import type { SearchState } from './state.ts';

/**
 * Chooses the form of an adder. In a good chain each form suits the polarities of the next, and no change to one adder
 * leads there. So each also tells its readers what it would save by making an output the other way up, and `follow`
 * keeps that promise afterwards: along a chain, this is Viterbi's algorithm.
 */
export class AdderChooser {
  /** For a literal that is now an inverter on an adder's output: how much less it could cost. */
  private readonly rebates: Float64Array;
  private readonly pins = new Int32Array(3);
  private readonly inputPrices = new Float64Array(6);
  /** For the sum and the carry: the literal that its only reader wants, or -1 if it has several. */
  private readonly soleDemands = [-1, -1];
  /** For each output, with that demand turned over: the cost in the form at hand, in the best so far, and in any. */
  private readonly turned = new Float64Array(2);
  private readonly turnedInBest = new Float64Array(2);
  private readonly leastTurned = new Float64Array(2);

  constructor(private readonly state: SearchState) {
    this.rebates = new Float64Array(state.cover.gates.length);
  }

  choose(adder: Adder, pricing: Pricing): void {
    const { cover } = this.state;
    const { inputs, sum, carry } = adder;
    this.priceInputs(adder, pricing);
    this.soleDemands[0] = this.soleDemand(sum);
    this.soleDemands[1] = this.soleDemand(carry);
    const form = this.bestForm(adder);
    const changed = form !== cover.forms.get(nodeOf(sum));
    if (changed) cover.forms.set(nodeOf(sum), form);
    for (let output = 0; output < 2; output++) {
      const made = madeBy(adder, form, output);
      if (changed) {
        cover.assign(made, form.taps[output], this.pinsOf(form, inputs), 0);
        cover.invert(not(made));
      }
      const promises = this.soleDemands[output] === made;
      this.rebates[made] = 0;
      this.rebates[not(made)] = promises ? this.turnedInBest[output] - this.leastTurned[output] : 0;
    }
  }

  /** Chooses anew if a reader has taken up a rebate. Readers must be followed first. */
  follow(adder: Adder, pricing: Pricing): void {
    if (this.isOwed(adder.sum) || this.isOwed(adder.carry)) this.choose(adder, pricing);
  }

  private isOwed(output: Literal): boolean {
    const { readers } = this.state.cover;
    return readers[output] * this.rebates[output] + readers[not(output)] * this.rebates[not(output)] > 0;
  }

  private soleDemand(output: Literal): Literal {
    const { cover, problem } = this.state;
    if (problem.candidates.fanouts[nodeOf(output)] > 1) return -1;
    if (cover.isWanted(output) === cover.isWanted(not(output))) return -1;
    return cover.isWanted(output) ? output : not(output);
  }

  private priceInputs({ inputs, sum, carry }: Adder, pricing: Pricing): void {
    for (let phase = 0; phase < 2; phase++) {
      pricing.setAside(sum ^ phase);
      pricing.setAside(carry ^ phase);
    }
    for (let index = 0; index < 2 * inputs.length; index++) {
      const literal = inputs[index >> 1] ^ (index & 1);
      this.pins[0] = literal;
      this.inputPrices[index] = pricing.price(this.pins, 0, 1) - this.rebates[literal];
    }
    pricing.restore();
  }

  private bestForm(adder: Adder): AdderForm {
    const { problem, timing, urgency, noise } = this.state;
    const { turned, turnedInBest, leastTurned, soleDemands } = this;
    const { inputs } = adder;
    const stock = inputs.length === 3 ? problem.kit.fullAdders : problem.kit.halfAdders;
    const forms = urgency.isPressing(adder.sum) || urgency.isPressing(adder.carry) ? stock.all : stock.smallest;
    let best = forms[0];
    let least = Infinity;
    leastTurned[0] = leastTurned[1] = Infinity;
    for (let index = 0; index < forms.length; index++) {
      const form = forms[index];
      const pins = this.pinsOf(form, inputs);
      let cost = form.cost + noise.next();
      for (let input = 0; input < inputs.length; input++) {
        const loadPf = 2 * form.taps[0].loadsPf[input];
        cost += this.inputPrices[2 * input + (pins[input] ^ inputs[input])] + loadPf * urgency.costPerPf[pins[input]];
      }
      for (let output = 0; output < 2; output++) {
        const made = madeBy(adder, form, output);
        const tap = form.taps[output];
        const arrivalNs = timing.arrivalBy(made, tap, pins, 0);
        const demand = soleDemands[output];
        const asked = demand < 0 ? this.serveAll(made, tap, arrivalNs) : this.serve(demand, made, tap, arrivalNs);
        cost += asked;
        turned[output] = demand < 0 ? 0 : this.serve(not(demand), made, tap, arrivalNs) - asked;
      }
      for (let output = 0; output < 2; output++) {
        leastTurned[output] = Math.min(leastTurned[output], cost + turned[output]);
        if (cost < least) turnedInBest[output] = cost + turned[output];
      }
      if (cost < least) best = form;
      least = Math.min(least, cost);
    }
    return best;
  }

  private pinsOf({ inputPhases }: AdderForm, inputs: readonly Literal[]): Int32Array {
    for (let input = 0; input < inputs.length; input++) this.pins[input] = inputs[input] ^ ((inputPhases >> input) & 1);
    return this.pins;
  }

  /** The cost of getting one wanted literal from the one that is made. */
  private serve(wanted: Literal, made: Literal, tap: Gate, arrivalNs: number): number {
    const { urgency } = this.state;
    return wanted === made ? urgency.costOf(made, arrivalNs) : urgency.costOfInverse(wanted, tap, arrivalNs, false);
  }

  private serveAll(made: Literal, tap: Gate, arrivalNs: number): number {
    const { cover, urgency } = this.state;
    if (!cover.isWanted(not(made))) return urgency.costOf(made, arrivalNs);
    const direct = cover.isWanted(made);
    return urgency.costOfInverse(not(made), tap, arrivalNs, direct) + (direct ? urgency.costOf(made, arrivalNs) : 0);
  }
}

/** The literal that the form makes of the sum (0) or the carry (1). */
export function madeBy({ sum, carry }: Adder, { outputPhases }: AdderForm, output: number): Literal {
  return (output === 0 ? sum : carry) ^ ((outputPhases >> output) & 1);
}
