import type { Netlist } from '../../gates/netlist.ts';
import { invariant } from '../../support/diagnostic.ts';
import type { Point, Rect } from '../../support/geometry.ts';
import { rectBetween } from '../../support/rectangles.ts';
import type { Macro } from '../../technology/lef/lef.ts';
import { cellOf, type Library } from '../../technology/library.ts';
import type { RcNode, RcTree, Terminal } from '../../timing/design.ts';
import { layerRates, viaOhm, type WireRates } from '../../timing/wire-rates.ts';
import { macroOf, placedRect } from '../geometry.ts';
import type { Component, Layout, Shape, Wire, Wiring } from '../layout.ts';

interface Pin {
  readonly terminal: Terminal;
  readonly drives: boolean;
  readonly shapes: readonly Shape[];
  /** For a cell's pin, where its shapes lie. */
  readonly cell: { readonly component: Component; readonly macro: Macro } | undefined;
}

interface Layer extends WireRates {
  readonly level: number;
  readonly width: number;
}

/** Of the metal that makes a pin one node. Timing tools do not take a resistor of nothing. */
const CONTACT_OHM = 0.01;

/**
 * The RC tree of each net, from its routed wires and the LEF's figures for each layer and via. Capacitance is to
 * ground alone. A net that is tied to a supply, or has no driver, gets an empty tree.
 */
export function extractParasitics(layout: Layout, netlist: Netlist, library: Library): RcTree[] {
  const network = new Network(library);
  return pinsOfNets(layout, netlist, library).map((pins, net) => {
    const driver = pins.findIndex((pin) => pin.drives);
    if (driver < 0) return { nodes: [] };
    network.load(layout.routes[net], pins);
    const nodes = network.treeFrom(driver, pins);
    const reached = nodes.filter((node) => node.terminal).length;
    invariant(reached === pins.length, `the wires of ${netlist.nets[net].name} do not reach all its pins`);
    return { nodes };
  });
}

function pinsOfNets(layout: Layout, netlist: Netlist, library: Library): Pin[][] {
  const pins = netlist.nets.map((): Pin[] => []);
  for (const { net, direction, shape } of layout.pins) {
    pins[net].push({ terminal: 'port', drives: direction === 'in', shapes: [shape], cell: undefined });
  }
  netlist.instances.forEach(({ cell, pins: nets }, instance) => {
    const macro = macroOf(library.lef, cell);
    const { outputs } = cellOf(library, cell);
    const placed = { component: layout.cells[instance], macro };
    for (const pin in nets) {
      const drives = outputs.some((output) => output.name === pin);
      pins[nets[pin]].push({
        terminal: { instance, pin },
        drives,
        shapes: macro.pins.get(pin)?.shapes ?? [],
        cell: placed,
      });
    }
  });
  return pins;
}

const NONE = -1;

/** One net at a time as a graph: a node for each pin, and for each point where a wire ends or a via lands. */
class Network {
  private readonly layers: ReadonlyMap<string, Layer>;
  private readonly vias: ReadonlyMap<string, { readonly below: Layer; readonly above: Layer; readonly ohm: number }>;
  /** By layer: the x, y and node of each point. */
  private points: number[][] = [];
  /** By node. Its resistors are a linked list. */
  private pf: number[] = [];
  private lastEnd: number[] = [];
  /** By end of a resistor, whose two ends are neighbours. */
  private nodeOf: number[] = [];
  private nextEnd: number[] = [];
  private ohms: number[] = [];

  constructor({ lef }: Library) {
    const layers = new Map(
      lef.routingLayers.map((layer, level) => {
        const { ohmPerDbu, pfPerDbu } = layerRates(layer, lef);
        return [layer.name, { ohmPerDbu, pfPerDbu, level, width: layer.width }];
      }),
    );
    this.layers = layers;
    this.vias = new Map(
      lef.vias.map((via) => [
        via.name,
        { below: layers.get(via.below.layer)!, above: layers.get(via.above.layer)!, ohm: viaOhm(via) },
      ]),
    );
  }

  load({ wires, vias }: Wiring, pins: readonly Pin[]): void {
    this.points = [];
    this.pf = [];
    this.lastEnd = [];
    this.nodeOf = [];
    this.nextEnd = [];
    this.ohms = [];
    for (let level = 0; level < this.layers.size; level++) this.points.push([]);
    for (let pin = 0; pin < pins.length; pin++) this.addNode();
    for (let i = 0; i < vias.length; i++) {
      const { below, above, ohm } = this.vias.get(vias[i].via)!;
      this.join(this.nodeAt(below, vias[i].at), this.nodeAt(above, vias[i].at), ohm);
    }
    for (let i = 0; i < wires.length; i++) {
      const layer = this.layers.get(wires[i].layer)!;
      this.nodeAt(layer, wires[i].from);
      this.nodeAt(layer, wires[i].to);
    }
    for (let i = 0; i < wires.length; i++) this.addWire(wires[i]);
    for (let pin = 0; pin < pins.length; pin++) this.addPin(pin, pins[pin]);
  }

