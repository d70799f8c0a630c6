import type { Netlist } from '../../gates/netlist.ts';
import { entryOf } from '../../support/collections.ts';
import { invariant } from '../../support/diagnostic.ts';
import type { Point, Rect } from '../../support/geometry.ts';
import { grown, rectBetween } from '../../support/rectangles.ts';
import { cellOf, type Library } from '../../technology/library.ts';
import type { RcNode, RcTree, Terminal } from '../../timing/design.ts';
import { distance, layerRates, viaOhm, type WireRates } from '../../timing/wires.ts';
import { macroOf, placedRect } from '../geometry.ts';
import type { Layout, Shape, Wiring } from '../layout.ts';

interface Pin {
  readonly terminal: Terminal;
  readonly drives: boolean;
  readonly shapes: readonly Shape[];
}

/** Of the metal that makes a pin one node. Timing tools do not take a resistor of nothing. */
const CONTACT_OHM = 0.01;

/**
 * The RC tree of each net, from its routed wires and the LEF's figures for each layer and via. Capacitance is to
 * ground alone. A net that is tied to a supply, or has no driver, gets an empty tree.
 */
export function extractParasitics(layout: Layout, netlist: Netlist, library: Library): RcTree[] {
  const { lef } = library;
  const layers = new Map(
    lef.routingLayers.map((layer) => [layer.name, { ...layerRates(layer, lef), width: layer.width }]),
  );
  return pinsOfNets(layout, netlist, library).map((pins, net) => {
    const driver = pins.findIndex((pin) => pin.drives);
    if (driver < 0) return { nodes: [] };
    const nodes = new Network(layout.routes[net], pins, layers, library).treeFrom(driver);
    const reached = nodes.filter((node) => node.terminal).length;
    invariant(reached === pins.length, `the wires of ${netlist.nets[net].name} do not reach all its pins`);
    return { nodes };
  });
}

function pinsOfNets(layout: Layout, netlist: Netlist, library: Library): Pin[][] {
  const pins = netlist.nets.map((): Pin[] => []);
  for (const { net, direction, shape } of layout.pins) {
    pins[net].push({ terminal: 'port', drives: direction === 'in', shapes: [shape] });
  }
  netlist.instances.forEach(({ cell, pins: nets }, instance) => {
    const macro = macroOf(library.lef, cell);
    const { outputs } = cellOf(library, cell);
    for (const [pin, net] of Object.entries(nets)) {
      const shapes = (macro.pins.get(pin)?.shapes ?? []).map(({ layer, rect }) => ({
        layer,
        rect: placedRect(rect, layout.cells[instance], macro),
      }));
      pins[net].push({ terminal: { instance, pin }, drives: outputs.some((output) => output.name === pin), shapes });
    }
  });
  return pins;
}

/** One net as a graph: a node for each pin, and one for each point of a layer where a wire ends or a via lands. */
class Network {
  private readonly pf: number[];
  private readonly resistors: { to: number; ohm: number }[][];
  private readonly points = new Map<string, Map<string, { node: number; at: Point }>>();

  constructor(
    { wires, vias }: Wiring,
    private readonly pins: readonly Pin[],
    layers: ReadonlyMap<string, WireRates & { width: number }>,
    { lef }: Library,
  ) {
    this.pf = pins.map(() => 0);
    this.resistors = pins.map(() => []);
    for (const { via: name, at } of vias) {
      const via = lef.vias.find((known) => known.name === name)!;
      this.join(this.nodeAt(via.below.layer, at), this.nodeAt(via.above.layer, at), viaOhm(via));
    }
    for (const { layer, from, to } of wires) for (const end of [from, to]) this.nodeAt(layer, end);

    for (const { layer, from, to } of wires) {
      const { ohmPerDbu, pfPerDbu } = layers.get(layer)!;
      const stops = this.within(layer, rectBetween(from, to)).sort((a, b) => a.at.x - b.at.x || a.at.y - b.at.y);
      for (let index = 1; index < stops.length; index++) {
        const [start, end] = [stops[index - 1], stops[index]];
        const lengthDbu = distance(start.at, end.at);
        this.join(start.node, end.node, lengthDbu * ohmPerDbu);
        for (const { node } of [start, end]) this.pf[node] += (lengthDbu * pfPerDbu) / 2;
      }
    }
    pins.forEach(({ shapes }, pin) => {
      for (const { layer, rect } of shapes) {
        const reach = grown(rect, (layers.get(layer)?.width ?? 0) / 2);
        for (const { node } of this.within(layer, reach)) this.join(pin, node, CONTACT_OHM);
      }
    });
  }

  /** Breadth first, so that a loop of wire is opened at its far side. */
  treeFrom(root: number): RcNode[] {
    const order = [root];
    const seen = new Set(order);
    const nodes: RcNode[] = [{ parent: -1, ohm: 0, pf: 0, terminal: this.pins[root].terminal }];
    for (let parent = 0; parent < order.length; parent++) {
      for (const { to, ohm } of this.resistors[order[parent]]) {
        if (seen.has(to)) continue;
        seen.add(to);
        order.push(to);
        nodes.push({ parent, ohm, pf: this.pf[to], terminal: this.pins[to]?.terminal });
      }
    }
    return nodes;
  }

  private nodeAt(layer: string, at: Point): number {
    const points = entryOf(this.points, layer, () => new Map());
    return entryOf(points, `${at.x} ${at.y}`, () => {
      this.resistors.push([]);
      return { node: this.pf.push(0) - 1, at };
    }).node;
  }

  private within(layer: string, { x1, y1, x2, y2 }: Rect): { node: number; at: Point }[] {
    const found = [];
    for (const point of this.points.get(layer)?.values() ?? []) {
      const { x, y } = point.at;
      if (x >= x1 && x <= x2 && y >= y1 && y <= y2) found.push(point);
    }
    return found;
  }

  private join(first: number, second: number, ohm: number): void {
    this.resistors[first].push({ to: second, ohm });
    this.resistors[second].push({ to: first, ohm });
  }
}
