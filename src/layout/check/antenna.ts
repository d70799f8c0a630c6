import { entryOf } from '../../support/collections.ts';
import type { Rect } from '../../support/geometry.ts';
import type { AntennaRule, CutLayer, Lef, RoutingLayer } from '../../technology/lef/lef.ts';
import { antennaLimit, isSupply } from '../../technology/lef/rules.ts';
import type { Artwork, Report } from './artwork.ts';
import { unionArea, unionPerimeter } from './regions.ts';
import { visitDrawn } from './rules.ts';

/** A piece of conductor that reaches a gate, as it stands while one layer is etched. */
interface Antenna {
  readonly gates: number[];
  gateUm2: number;
  diffusionUm2: number;
  /** The wiring on that layer. */
  readonly rects: Rect[];
}

/** LEF's antenna ratios. Cumulative ones are summed for each gate, over the metals and over the cuts apart. */
export class AntennaCheck {
  /** Each gate's ratios so far, by the kind of layer and of measure. */
  private readonly sums = new Map<string, Float64Array>();
  private readonly reported = new Set<string>();

  constructor(
    private readonly artwork: Artwork,
    private readonly lef: Lef,
    private readonly pieceOf: (node: number) => number,
    private readonly report: Report,
  ) {}

  /** Call for each layer from the bottom up, once it is joined to those below and not yet to those above. */
  expose(layer: RoutingLayer | CutLayer): void {
    if (layer.antenna.length === 0) return;
    const antennas = this.antennasOn(layer.name);
    const { conductors } = this.artwork;
    for (const rule of layer.antenna) {
      const kind = `${'width' in layer ? 'metal' : 'cut'} ${rule.measure}`;
      const sums = entryOf(this.sums, kind, () => new Float64Array(conductors.length));
      for (const antenna of antennas) {
        const ratio = this.ratioOf(antenna, rule, layer);
        const limit = antennaLimit(rule, antenna.diffusionUm2);
        for (const gate of antenna.gates) {
          const total = rule.cumulative ? (sums[gate] += ratio) : ratio;
          const { net, where } = conductors[gate];
          if (total <= limit || this.reported.has(net)) continue;
          this.reported.add(net);
          this.report(
            `${layer.name} antenna ratio of ${Math.ceil(total)} on ${net}, above ${Math.floor(limit)},`,
            where,
          );
        }
      }
    }
  }

  private ratioOf(antenna: Antenna, rule: AntennaRule, layer: RoutingLayer | CutLayer): number {
    const { dbuPerUm } = this.lef;
    const thicknessUm = ('width' in layer && layer.thicknessUm) || 0;
    const exposedUm2 =
      rule.measure === 'area'
        ? unionArea(antenna.rects) / dbuPerUm ** 2
        : (unionPerimeter(antenna.rects) / dbuPerUm) * thicknessUm;
    return (exposedUm2 * (antenna.diffusionUm2 > 0 ? rule.diffusionFactor : rule.factor)) / antenna.gateUm2;
  }

  /**
   * A piece that reaches a supply is drained through the wells. One that reaches an input port on the block's highest
   * layer goes on outside, where its driver is: the block's LEF hands its areas to the chip's own check.
   */
  private antennasOn(layer: string): Antenna[] {
    const { conductors } = this.artwork;
    const antennas = new Map<number, Antenna>();
    const highest = this.lef.routingLayers.findLast(({ name }) =>
      this.artwork.shapesOn(name).origins.includes('drawn'),
    );
    const drained = new Set(layer === highest?.name ? this.artwork.inputs.map(this.pieceOf) : []);
    conductors.forEach(({ pin }, node) => {
      if (!pin) return;
      const piece = this.pieceOf(node);
      if (isSupply(pin)) return void drained.add(piece);
      const antenna = entryOf(antennas, piece, () => ({ gates: [], gateUm2: 0, diffusionUm2: 0, rects: [] }));
      if (pin.gateAreaUm2 > 0) antenna.gates.push(node);
      antenna.gateUm2 += pin.gateAreaUm2;
      antenna.diffusionUm2 += pin.diffusionAreaUm2;
    });
    for (const piece of drained) antennas.delete(piece);
    const shapes = this.artwork.shapesOn(layer);
    visitDrawn(shapes, (shape, rect) => antennas.get(this.pieceOf(shapes.nodes[shape]))?.rects.push(rect));
    return [...antennas.values()].filter(({ gates, rects }) => gates.length > 0 && rects.length > 0);
  }
}
