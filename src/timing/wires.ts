/** What wires add to a circuit: guessed from fan-out, estimated from cell locations, or reduced from RC trees. */
import { sumBy } from '../support/collections.ts';
import type { Point } from '../support/geometry.ts';
import type { Lef, RoutingLayer, Via } from '../technology/lef/lef.ts';
import type { Library } from '../technology/library.ts';
import type { Circuit, Signal, Sink } from './circuit.ts';
import type { RcTree } from './design.ts';
import { environmentOf } from './environment.ts';

export interface WireRates {
  readonly ohmPerDbu: number;
  readonly pfPerDbu: number;
}

/** For a LEF that gives no figure at all. */
const DEFAULT_OHM_PER_SQUARE = 0.1;
const DEFAULT_PF_PER_UM = 1e-4;
const DEFAULT_VIA_OHM = 2;

export function layerRates(layer: RoutingLayer, { dbuPerUm }: Lef): WireRates {
  const pfPerUm = ((layer.areaPfPerUm2 ?? 0) * layer.width) / dbuPerUm + 2 * (layer.edgePfPerUm ?? 0);
  return {
    ohmPerDbu: (layer.ohmPerSquare ?? DEFAULT_OHM_PER_SQUARE) / layer.width,
    pfPerDbu: (pfPerUm || DEFAULT_PF_PER_UM) / dbuPerUm,
  };
}

export function viaOhm(via: Via | undefined): number {
  return via?.resistanceOhm ?? DEFAULT_VIA_OHM;
}

/** The mean of the two layers above the cells' own, which carry most wire. */
export function typicalRates({ lef }: Library): WireRates {
  const rates = lef.routingLayers.slice(1, 3).map((layer) => layerRates(layer, lef));
  return {
    ohmPerDbu: sumBy(rates, (rate) => rate.ohmPerDbu) / rates.length,
    pfPerDbu: sumBy(rates, (rate) => rate.pfPerDbu) / rates.length,
  };
}

/** The bounding box of a net's pins, and their number. */
export class Extent {
  x1 = Infinity;
  y1 = Infinity;
  x2 = -Infinity;
  y2 = -Infinity;
  pins = 0;

  add({ x, y }: Point): this {
    this.x1 = Math.min(this.x1, x);
    this.y1 = Math.min(this.y1, y);
    this.x2 = Math.max(this.x2, x);
    this.y2 = Math.max(this.y2, y);
    this.pins++;
    return this;
  }

  copy(): Extent {
    return Object.assign(new Extent(), this);
  }

  nearestTo({ x, y }: Point): Point {
    return { x: Math.min(Math.max(x, this.x1), this.x2), y: Math.min(Math.max(y, this.y1), this.y2) };
  }
}

export function extentOf(sinks: readonly Sink[]): Extent {
  const extent = new Extent();
  for (const sink of sinks) extent.add(sink.at);
  return extent;
}

export function distance(a: Point, b: Point): number {
  return Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
}

/** A net as its driver sees it. */
export interface WireLoad {
  /** Of the wire alone. */
  readonly pf: number;
  /** The resistance of the pi model that has the net's first three moments. */
  readonly ohm: number;
  /** The mean Elmore delay of all its capacitance, which says how much of that the resistance hides. */
  readonly shieldingNs: number;
}

/** The wire for each sink of a net that is not placed, in row heights: it grows with the cube root of the gates. */
const GUESS = { perCubeRoot: 0.21, most: 3.5 };
/** An ohm times a picofarad. */
const NS_PER_OHM_PF = 1e-3;

export class Wires {
  readonly rates: WireRates;
  readonly placed: boolean;
  private readonly guessPerSinkDbu: number;
  private readonly pinOhm: number;
  private readonly outputLoadPf: number;

  constructor(private readonly circuit: Circuit) {
    const { library, design } = circuit;
    this.rates = typicalRates(library);
    this.placed = design.locations !== undefined;
    this.guessPerSinkDbu =
      library.site.height * Math.min(GUESS.most, GUESS.perCubeRoot * Math.cbrt(circuit.logicGateCount));
    this.pinOhm = 1.5 * viaOhm(library.lef.vias[0]);
    this.outputLoadPf = environmentOf(library).outputLoadPf;
  }

