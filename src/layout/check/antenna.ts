import { entryOf, sumBy } from '../../support/collections.ts';
import type { DisjointSets } from '../../support/disjoint-sets.ts';
import type { AntennaRule, CutLayer, Lef, RoutingLayer } from '../../technology/lef/lef.ts';
import { antennaLimit, isSupply } from '../../technology/lef/rules.ts';
import type { Artwork, Report } from './artwork.ts';
import { unionArea, unionPerimeter } from './regions.ts';

type Layer = RoutingLayer | CutLayer;

/** The pieces of conductor as they stand while one layer is etched. The figures are by piece. */
interface Etching {
  readonly layer: Layer;
  /** By cell pin. */
  readonly pieceOfPin: Int32Array;
  /** By shape of the layer; -1 for those that are not wiring or reach no cell. */
  readonly pieceOfShape: Int32Array;
  /** Zero for a piece that is drained. */
  readonly gateUm2: Float64Array;
  readonly diffusionUm2: Float64Array;
  /** Of the piece's shapes on the layer, overlaps counted twice. */
  readonly areaDbu2: Float64Array;
  readonly perimeterDbu: Float64Array;
}

/** The rules whose ratios add up, and for each gate a bound on their sum. */
interface Tally {
  readonly terms: { readonly etching: Etching; readonly rule: AntennaRule }[];
  readonly bounds: Float64Array;
}

/**
 * LEF's antenna ratios. Cumulative ones are summed for each gate, over the metals and over the cuts apart. The merged
 * metal is measured only for a gate that would fail if overlaps counted twice.
 */
export class AntennaCheck {
  /** By the kind of layer and of measure. */
  private readonly tallies = new Map<string, Tally>();
  private readonly reported = new Set<number>();

  constructor(
    private readonly artwork: Artwork,
    private readonly lef: Lef,
    private readonly pieces: DisjointSets,
    private readonly report: Report,
  ) {}

  /** Call for each layer from the bottom up, once it is joined to those below and not yet to those above. */
  expose(layer: Layer): void {
    if (layer.antenna.length === 0) return;
    const etching = this.etchingOf(layer);
    const fresh = (): Tally => ({ terms: [], bounds: new Float64Array(this.artwork.pins.length) });
    for (const rule of layer.antenna) {
      const kind = `${'width' in layer ? 'metal' : 'cut'} ${rule.measure}`;
      const tally = rule.cumulative ? entryOf(this.tallies, kind, fresh) : fresh();
      tally.terms.push({ etching, rule });
      this.apply(rule, etching, tally);
    }
  }

  private apply(rule: AntennaRule, etching: Etching, { terms, bounds }: Tally): void {
    const { pins, nets, netNames } = this.artwork;
    const { pieceOfPin, gateUm2, diffusionUm2, areaDbu2, perimeterDbu, layer } = etching;
    for (let gate = 0; gate < pins.length; gate++) {
      const piece = pieceOfPin[gate];
      if (areaDbu2[piece] === 0 || gateUm2[piece] === 0 || pins[gate].gateAreaUm2 === 0) continue;
      const limit = antennaLimit(rule, diffusionUm2[piece]);
      bounds[gate] += this.ratioOf((rule.measure === 'area' ? areaDbu2 : perimeterDbu)[piece], rule, etching, piece);
      if (bounds[gate] <= limit || this.reported.has(nets[gate])) continue;
      const total = sumBy(terms, (term) => this.exactRatio(term.rule, term.etching, term.etching.pieceOfPin[gate]));
      if (total <= limit) continue;
      this.reported.add(nets[gate]);
      this.report(
        `${layer.name} antenna ratio of ${Math.ceil(total)} on ${netNames[nets[gate]]}, above ${Math.floor(limit)},`,
        this.artwork.whereIs(gate),
      );
    }
  }

  private exactRatio(rule: AntennaRule, etching: Etching, piece: number): number {
    const { layer, pieceOfShape, gateUm2 } = etching;
    if (gateUm2[piece] === 0) return 0;
    const rects = [];
    for (let shape = pieceOfShape.indexOf(piece); shape >= 0; shape = pieceOfShape.indexOf(piece, shape + 1)) {
      rects.push(this.artwork.shapesOn(layer.name).rect(shape));
    }
    return this.ratioOf(rule.measure === 'area' ? unionArea(rects) : unionPerimeter(rects), rule, etching, piece);
  }

  /** `size` is an area or a perimeter, as the rule measures. */
  private ratioOf(size: number, rule: AntennaRule, { layer, gateUm2, diffusionUm2 }: Etching, piece: number): number {
    const { dbuPerUm } = this.lef;
    const thicknessUm = ('width' in layer && layer.thicknessUm) || 0;
    const exposedUm2 = rule.measure === 'area' ? size / dbuPerUm ** 2 : (size / dbuPerUm) * thicknessUm;
    return (exposedUm2 * (diffusionUm2[piece] > 0 ? rule.diffusionFactor : rule.factor)) / gateUm2[piece];
  }

  /** A piece is known by its first conductor, which is a cell's pin if it has any. */
  private etchingOf(layer: Layer): Etching {
    const { pins } = this.artwork;
    const shapes = this.artwork.shapesOn(layer.name);
    const [gateUm2, diffusionUm2, areaDbu2, perimeterDbu] = [0, 0, 0, 0].map(() => new Float64Array(pins.length));
    const pieceOfPin = new Int32Array(pins.length);
    const pieceOfShape = new Int32Array(shapes.count).fill(-1);
    for (let node = 0; node < pins.length; node++) {
      const piece = this.pieces.find(node);
      pieceOfPin[node] = piece;
      gateUm2[piece] += pins[node].gateAreaUm2;
      diffusionUm2[piece] += pins[node].diffusionAreaUm2;
    }
    for (const node of this.drainsOn(layer)) gateUm2[this.pieces.find(node)] = 0;
    for (let shape = 0; shape < shapes.count; shape++) {
      const piece = shapes.origins[shape] === 'drawn' ? this.pieces.find(shapes.nodes[shape]) : pins.length;
      if (piece >= pins.length) continue;
      pieceOfShape[shape] = piece;
      areaDbu2[piece] += shapes.area(shape);
      perimeterDbu[piece] += 2 * (shapes.side(shape, 0) + shapes.side(shape, 1));
    }
    return { layer, pieceOfPin, pieceOfShape, gateUm2, diffusionUm2, areaDbu2, perimeterDbu };
  }

  /**
   * A piece that reaches a supply is drained through the wells. One that reaches an input port on the block's highest
   * layer goes on outside, where its driver is: the block's LEF hands its areas to the chip's own check.
   */
  private drainsOn(layer: Layer): number[] {
    const { artwork } = this;
    const highest = this.lef.routingLayers.findLast(({ name }) => artwork.shapesOn(name).origins.includes('drawn'));
    const drains = layer === highest ? artwork.inputs.slice() : [];
    for (let node = 0; node < artwork.pins.length; node++) if (isSupply(artwork.pins[node])) drains.push(node);
    return drains;
  }
}
