/**
 * Cells in rows, bottom row first. Rows have no y coordinate yet, since routing decides which of them abut and how
 * wide the channels between the others are. Every x is a whole number of sites from the rows' left end.
 */
export interface Placement {
  readonly rowWidthDbu: number;
  /** Each row's cells from left to right, without overlap. */
  readonly rows: readonly (readonly PlacedCell[])[];
  readonly pins: readonly PinSite[];
}

export interface PlacedCell {
  /** An index into the netlist's instances. */
  readonly instance: number;
  readonly xDbu: number;
  /** Left and right exchanged. */
  readonly mirrored: boolean;
}

/** Where a port bit should meet the die's edge. Routing takes the nearest free track. */
export interface PinSite {
  readonly net: number;
  readonly side: 'left' | 'right' | 'top' | 'bottom';
  /** From 0 to 1 along the side, from the left or from the bottom. */
  readonly position: number;
}