  /** A Steiner tree is the half perimeter up to three pins, and then grows with the root of pins times area. */
  lengthDbu({ x1, y1, x2, y2, pins }: Extent): number {
    if (pins < 2) return 0;
    if (!this.placed) return this.guessPerSinkDbu * (pins - 1);
    const [width, height] = [x2 - x1, y2 - y1];
    return Math.sqrt((width + height) ** 2 + 0.6 * Math.max(0, pins - 3) * width * height);
  }

  pinPf({ gate, input }: Sink): number {
    return gate ? gate.cell.inputs[input].capacitancePf : this.outputLoadPf;
  }

  /** Also writes each sink's Elmore delay into `delaysNs`, by the sink's id. */
  loadOf(signal: Signal, delaysNs: Float64Array): WireLoad {
    const tree = this.circuit.design.parasitics?.[signal.id];
    return tree ? this.reduce(tree, signal, delaysNs) : this.estimate(signal, delaysNs);
  }

  /** On the way to a sink, the wire is taken to carry half of the net's load. */
  private estimate(signal: Signal, delaysNs: Float64Array): WireLoad {
    const lengthDbu = this.lengthDbu(extentOf(signal.sinks).add(signal.at));
    const pf = lengthDbu * this.rates.pfPerDbu;
    let loadPf = pf;
    for (const sink of signal.sinks) loadPf += this.pinPf(sink);
    let totalOhm = 0;
    for (const sink of signal.sinks) {
      const reachDbu = this.placed ? distance(sink.at, signal.at) : lengthDbu / Math.sqrt(signal.sinks.length);
      const ohm = this.pinOhm + (reachDbu * this.rates.ohmPerDbu) / 2;
      delaysNs[sink.id] = (ohm * loadPf + this.pinOhm * this.pinPf(sink)) * NS_PER_OHM_PF;
      totalOhm += ohm;
    }
    const ohm = totalOhm / Math.max(1, signal.sinks.length);
    return { pf, ohm, shieldingNs: ohm * loadPf * NS_PER_OHM_PF };
  }

  /** Elmore's delays, and O'Brien and Savarino's pi model from their first two moments. */
  private reduce({ nodes }: RcTree, signal: Signal, delaysNs: Float64Array): WireLoad {
    const { instances } = this.circuit.design.netlist;
    const byName = new Map(signal.sinks.map((sink) => [pinName(sink), sink]));
    const sinks = nodes.map(({ terminal }) => {
      if (!terminal) return undefined;
      return byName.get(terminal === 'port' ? '' : `${instances[terminal.instance].name}/${terminal.pin}`);
    });
    const ownPf = nodes.map((node, index) => node.pf + (sinks[index] ? this.pinPf(sinks[index]) : 0));
    const belowPf = ownPf.slice();
    for (let node = nodes.length - 1; node > 0; node--) belowPf[nodes[node].parent] += belowPf[node];

    const elmoreNs = new Float64Array(nodes.length);
    let first = 0;
    let second = 0;
    nodes.forEach(({ parent, ohm }, node) => {
      if (parent >= 0) elmoreNs[node] = elmoreNs[parent] + ohm * belowPf[node] * NS_PER_OHM_PF;
      if (sinks[node]) delaysNs[sinks[node].id] = elmoreNs[node];
      first += ownPf[node] * elmoreNs[node];
      second += ownPf[node] * elmoreNs[node] ** 2;
    });
    const pf = sumBy(nodes, (node) => node.pf);
    if (first === 0) return { pf, ohm: 0, shieldingNs: 0 };
    return { pf, ohm: second ** 2 / first ** 3 / NS_PER_OHM_PF, shieldingNs: first / belowPf[0] };
  }
}

function pinName({ gate, input }: Sink): string {
  return gate ? `${gate.origin.name}/${gate.cell.inputs[input].name}` : '';
}
