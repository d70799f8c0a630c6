/**
 * Lowers the channels' peaks by simulated annealing, once every feedthrough has a place. Cells are turned round and
 * change places with their neighbours in the row, feedthroughs move to other free columns, and links change their
 * channel or the station that they hang from. Every state is legal, and the cost is the channels' area itself.
 */
import type { Random } from '../../../support/random.ts';
import type { Block } from './blocks.ts';
import { Density } from './density.ts';
import type { Link, Station } from './stations.ts';

/** The weight of a place with one link more, in the first sweep and in the last. */
const STRAIN = { first: 1.4, last: 2.5 };
/** In columns of one track, as are all costs. It falls evenly to zero. */
const FIRST_TEMPERATURE = 4;
/** A move that costs more than this many temperatures has no chance worth drawing. */
const HOPELESS = 8;
/** What a column of wire costs even where it is far from any peak. */
const LENGTH_PRICE = 0.1;
/** How many neighbours a block is taken past, for each value of four random bits. */
const PASSED = Int8Array.of(0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 6);

export function levelChannels(
  rows: readonly Block[][],
  links: readonly Link[],
  columns: number,
  columnsPerSite: number,
  sweeps: number,
  random: Random,
): void {
  const density = new Density(rows.length + 1, columns, links.length, STRAIN.first);
  for (const link of links) density.add(link);
  const leveller = new Leveller(density, columnsPerSite, random);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const done = (sweep + 1) / sweeps;
    density.sharpen(STRAIN.first * (STRAIN.last / STRAIN.first) ** done);
    leveller.temperature = FIRST_TEMPERATURE * (1 - done);
    rows.forEach((blocks, row) => leveller.sweepRow(blocks, row));
    for (const link of links) leveller.relink(link);
  }
  for (const { cell, site, face } of rows.flat()) if (cell) Object.assign(cell, { site, mirrored: face === 1 });
}

/** Each move is made, and unmade if it is not accepted. The methods that make one return the wire that it adds. */
class Leveller {
  temperature = FIRST_TEMPERATURE;
  /** The blocks that are being shuffled, and their faces, as they were. */
  private readonly run: Block[] = [];
  private readonly faces = new Int32Array(Math.max(...PASSED) + 1);

  constructor(
    private readonly density: Density,
    private readonly columnsPerSite: number,
    private readonly random: Random,
  ) {}

  sweepRow(blocks: Block[], row: number): void {
    for (let index = 0; index < blocks.length; index++) {
      const { cell, pins, stations } = blocks[index];
      for (let post = pins; post < stations.length; post++) if (stations[post]) this.slide(blocks, index, post, row);
      if (cell) this.shuffle(blocks, index, row);
    }
  }

  /** Hangs a link from a station a step or two further along its tree, or from the same one in its other channel. */
  relink(link: Link): void {
    const bits = this.random.uint32() | 0;
    const end = bits & 1 ? link.from : link.to;
    const kept = link.across(end);
    const { channel } = link;
    let station = end;
    let way = link;
    for (let steps = (bits >> 1) & 3; steps > 0 && station.links.length > 1; steps--) {
      const { links } = station;
      way = links[(links.indexOf(way) + 1 + (((bits >> (4 * steps)) & 15) % (links.length - 1))) % links.length];
      station = way.across(station);
    }
    const other = kept.low + kept.high - channel;
    const wanted = station.meets(other) && (station === end || bits & 8 || !station.meets(channel)) ? other : channel;
    if (!station.meets(wanted) || (station === end && wanted === channel)) return;
    if (wouldDangle(end, link) || (wanted !== channel && wouldDangle(kept, link))) return;

    const before = this.weightOf(kept.low, kept.high);
    if (!this.accepts(this.rehang(link, end, station, wanted), this.weightOf(kept.low, kept.high) / before)) {
      this.rehang(link, station, end, channel);
    }
  }

  private rehang(link: Link, end: Station, station: Station, channel: number): number {
    const shorter = channel === link.channel ? 0 : this.density.drop(link);
    link.reattach(end, station);
    link.channel = channel;
    return this.density.follow(link) - shorter;
  }

