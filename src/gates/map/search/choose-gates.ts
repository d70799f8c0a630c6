import { not, type Literal } from '../../logic/network.ts';
import { MOST_PINS } from '../kit/gate.ts';
import type { Pricing } from './pricing.ts';
import type { SearchState } from './state.ts';

/** The best candidate of one literal. */
class Offer {
  candidate = -1;
  /** Without the cost of its time; infinite if the literal has no candidate. */
  cost = Infinity;
  arrivalNs = NaN;
}

/** Chooses the gates of both literals of a node, while all other gates stay. */
export class GateChooser {
  private readonly offers = [new Offer(), new Offer()];
  /** Each literal's last offer, counted from its first candidate. Trying it first leaves few others worth pricing. */
  private readonly favourites: Int32Array;

  constructor(private readonly state: SearchState) {
    this.favourites = new Int32Array(state.cover.gates.length);
  }

  choose(node: number, pricing: Pricing): void {
    const { offers } = this;
    const { cover, problem } = this.state;
    const { gates, pins } = problem.candidates;
    pricing.setAside(2 * node);
    pricing.setAside(2 * node + 1);
    this.findOffer(2 * node, offers[0], pricing);
    this.findOffer(2 * node + 1, offers[1], pricing);
    pricing.restore();
    const inverse = this.inversePhase(node);
    // An inverter comes last, so that the two literals are never each other's inverters.
    for (let phase = 0; phase < 2; phase++) {
      const { candidate } = offers[phase];
      if (phase !== inverse) cover.assign(2 * node + phase, gates[candidate], pins, candidate * MOST_PINS);
    }
    if (inverse >= 0) cover.invert(2 * node + inverse);
  }

  private findOffer(literal: Literal, offer: Offer, pricing: Pricing): void {
    const { problem, cover, timing, urgency, noise } = this.state;
    const { first, end, gates, pins } = problem.candidates;
    const servesBoth = cover.isInverse(not(literal)) && cover.isWanted(literal) && cover.isWanted(not(literal));
    const passedOnPerNs = servesBoth ? urgency.costPerNs[not(literal)] : 0;
    const { readers } = cover;
    const { floors } = pricing;
    const { costPerPf } = urgency;
    const arrivalsNs = timing.arrivalNs;
    const count = end[literal] - first[literal];
    let best = Infinity;
    offer.cost = Infinity;
    for (let tried = 0, offset = this.favourites[literal]; tried < count; tried++, offset++) {
      if (offset === count) offset = 0;
      const candidate = first[literal] + offset;
      const gate = gates[candidate];
      const { pinCount, delaysNs, loadsPf } = gate;
      const at = candidate * MOST_PINS;
      let cost = gate.cost + noise.next();
      let floor = 0;
      for (let pin = 0; pin < pinCount; pin++) if (readers[pins[at + pin]] === 0) floor += floors[pins[at + pin]];
      if (cost + floor >= best) continue;

      let latestNs = -Infinity;
      for (let pin = 0; pin < pinCount; pin++) {
        const source = pins[at + pin];
        cost += costPerPf[source] * loadsPf[pin];
        latestNs = Math.max(latestNs, arrivalsNs[source] + delaysNs[pin]);
      }
      const arrivalNs = latestNs + timing.loadNs(literal, gate);
      const time = urgency.costOf(literal, arrivalNs) + passedOnPerNs * arrivalNs;
      if (cost + floor + time >= best) continue;
      if (floor > 0) cost += pricing.price(pins, at, pinCount);
      if (cost + time >= best) continue;
      best = cost + time;
      offer.candidate = candidate;
      offer.cost = cost;
      offer.arrivalNs = arrivalNs;
      this.favourites[literal] = offset;
    }
  }

  /** Which phase of the node had better be an inverter on the other, given the offers; -1 if neither. */
  private inversePhase(node: number): number {
    const { cover } = this.state;
    if (this.offers[0].cost === Infinity) return 0;
    if (this.offers[1].cost === Infinity) return 1;
    const positive = this.gainOfInverter(2 * node);
    const negative = this.gainOfInverter(2 * node + 1);
    if (positive <= 0) return negative > 0 ? 1 : -1;
    if (negative <= 0) return positive > 0 ? 0 : -1;
    // A real gain comes before one that only a literal out of use would have.
    if (cover.isWanted(2 * node) !== cover.isWanted(2 * node + 1)) return cover.isWanted(2 * node) ? 0 : 1;
    return positive >= negative ? 0 : 1;
  }

  private gainOfInverter(literal: Literal): number {
    const { problem, cover, urgency } = this.state;
    const own = this.offers[literal & 1];
    const other = this.offers[not(literal) & 1];
    const otherWanted = cover.isWanted(not(literal));
    // A sole reader that changes sides would free the other gate; a second reader keeps it in use.
    const otherStays = otherWanted && (cover.isWanted(literal) || cover.readers[not(literal)] > 1);
    const otherGate = problem.candidates.gates[other.candidate];
    const inversion = urgency.costOfInverse(literal, otherGate, other.arrivalNs, otherStays);
    return own.cost + urgency.costOf(literal, own.arrivalNs) - inversion - (otherStays ? 0 : other.cost);
  }
}
