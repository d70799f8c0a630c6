import type { Point, Rect } from '../support/geometry.ts';

/** A placed and routed block, as DEF describes one. Lengths are in the library's database units. */
export interface Layout {
  readonly name: string;
  readonly die: Rect;
  readonly rows: readonly Row[];
  /** The grid that the wires follow. Trunks in channels follow none. */
  readonly tracks: readonly TrackRun[];
  /** The netlist's instances, in its order. */
  readonly cells: readonly Component[];
  /** Fillers and well taps: cells that the netlist does not have. */
  readonly fillers: readonly Component[];
  readonly pins: readonly PortPin[];
  /** The wiring of each of the netlist's nets, in its order. A tied net's wiring reaches its supply. */
  readonly routes: readonly Wiring[];
  readonly supplies: readonly Supply[];
}

/** DEF's names: as drawn, mirrored left to right, mirrored top to bottom, and both. */
export type Orientation = 'N' | 'FN' | 'FS' | 'S';

export interface Row {
  readonly origin: Point;
  readonly sites: number;
  readonly orientation: 'N' | 'FS';
}

/** Evenly spaced tracks. Those on the axis `x` are vertical. */
export interface TrackRun {
  readonly layer: string;
  readonly axis: 'x' | 'y';
  readonly start: number;
  readonly count: number;
  readonly step: number;
}

export interface Component {
  readonly name: string;
  readonly cell: string;
  /** The lower left corner of the placed outline. */
  readonly at: Point;
  readonly orientation: Orientation;
}

/** Where a port bit meets the outside. It has its net's name. */
export interface PortPin {
  readonly net: number;
  readonly direction: 'in' | 'out';
  readonly shape: Shape;
}

export interface Shape {
  readonly layer: string;
  readonly rect: Rect;
}

/** A horizontal or vertical centre line at the layer's default width, extended by half that width at both ends. */
export interface Wire {
  readonly layer: string;
  readonly from: Point;
  readonly to: Point;
}

/** One of the LEF's fixed vias. */
export interface PlacedVia {
  readonly via: string;
  readonly at: Point;
}

export interface Wiring {
  readonly wires: readonly Wire[];
  readonly vias: readonly PlacedVia[];
  /** Metal that fills a notch or makes up a minimum area. */
  readonly patches: readonly Shape[];
}

export interface Supply {
  /** Of its net, and of the block's pin. */
  readonly name: string;
  readonly use: 'power' | 'ground';
  /** Rails and straps. */
  readonly shapes: readonly Shape[];
  readonly vias: readonly PlacedVia[];
  readonly pin: Shape;
}
