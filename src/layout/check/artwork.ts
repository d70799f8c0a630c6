/** A layout flattened into rectangles, each with the net that it is meant to be on. */
import type { Netlist } from '../../gates/netlist.ts';
import { invariant } from '../../support/diagnostic.ts';
import type { Rect } from '../../support/geometry.ts';
import { centreOf } from '../../support/rectangles.ts';
import type { Lef, MacroPin } from '../../technology/lef/lef.ts';
import { isSupply } from '../../technology/lef/rules.ts';
import { macroOf, placedRect, viaShapes, wiringShapes } from '../geometry.ts';
import type { Component, Layout, PlacedVia, Shape } from '../layout.ts';
import { LayerShapes } from './layer-shapes.ts';

export type Report = (fault: string, where: Rect) => void;

export function reporterTo(faults: string[], lef: Lef): Report {
  return (fault, where) => {
    const { x, y } = centreOf(where);
    faults.push(`${fault} at (${x / lef.dbuPerUm}, ${y / lef.dbuPerUm}) µm`);
  };
}

/** One drawn shape, or all the shapes of a cell's pin, which the cell joins inside. */
export interface Conductor {
  /** The name of the net that it should be on. */
  readonly net: string;
  /** One of its shapes. */
  readonly where: Rect;
  readonly pin?: MacroPin;
}

/** A drawn cut, and the conductors of the cut and of its via's pads. */
export interface Cut {
  readonly rect: Rect;
  readonly node: number;
  readonly below: number;
  readonly above: number;
}

/** The conductor of an obstruction. */
export const NO_NODE = -1;

export class Artwork {
  readonly conductors: Conductor[] = [];
  /** The conductors that are input ports' pins. */
  readonly inputs: number[] = [];
  private readonly layers: ReadonlyMap<string, LayerShapes>;
  private readonly cuts: ReadonlyMap<string, Cut[]>;

  constructor(
    layout: Layout,
    netlist: Netlist,
    private readonly lef: Lef,
  ) {
    this.layers = new Map(
      [...lef.routingLayers, ...lef.cutLayers].map(({ name }) => [name, new LayerShapes(layout.die)]),
    );
    this.cuts = new Map(lef.cutLayers.map(({ name }) => [name, []]));
    const nets = netlist.nets.map(({ name, tied }) =>
      tied === undefined ? name : supplyNet(tied ? 'power' : 'ground'),
    );
    layout.cells.forEach((cell, index) => this.addCell(cell, (pin) => nets[netlist.instances[index]?.pins[pin]]));
    for (const filler of layout.fillers) this.addCell(filler, () => undefined);
    for (const { net, shape, direction } of layout.pins) {
      const node = this.draw(shape, nets[net]);
      if (direction === 'in') this.inputs.push(node);
    }
    for (const { use, shapes, pin, vias } of layout.supplies) this.addWiring([...shapes, pin], vias, supplyNet(use));
    layout.routes.forEach((wiring, net) =>
      this.addWiring(wiringShapes({ ...wiring, vias: [] }, lef), wiring.vias, nets[net]),
    );
  }

  shapesOn(layer: string): LayerShapes {
    const shapes = this.layers.get(layer);
    invariant(shapes, `the LEF has no layer ${layer}`);
    return shapes;
  }

  cutsOn(layer: string): readonly Cut[] {
    return this.cuts.get(layer)!;
  }

  private addCell(component: Component, netOn: (pin: string) => string | undefined): void {
    const macro = macroOf(this.lef, component.cell);
    for (const pin of macro.pins.values()) {
      if (pin.shapes.length === 0) continue;
      const net = isSupply(pin) ? supplyNet(pin.use) : (netOn(pin.name) ?? `unused ${component.name}/${pin.name}`);
      const node = this.conductors.push({ net, where: placedRect(pin.shapes[0].rect, component, macro), pin }) - 1;
      for (const { layer, rect } of pin.shapes) {
        const isInner = rect.x1 > 0 && rect.y1 > 0 && rect.x2 < macro.width && rect.y2 < macro.height;
        this.shapesOn(layer).add(placedRect(rect, component, macro), isInner ? 'inner pin' : 'outer pin', node);
      }
    }
    for (const { layer, rect } of macro.obstructions) {
      this.shapesOn(layer).add(placedRect(rect, component, macro), 'obstruction', NO_NODE);
    }
  }

  private addWiring(shapes: readonly Shape[], vias: readonly PlacedVia[], net: string): void {
    for (const shape of shapes) this.draw(shape, net);
    for (const via of vias) {
      const parts = viaShapes(via, this.lef);
      const [below, above] = [this.draw(parts[0], net), this.draw(parts.at(-1)!, net)];
      for (const cut of parts.slice(1, -1)) {
        this.cuts.get(cut.layer)!.push({ rect: cut.rect, node: this.draw(cut, net), below, above });
      }
    }
  }

  private draw({ layer, rect }: Shape, net: string): number {
    const node = this.conductors.push({ net, where: rect, pin: undefined }) - 1;
    this.shapesOn(layer).add(rect, 'drawn', node);
    return node;
  }
}

/** With a space in it, which no netlist's net has. */
function supplyNet(use: MacroPin['use']): string {
  return use === 'power' ? 'the power supply' : 'the ground supply';
}