  /** Breadth first, so that a loop of wire is opened at its far side. */
  treeFrom(root: number, pins: readonly Pin[]): RcNode[] {
    const { nodeOf, nextEnd, lastEnd, ohms, pf } = this;
    const order = [root];
    const seen = new Uint8Array(pf.length);
    const nodes: RcNode[] = [{ parent: -1, ohm: 0, pf: 0, terminal: pins[root].terminal }];
    seen[root] = 1;
    for (let parent = 0; parent < order.length; parent++) {
      for (let end = lastEnd[order[parent]]; end !== NONE; end = nextEnd[end]) {
        let arrival = end ^ 1;
        let ohm = ohms[end >> 1];
        while (!seen[nodeOf[arrival]]) {
          const onward = this.passThrough(arrival, pins.length);
          if (onward === NONE) break;
          seen[nodeOf[arrival]] = 1;
          ohm += ohms[onward >> 1];
          arrival = onward ^ 1;
        }
        const node = nodeOf[arrival];
        if (seen[node]) continue;
        seen[node] = 1;
        order.push(node);
        nodes.push({ parent, ohm, pf: pf[node], terminal: node < pins.length ? pins[node].terminal : undefined });
      }
    }
    return nodes;
  }

  /** A point that only joins two resistors, as in a stack of vias, needs no node: this gives the other one's end. */
  private passThrough(arrival: number, pins: number): number {
    const node = this.nodeOf[arrival];
    const last = this.lastEnd[node];
    const first = this.nextEnd[last];
    const isPlain = node >= pins && this.pf[node] === 0 && first !== NONE && this.nextEnd[first] === NONE;
    return isPlain ? first + last - arrival : NONE;
  }

  private addWire({ layer: name, from, to }: Wire): void {
    const { level, ohmPerDbu, pfPerDbu } = this.layers.get(name)!;
    const points = this.points[level];
    const stops = pointsWithin(points, rectBetween(from, to), 0);
    const along = (point: number): number => points[point] + points[point + 1];
    if (stops.length > 2) stops.sort((a, b) => along(a) - along(b));
    for (let i = 1; i < stops.length; i++) {
      const start = points[stops[i - 1] + 2];
      const end = points[stops[i] + 2];
      const lengthDbu = Math.abs(along(stops[i]) - along(stops[i - 1]));
      this.join(start, end, lengthDbu * ohmPerDbu);
      this.pf[start] += (lengthDbu * pfPerDbu) / 2;
      this.pf[end] += (lengthDbu * pfPerDbu) / 2;
    }
  }

  private addPin(pin: number, { shapes, cell }: Pin): void {
    const joined: number[] = [];
    for (let i = 0; i < shapes.length; i++) {
      const layer = this.layers.get(shapes[i].layer);
      if (!layer) continue;
      const points = this.points[layer.level];
      const rect = cell ? placedRect(shapes[i].rect, cell.component, cell.macro) : shapes[i].rect;
      const near = pointsWithin(points, rect, layer.width >> 1);
      for (let k = 0; k < near.length; k++) {
        const node = points[near[k] + 2];
        if (!joined.includes(node)) this.join(pin, node, CONTACT_OHM);
        joined.push(node);
      }
    }
  }

  private nodeAt({ level }: Layer, { x, y }: Point): number {
    const points = this.points[level];
    for (let at = points.length - 3; at >= 0; at -= 3) {
      if (points[at] === x && points[at + 1] === y) return points[at + 2];
    }
    points.push(x | 0, y | 0, this.pf.length);
    return this.addNode();
  }

  private addNode(): number {
    this.lastEnd.push(NONE);
    return this.pf.push(0) - 1;
  }

  private join(first: number, second: number, ohm: number): void {
    this.ohms.push(ohm);
    this.nextEnd.push(this.lastEnd[first]);
    this.lastEnd[first] = this.nodeOf.push(first) - 1;
    this.nextEnd.push(this.lastEnd[second]);
    this.lastEnd[second] = this.nodeOf.push(second) - 1;
  }
}

/** The places, in a layer's list, of the points within a margin of a rectangle. */
function pointsWithin(points: readonly number[], { x1, y1, x2, y2 }: Rect, margin: number): number[] {
  const found: number[] = [];
  for (let at = 0; at < points.length; at += 3) {
    if (points[at] < x1 - margin || points[at] > x2 + margin) continue;
    if (points[at + 1] >= y1 - margin && points[at + 1] <= y2 + margin) found.push(at);
  }
  return found;
}
