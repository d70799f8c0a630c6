/** A row as a sequence of blocks, cells and spare sites, which carry their stations with them as they move. */
import { entryOf, range } from '../../../support/collections.ts';
import type { Footprint } from './footprint.ts';
import { footprintFor, type RowCell, type Station } from './stations.ts';

const SPARE_SITE = Int32Array.of(0, 0);

export class Block {
  /** By post: the pins' and then those in the free columns. */
  readonly stations: (Station | undefined)[];

  constructor(
    readonly cell: RowCell | undefined,
    readonly sites: number,
    /** How many of its stations are pins. */
    readonly pins: number,
    /** As drawn and mirrored: each station's columns at the bottom and at the top, from the block's left end. */
    readonly faces: readonly (Int32Array | undefined)[],
    public site: number,
    /** An index into `faces`. */
    public face: number,
  ) {
    this.stations = range(faces[face]!.length / 2).map(() => undefined);
  }

  /** Puts its stations where it now is. */
  carry(columnsPerSite: number): void {
    const { stations } = this;
    const columns = this.faces[this.face]!;
    const left = this.site * columnsPerSite;
    for (let post = 0; post < stations.length; post++) {
      const station = stations[post];
      if (station === undefined) continue;
      station.xLow = left + columns[2 * post];
      station.xHigh = left + columns[2 * post + 1];
    }
  }
}

/** The blocks of a packed row, given all the stations in it. */
export function blocksOf(
  cells: readonly RowCell[],
  stations: readonly Station[],
  sites: number,
  columnsPerSite: number,
): Block[] {
  const blocks: Block[] = [];
  const bySite: Block[] = [];
  const add = (block: Block): void => {
    blocks.push(block);
    bySite.push(...range(block.sites).map(() => block));
  };
  const fillTo = (site: number): void => {
    while (bySite.length < site) add(new Block(undefined, 1, 0, [SPARE_SITE], bySite.length, 0));
  };
  for (const cell of cells) {
    const { sites: own, pins } = footprintFor(cell);
    const faces = cell.footprints.map((footprint, mirrored) => footprint && faceOf(footprint, mirrored === 1));
    fillTo(cell.site);
    add(new Block(cell, own, pins.size, faces, cell.site, Number(cell.mirrored)));
  }
  fillTo(sites);
  for (const station of stations) {
    const { pin, xLow } = station;
    const block = bySite[pin ? pin.cell.site : Math.floor(xLow / columnsPerSite)];
    const post = pin
      ? pinNamesOf(footprintFor(pin.cell)).indexOf(pin.name)
      : block.faces[block.face]!.lastIndexOf(xLow - block.site * columnsPerSite) >> 1;
    block.stations[post] = station;
  }
  for (const block of blocks) block.carry(columnsPerSite);
  return blocks;
}

/** Whether a cell can change from one footprint to the other and keep all that is linked to it. */
export function areTwins(a: Footprint, b: Footprint): boolean {
  const sidesOf = ({ pins }: Footprint, name: string): number => {
    const { bottom, top } = pins.get(name)!.exits;
    return (bottom ? 1 : 0) + (top ? 2 : 0);
  };
  const isAsLarge = a.sites === b.sites && a.freeColumns.length === b.freeColumns.length;
  return isAsLarge && pinNamesOf(a).every((name) => sidesOf(a, name) === sidesOf(b, name));
}

const names = new WeakMap<Footprint, string[]>();
const faces = new WeakMap<Footprint, Int32Array>();

function pinNamesOf(footprint: Footprint): string[] {
  return entryOf(names, footprint, () => [...footprint.pins.keys()].sort());
}

function faceOf(footprint: Footprint, mirrored: boolean): Int32Array {
  return entryOf(faces, footprint, () => {
    const exits = pinNamesOf(footprint).map((name) => footprint.pins.get(name)!.exits);
    const free = mirrored ? footprint.freeColumns.toReversed() : footprint.freeColumns;
    return Int32Array.from([
      ...exits.flatMap(({ bottom, top }) => [(bottom ?? top)!.column, (top ?? bottom)!.column]),
      ...free.flatMap((column) => [column, column]),
    ]);
  });
}
