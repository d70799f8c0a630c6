/** A layout flattened into rectangles, each with the net that it is meant to be on. */
import type { Netlist } from '../../gates/netlist.ts';
import { entryOf } from '../../support/collections.ts';
import { invariant } from '../../support/diagnostic.ts';
import type { Point, Rect } from '../../support/geometry.ts';
import { wireRect } from '../../support/rectangles.ts';
import type { Lef, MacroPin, Via } from '../../technology/lef/lef.ts';
import { isSupply } from '../../technology/lef/rules.ts';
import { macroOf, named, turnedRect } from '../geometry.ts';
import type { Component, Layout, PlacedVia, Shape, Wiring } from '../layout.ts';
import { LayerShapes, type Origin } from './layer-shapes.ts';

export type Report = (fault: string, where: Rect) => void;

/** The conductor of an obstruction. */
export const NO_NODE = -1;

/** The order of a via's conductors. */
export const LOWER_PAD = 0;
export const UPPER_PAD = 1;
export const FIRST_CUT = 2;

/** The vias of one kind. */
export interface ViaUses {
  readonly via: Via;
  readonly places: Point[];
  /** The first conductor of each. */
  readonly nodes: number[];
  readonly parts: readonly Part[];
}

/** A shape of a cell as it is turned, or of a via. */
interface Part {
  readonly shapes: LayerShapes;
  readonly rect: Rect;
  readonly origin: Origin;
}

interface CellParts {
  readonly pins: readonly { readonly pin: MacroPin; readonly parts: readonly Part[] }[];
  readonly obstructions: readonly Part[];
}

/** The supplies come first among the nets. Their names have spaces in them, which no netlist's net has. */
const SUPPLIES = { power: 0, ground: 1 };
const SUPPLY_NAMES = ['the power supply', 'the ground supply'];

/** A conductor, known by its index, is one drawn shape, or all the shapes of a cell's pin, which the cell joins. */
export class Artwork {
  readonly netNames: string[];
  /** By conductor: the net that it should be on. */
  readonly nets: number[] = [];
  /** The first conductors are cells' pins. */
  readonly pins: MacroPin[] = [];
  /** The conductors that are input ports' pins. */
  readonly inputs: number[] = [];
  readonly vias = new Map<string, ViaUses>();
  private readonly layers: ReadonlyMap<string, LayerShapes>;
  /** Filled only once there is a fault to report. */
  private readonly places = new Map<number, Rect>();
  private readonly cellParts = new Map<string, CellParts>();

  constructor(
    layout: Layout,
    netlist: Netlist,
    private readonly lef: Lef,
  ) {
    this.layers = new Map(
      [...lef.routingLayers, ...lef.cutLayers].map(({ name }) => [name, new LayerShapes(layout.die)]),
    );
    this.netNames = [...SUPPLY_NAMES, ...netlist.nets.map(({ name }) => name)];
    const nets = netlist.nets.map(({ tied }, net) =>
      tied === undefined ? SUPPLY_NAMES.length + net : SUPPLIES[tied ? 'power' : 'ground'],
    );
    layout.cells.forEach((cell, index) => this.addCell(cell, netlist.instances[index]?.pins ?? {}, nets));
    for (const filler of layout.fillers) this.addCell(filler, {}, nets);
    for (const { net, shape, direction } of layout.pins) {
      if (direction === 'in') this.inputs.push(this.nets.length);
      this.addShapes([shape], nets[net]);
    }
    for (const { use, shapes, pin, vias } of layout.supplies) {
      this.addWiring({ wires: [], vias, patches: [...shapes, pin] }, SUPPLIES[use]);
    }
    layout.routes.forEach((wiring, net) => this.addWiring(wiring, nets[net]));
  }

  shapesOn(layer: string): LayerShapes {
    const shapes = this.layers.get(layer);
    if (!shapes) invariant(shapes, `the LEF has no layer ${layer}`);
    return shapes;
  }

  /** The first of a conductor's shapes. */
  whereIs(node: number): Rect {
    if (this.places.size === 0) {
      for (const shapes of this.layers.values()) {
        shapes.nodes.forEach((own, shape) => entryOf(this.places, own, () => shapes.rect(shape)));
      }
    }
    return this.places.get(node)!;
  }

  private addCell(component: Component, netOn: Readonly<Record<string, number>>, nets: readonly number[]): void {
    const { pins, obstructions } = entryOf(this.cellParts, `${component.orientation} ${component.cell}`, () =>
      this.partsOf(component),
    );
    for (let i = 0; i < pins.length; i++) {
      const { pin, parts } = pins[i];
      const net = isSupply(pin) ? SUPPLIES[pin.use === 'power' ? 'power' : 'ground'] : nets[netOn[pin.name]];
      addParts(parts, component.at, this.nets.length, 0);
      this.nets.push(net ?? this.netNames.push(`unused ${component.name}/${pin.name}`) - 1);
      this.pins.push(pin);
    }
    addParts(obstructions, component.at, NO_NODE, 0);
  }

  private partsOf({ cell, orientation }: Component): CellParts {
    const macro = macroOf(this.lef, cell);

    const partOf = ({ layer, rect }: Shape, origin: Origin): Part => ({
      shapes: this.shapesOn(layer),
      rect: turnedRect(rect, orientation, macro),
      origin,
    });
    const isInner = ({ x1, y1, x2, y2 }: Rect): boolean => x1 > 0 && y1 > 0 && x2 < macro.width && y2 < macro.height;
    return {
      pins: [...macro.pins.values()]
        .filter(({ shapes }) => shapes.length > 0)
        .map((pin) => ({
          pin,
          parts: pin.shapes.map((shape) => partOf(shape, isInner(shape.rect) ? 'inner pin' : 'outer pin')),
        })),
      obstructions: macro.obstructions.map((shape) => partOf(shape, 'obstruction')),
    };
  }

  private addWiring({ wires, vias, patches }: Wiring, net: number): void {
    const { routingLayers } = this.lef;
    for (let i = 0; i < wires.length; i++) {
      const { layer, from, to } = wires[i];
      this.shapesOn(layer).add(wireRect(from, to, named(routingLayers, layer).width), 'drawn', this.nets.push(net) - 1);
    }
    this.addShapes(patches, net);
    for (let i = 0; i < vias.length; i++) this.addVia(vias[i], net);
  }

  private addShapes(shapes: readonly Shape[], net: number): void {
    for (let i = 0; i < shapes.length; i++) {
      this.shapesOn(shapes[i].layer).add(shapes[i].rect, 'drawn', this.nets.push(net) - 1);
    }
  }

  private addVia({ via: name, at }: PlacedVia, net: number): void {
    const { places, nodes, parts } = this.vias.get(name) ?? this.addViaKind(name);
    places.push(at);
    nodes.push(this.nets.length);
    addParts(parts, at, this.nets.length, 1);
    for (let i = 0; i < parts.length; i++) this.nets.push(net);
  }

  private addViaKind(name: string): ViaUses {
    const via = named(this.lef.vias, name);
    const parts = [via.below, via.above, ...via.cuts].map(({ layer, rect }): Part => ({
      shapes: this.shapesOn(layer),
      rect,
      origin: 'drawn',
    }));
    return entryOf(this.vias, name, () => ({ via, places: [], nodes: [], parts }));
  }
}

/** The parts' conductors count on from `node` by `step`. */
function addParts(parts: readonly Part[], { x, y }: Point, node: number, step: number): void {
  for (let i = 0; i < parts.length; i++) parts[i].shapes.add(parts[i].rect, parts[i].origin, node + i * step, x, y);
}
