/** What wires add to a circuit: guessed from fan-out, estimated from cell locations, or reduced from RC trees. */
import { sumBy } from '../support/collections.ts';
import { distance } from '../support/geometry.ts';
import type { RoutingLayer } from '../technology/lef/lef.ts';
import { isRepeater } from '../technology/library.ts';
import type { Circuit, Load, Signal, Sink } from './circuit.ts';
import type { RcTree, Terminal } from './design.ts';
import { environmentOf } from './environment.ts';
import { Extent, extentOf } from './extent.ts';
import { layerRates, typicalRates, viaOhm, type WireRates } from './wire-rates.ts';

/** The wire for each sink of a net that is not placed, in the sides of a typical cell. It grows in a large design. */
const GUESS = { sides: 1.8, invertersPerCell: 3, fromCells: 600, exponent: 0.15 };
/**
 * Routed wire against the box of the cells' centres, as measured on three libraries: its part of the box's width and of
 * its height, and the rows of it that each pin adds beyond the first few, which the placer lines up.
 */
const OVER_CELLS = { along: 0.93, across: 0.9, perPin: 0.12, freePins: 3 };
const IN_CHANNELS = { along: 1.03, across: 0.75, perPin: 0.35, freePins: 1 };
/** Some nets detour, and it is those that then set the period. */
const DETOUR = 1.08;
/** An ohm times a picofarad. */
const NS_PER_OHM_PF = 1e-3;

export class Wires {
  readonly rates: WireRates;
  readonly placed: boolean;
  private readonly guessPerSinkDbu: number;
  /** What a unit of a net's width, a unit of its height and a pin come to, in wire of the typical `rates`. */
  private readonly along: number;
  private readonly across: number;
  private readonly perPinDbu: number;
  private readonly freePins: number;
  private readonly pinOhm: number;
  private readonly outputLoadPf: number;

  constructor(private readonly circuit: Circuit) {
    const { library, design } = circuit;
    this.rates = typicalRates(library);
    this.placed = design.locations !== undefined;
    const { routing } = design;
    const { height } = library.site;
    const style = routing?.channelDbu ? IN_CHANNELS : OVER_CELLS;
    const relative = (layer?: RoutingLayer): number =>
      DETOUR * (layer ? layerRates(layer, library.lef).pfPerDbu / this.rates.pfPerDbu : 1);
    const rowPitchDbu = height + (routing?.channelDbu ?? 0);
    this.along = style.along * relative(routing?.along);
    this.across = style.across * relative(routing?.across);
    this.perPinDbu = style.perPin * rowPitchDbu * relative(routing?.across);
    this.freePins = style.freePins;

    // Buffers and sizes are left out, so that no edit changes the guess.
    const cells = sumBy(circuit.orderedGates(), ({ cell }) => Number(!isRepeater(cell)));
    const cellUm2 = GUESS.invertersPerCell * library.inverters[0].areaUm2;
    const sideDbu = library.lef.dbuPerUm * Math.sqrt((cellUm2 * rowPitchDbu) / height);
    const growth = Math.max(1, cells / GUESS.fromCells) ** GUESS.exponent;
    this.guessPerSinkDbu = (GUESS.sides * growth * sideDbu * (this.along + this.across)) / 2;
    this.pinOhm = 1.5 * viaOhm(library.lef.vias[0]);
    this.outputLoadPf = environmentOf(library).outputLoadPf;
  }

  /** A Steiner tree is the half perimeter up to three pins, and then grows with the root of pins times area. */
  lengthDbu({ x1, y1, x2, y2, pins }: Extent): number {
    if (pins < 2) return 0;
    const stubsDbu = this.perPinDbu * (pins - this.freePins);
    if (!this.placed) return this.guessPerSinkDbu * (pins - 1) + stubsDbu;
    const width = x2 - x1;
    const height = y2 - y1;
    const boxDbu = width + height;
    const treeDbu = Math.sqrt(boxDbu * boxDbu + 0.6 * Math.max(0, pins - 3) * width * height);
    return Math.max(0, (treeDbu * (this.along * width + this.across * height)) / (boxDbu || 1) + stubsDbu);
  }

  pinPf({ gate, input }: Sink): number {
    return gate ? gate.cell.inputs[input].capacitancePf : this.outputLoadPf;
  }

  /** Also brings the `wireNs` of the signal's sinks up to date. */
  loadOf(signal: Signal): Load {
    if (signal.load) return signal.load;
    const tree = this.circuit.design.parasitics?.[signal.id];
    signal.load = tree ? this.reduce(tree, signal) : this.estimate(signal);
    return signal.load;
  }

  /** On the way to a sink, the wire is taken to carry half of the net's load. */
  private estimate({ sinks, at }: Signal): Load {
    const lengthDbu = this.lengthDbu(extentOf(sinks).add(at));
    const wirePf = lengthDbu * this.rates.pfPerDbu;
    let totalPf = wirePf;
    for (let index = 0; index < sinks.length; index++) totalPf += this.pinPf(sinks[index]);
    let totalOhm = 0;
    for (let index = 0; index < sinks.length; index++) {
      const sink = sinks[index];
      const reachDbu = this.placed ? distance(sink.at, at) : lengthDbu / Math.sqrt(sinks.length);
      const ohm = this.pinOhm + (reachDbu * this.rates.ohmPerDbu) / 2;
      sink.wireNs = (ohm * totalPf + this.pinOhm * this.pinPf(sink)) * NS_PER_OHM_PF;
      totalOhm += ohm;
    }
    const ohm = totalOhm / Math.max(1, sinks.length);
    return { wirePf, totalPf, ohm, shieldingNs: ohm * totalPf * NS_PER_OHM_PF };
  }

  /** Elmore's delays, and O'Brien and Savarino's pi model from their first two moments. */
  private reduce({ nodes }: RcTree, signal: Signal): Load {
    for (const sink of signal.sinks) sink.wireNs = 0;
    const sinks = nodes.map(({ terminal }) => terminal && signal.sinks.find((sink) => isAt(sink, terminal)));
    const ownPf = nodes.map((node, index) => node.pf + (sinks[index] ? this.pinPf(sinks[index]) : 0));
    const belowPf = ownPf.slice();
    for (let node = nodes.length - 1; node > 0; node--) belowPf[nodes[node].parent] += belowPf[node];

    const elmoreNs: number[] = [];
    let wirePf = 0;
    let firstMoment = 0;
    let secondMoment = 0;
    for (let node = 0; node < nodes.length; node++) {
      const { parent, ohm, pf } = nodes[node];
      const delayNs = parent < 0 ? 0 : elmoreNs[parent] + ohm * belowPf[node] * NS_PER_OHM_PF;
      elmoreNs.push(delayNs);
      if (sinks[node]) sinks[node]!.wireNs = delayNs;
      wirePf += pf;
      firstMoment += ownPf[node] * delayNs;
      secondMoment += ownPf[node] * delayNs ** 2;
    }
    const totalPf = belowPf[0] ?? 0;
    if (firstMoment === 0) return { wirePf, totalPf, ohm: 0, shieldingNs: 0 };
    const ohm = secondMoment ** 2 / firstMoment ** 3 / NS_PER_OHM_PF;
    return { wirePf, totalPf, ohm, shieldingNs: firstMoment / totalPf };
  }
}

function isAt({ gate, input }: Sink, terminal: Terminal): boolean {
  if (terminal === 'port') return !gate;
  return gate?.id === terminal.instance && gate.cell.inputs[input].name === terminal.pin;
}
