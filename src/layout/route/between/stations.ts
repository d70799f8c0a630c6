/** What the stages of global routing between the rows work on. Channel `row` lies below that row, and `row + 1` above it. */
import type { PinSite } from '../../place/placement.ts';
import type { Escape, Footprint } from './footprint.ts';

/** A place where a net meets channels. A tie is a column through a row, like a feedthrough, with a via on a rail. */
export class Station {
  /** Its columns in its lowest and in its highest channel. */
  xLow: number;
  xHigh: number;
  readonly links: Link[] = [];

  constructor(
    readonly kind: 'pin' | 'feedthrough' | 'tie' | PinSite['side'],
    x: number,
    /** The lowest and the highest channel that it meets: one, or two with a row between. */
    readonly low: number,
    readonly high: number,
    readonly pin?: { readonly cell: RowCell; readonly name: string },
  ) {
    this.xLow = this.xHigh = x;
  }

  moveTo(x: number): void {
    this.xLow = this.xHigh = x;
  }

  columnIn(channel: number): number {
    return channel === this.low ? this.xLow : this.xHigh;
  }

  meets(channel: number): boolean {
    return channel === this.low || channel === this.high;
  }
}

/** Joins two stations along a channel that both meet. A net's links form a tree. */
export class Link {
  /** The columns between which it was last counted. */
  left = 0;
  right = 0;

  constructor(
    public from: Station,
    public to: Station,
    public channel: number,
  ) {
    from.links.push(this);
    to.links.push(this);
  }

  across(end: Station): Station {
    return end === this.from ? this.to : this.from;
  }

  /** Moves one of its ends to another station. */
  reattach(end: Station, station: Station): void {
    end.links[end.links.indexOf(this)] = end.links[end.links.length - 1];
    end.links.pop();
    station.links.push(this);
    if (end === this.from) this.from = station;
    else this.to = station;
  }
}

export interface RowCell {
  readonly instance: number;
  readonly row: number;
  /** As drawn, and mirrored. The one that it was not placed with is absent if the cell may not be turned round. */
  readonly footprints: readonly (Footprint | undefined)[];
  mirrored: boolean;
  /** Of its footprint's left end. */
  site: number;
}

export function footprintFor({ footprints, mirrored }: RowCell): Footprint {
  return footprints[Number(mirrored)]!;
}

export function escapeFor({ cell, name }: NonNullable<Station['pin']>): Escape {
  return footprintFor(cell).pins.get(name)!;
}