  /** Takes a block past some of its neighbours, or mirrors the whole run of them. */
  private shuffle(blocks: Block[], index: number, row: number): void {
    const { run, faces } = this;
    const bits = this.random.uint32() | 0;
    const reach = PASSED[bits & 15];
    const goesRight = (bits & 16) !== 0;
    const first = goesRight ? index : Math.max(0, index - reach);
    const count = Math.min(blocks.length - 1, goesRight ? index + reach : index) - first + 1;
    const mirrors = count === 1 || (bits & 96) === 0;
    for (let at = 0; at < count; at++) {
      run[at] = blocks[first + at];
      faces[at] = run[at].face;
    }
    const left = run[0].site;
    for (let at = 0; at < count; at++) {
      const from = mirrors ? count - 1 - at : (at + (goesRight ? 1 : count - 1)) % count;
      const block = (blocks[first + at] = run[from]);
      if ((mirrors || (first + from === index && bits & 128)) && block.faces[block.face ^ 1]) block.face ^= 1;
    }
    const before = this.weightOf(row, row + 1);
    if (this.accepts(this.lineUp(blocks, first, count, left), this.weightOf(row, row + 1) / before)) return;
    for (let at = 0; at < count; at++) {
      blocks[first + at] = run[at];
      run[at].face = faces[at];
    }
    this.lineUp(blocks, first, count, left);
  }

  private lineUp(blocks: readonly Block[], first: number, count: number, left: number): number {
    for (let at = first, site = left; at < first + count; site += blocks[at++].sites) {
      blocks[at].site = site;
      blocks[at].carry(this.columnsPerSite);
    }
    let longer = 0;
    for (let at = first; at < first + count; at++) {
      const { stations } = blocks[at];
      for (let post = 0; post < stations.length; post++) longer += this.follow(stations[post]);
    }
    return longer;
  }

  /** Takes a feedthrough to a column near itself or near a station that it is linked to. Any other there takes its place. */
  private slide(blocks: readonly Block[], index: number, post: number, row: number): void {
    const bits = this.random.uint32() | 0;
    const block = blocks[index];
    const station = block.stations[post]!;
    const link = station.links[(bits & 15) % station.links.length];
    const x = (bits & 16 ? link.across(station).columnIn(link.channel) : station.xLow) + ((bits >> 8) & 15) - 8;
    let at = index;
    while (at > 0 && blocks[at].site * this.columnsPerSite > x) at--;
    while (at + 1 < blocks.length && blocks[at + 1].site * this.columnsPerSite <= x) at++;
    while (at >= 0 && at < blocks.length && blocks[at].pins === blocks[at].stations.length) at += bits & 32 ? 1 : -1;
    if (at < 0 || at === blocks.length) return;
    const target = blocks[at];
    const there = target.pins + (((bits >> 12) & 255) % (target.stations.length - target.pins));
    const before = this.weightOf(row, row + 1);
    if (!this.accepts(this.exchange(block, post, target, there), this.weightOf(row, row + 1) / before)) {
      this.exchange(block, post, target, there);
    }
  }

  private exchange(a: Block, postA: number, b: Block, postB: number): number {
    const station = a.stations[postA];
    a.stations[postA] = b.stations[postB];
    b.stations[postB] = station;
    a.carry(this.columnsPerSite);
    b.carry(this.columnsPerSite);
    return this.follow(station) + this.follow(a.stations[postA]);
  }

  private follow(station: Station | undefined): number {
    if (station === undefined) return 0;
    const { links } = station;
    let longer = 0;
    for (let at = 0; at < links.length; at++) longer += this.density.follow(links[at]);
    return longer;
  }

  private weightOf(low: number, high: number): number {
    return this.density.weightOf(low) * (high === low ? 1 : this.density.weightOf(high));
  }

  private accepts(longer: number, ratio: number): boolean {
    const change = LENGTH_PRICE * longer + this.density.growthFor(ratio);
    const { temperature, random } = this;
    return change <= 0 || (change < HOPELESS * temperature && random.fraction() < Math.exp(-change / temperature));
  }
}

/** Whether a feedthrough would lead nowhere on one side without this link. */
function wouldDangle({ kind, links }: Station, link: Link): boolean {
  if (kind !== 'feedthrough') return false;
  for (let at = 0; at < links.length; at++) if (links[at] !== link && links[at].channel === link.channel) return false;
  return true;
}
