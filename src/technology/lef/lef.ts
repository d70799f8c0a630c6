import type { Rect } from '../../support/geometry.ts';

/**
 * The physical side of a cell library. Lengths are in integer database units and areas in their squares, unless the
 * name gives another unit.
 */
export interface Lef {
  readonly dbuPerUm: number;
  /** Every coordinate of a layout is a multiple of this. */
  readonly gridDbu: number;
  /** From the bottom up. */
  readonly routingLayers: readonly RoutingLayer[];
  /** From the bottom up. */
  readonly cutLayers: readonly CutLayer[];
  /** The fixed vias that join two routing layers, in the files' order; those of a rule only where none is drawn. */
  readonly vias: readonly Via[];
  /** By layer, the names of rules that bear on ordinary wires and vias, and that nothing above holds. */
  readonly unappliedRules: ReadonlyMap<string, readonly string[]>;
  readonly sites: readonly Site[];
  readonly macros: ReadonlyMap<string, Macro>;
  /** A LEF file cannot state this rule. It is added when the library is built, if there is a tap cell. */
  readonly taps?: TapRule;
}

/** Every point of a cell must be within `distance` of the middle of a well tap in its row. */
export interface TapRule {
  readonly cell: string;
  /** Of that cell. */
  readonly width: number;
  readonly distance: number;
  /** The distance is hlsc's choice, and not the descriptor's. */
  readonly isAssumed: boolean;
}

export interface RoutingLayer {
  readonly name: string;
  readonly direction: 'horizontal' | 'vertical';
  /** Between the tracks that run in the layer's direction. */
  readonly pitch: number;
  /** Of the first track from the origin. */
  readonly offset: number;
  /** The default width of a wire. */
  readonly width: number;
  readonly minWidth: number;
  /** Between shapes of the default width. `spacingFor` also knows about wide ones. */
  readonly spacing: number;
  readonly wideSpacings: readonly WideSpacing[];
  /** Of a connected piece of metal; 0 without a rule. */
  readonly minArea: number;
  readonly thicknessUm?: number;
  readonly ohmPerSquare?: number;
  readonly areaPfPerUm2?: number;
  /** Of each of a wire's two edges. */
  readonly edgePfPerUm?: number;
  readonly antenna: readonly AntennaRule[];
}

/** A spacing that holds where the wider shape is at least `width` wide and the two run side by side for `runLength`. */
export interface WideSpacing {
  readonly width: number;
  readonly runLength: number;
  readonly spacing: number;
}

export interface CutLayer {
  readonly name: string;
  /** The routing layers on either side; a contact has none below. */
  readonly below?: string;
  readonly above?: string;
  /** Between cuts, edge to edge; 0 without a rule. */
  readonly spacing: number;
  /** The metal on that side must meet one of these, if there are any. */
  readonly enclosuresBelow: readonly Enclosure[];
  readonly enclosuresAbove: readonly Enclosure[];
  readonly ohmPerCut?: number;
  readonly antenna: readonly AntennaRule[];
}

/** How far metal overhangs a cut on one pair of opposite sides, and on the other pair. */
export type Enclosure = readonly [number, number];

/** A limit on a conductor's area over the area of the gates that it reaches before higher layers are made. */
export interface AntennaRule {
  /** The area seen from above, or the perimeter times the layer's thickness. */
  readonly measure: 'area' | 'side';
  /** The ratios of the lower layers are added to this layer's. */
  readonly cumulative: boolean;
  /** The limit without any diffusion on the conductor; Infinity if there is none. */
  readonly ratio: number;
  /** The limit by the area of diffusion on the conductor, piecewise linear. Empty: any diffusion lifts the limit. */
  readonly diffusionRatios: readonly { readonly diffusionUm2: number; readonly ratio: number }[];
  /** Multiplies the conductor's area, without and with diffusion on it. */
  readonly factor: number;
  readonly diffusionFactor: number;
}

/** Rectangles are relative to the via's own point. */
export interface Via {
  readonly name: string;
  readonly isDefault: boolean;
  readonly below: LayerRect;
  readonly cuts: readonly LayerRect[];
  readonly above: LayerRect;
  /** The via's own figure, or else its cuts' in parallel. */
  readonly resistanceOhm?: number;
}

export interface LayerRect {
  readonly layer: string;
  readonly rect: Rect;
}

export interface Site {
  readonly name: string;
  readonly class: 'core' | 'pad';
  readonly width: number;
  readonly height: number;
}

/** Shapes are relative to the outline's lower left corner. Only those on routing and cut layers are kept. */
export interface Macro {
  readonly name: string;
  /** In lower case: `core` (also when the file gives none), `pad`, `block`, `endcap`, ... */
  readonly class: string;
  /** In lower case: `spacer`, `feedthru`, `tiehigh`, `antennacell`, `welltap`, ... */
  readonly subclass?: string;
  readonly width: number;
  readonly height: number;
  readonly site?: string;
  /** The cell may be flipped top to bottom (`x`), and left to right (`y`). */
  readonly symmetry: { readonly x: boolean; readonly y: boolean };
  /** Its GDSII structure, and where that structure's origin lies. */
  readonly foreign: { readonly name: string; readonly x: number; readonly y: number };
  readonly pins: ReadonlyMap<string, MacroPin>;
  readonly obstructions: readonly LayerRect[];
  /** Why a layout that used it would be wrong. */
  readonly unsupported?: string;
}

export interface MacroPin {
  readonly name: string;
  readonly use: 'signal' | 'clock' | 'power' | 'ground' | 'analog';
  readonly direction: 'input' | 'output' | 'inout' | 'feedthru';
  /** Of all its ports, which the cell joins inside. */
  readonly shapes: readonly LayerRect[];
  readonly gateAreaUm2: number;
  readonly diffusionAreaUm2: number;
}
