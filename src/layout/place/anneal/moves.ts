import type { Random } from '../../../support/random.ts';
import type { Circuit, Graph, Seating } from '../circuit.ts';
import { NetBoxes } from './net-boxes.ts';

const EMPTY = -1;
const WALL = -2;

/** The most cells that one move shifts. */
const MAX_MOVED = 4;

/**
 * Random changes to a seating that keep it legal however full the rows are, since each exchanges runs of equal length.
 * A proposal is followed by `accept` or `reject`.
 */
export class Moves {
  readonly seating: Seating;
  readonly nets: NetBoxes;
  private readonly graph: Graph;
  private readonly mirrorable: Uint8Array;
  /** The cell on each site, row after row, with a wall before and after each row. */
  private readonly owner: Int32Array;
  private readonly stride: number;
  /** Where each cell starts in `owner`. */
  private readonly start: Int32Array;
  /** The cell, row, start and mirroring of each cell that the proposal moves. */
  private readonly proposal = new Int32Array(4 * MAX_MOVED);
  private proposed = 0;
  /** How far along the row a cell may jump, in sites: as far as the next row is. */
  private readonly reach: number;

  constructor(
    circuit: Circuit,
    { floor, row, site, mirrored }: Seating,
    /** Cells that may only be mirrored. To the others they are walls. */
    private readonly held: Uint8Array,
    private readonly random: Random,
  ) {
    this.graph = circuit.graph;
    this.mirrorable = circuit.mirrorable;
    this.seating = { floor, row: row.slice(), site: site.slice(), mirrored: mirrored.slice() };
    this.nets = new NetBoxes(circuit, this.seating);
    this.stride = floor.sites + 1;
    this.owner = new Int32Array(floor.rows * this.stride + 1).fill(EMPTY);
    for (let wall = 0; wall <= floor.rows; wall++) this.owner[wall * this.stride] = WALL;
    this.start = site.map((left, cell) => row[cell] * this.stride + 1 + left);
    for (let cell = 0; cell < this.graph.cells; cell++) this.occupy(cell);
    this.reach = Math.ceil(floor.rowPitchDbu / floor.siteDbu);
  }

  /** Of 16 proposals, one is a flip, three are slides and the rest jumps. Returns whether a move came about. */
  propose(cell: number): boolean {
    const bits = this.random.uint32() | 0;
    const kind = bits & 15;
    if (kind === 0 || this.held[cell]) this.shift(cell, this.seating.row[cell], this.start[cell], 1);
    else if (kind < 4) this.slide(cell, bits >> 4);
    else this.jump(cell, bits >> 4);
    return this.proposed > 0;
  }

  accept(): void {
    const { proposal, start, seating } = this;
    for (let at = 0; at < this.proposed; at += 4) this.cover(proposal[at], EMPTY);
    for (let at = 0; at < this.proposed; at += 4) {
      const cell = proposal[at];
      seating.row[cell] = proposal[at + 1];
      start[cell] = proposal[at + 2];
      seating.site[cell] = start[cell] - proposal[at + 1] * this.stride - 1;
      seating.mirrored[cell] = proposal[at + 3];
      this.occupy(cell);
    }
    this.nets.accept();
    this.proposed = 0;
  }

  reject(): void {
    this.nets.reject();
    this.proposed = 0;
  }

  /** Moves a cell past its next one or two neighbours or empty sites, which close up behind it. */
  private slide(cell: number, bits: number): void {
    const { owner, start } = this;
    const { width } = this.graph;
    const row = this.seating.row[cell];
    const step = bits & 1 ? 1 : -1;
    let at = start[cell];
    for (let passes = bits & 6 ? 1 : 2; passes > 0; passes--) {
      const other = owner[step > 0 ? at + width[cell] : at - 1];
      if (other === WALL) break;
      if (other !== EMPTY) this.shift(other, row, start[other] - step * width[cell], (bits >> 4) & 1);
      at += step * (other === EMPTY ? 1 : width[other]);
    }
    if (at !== start[cell]) this.shift(cell, row, at, (bits >> 3) & 1);
  }

  /** Sends a cell to a site near itself or, one time in four, near a cell that it shares a net with. */
  private jump(cell: number, bits: number): void {
    const { floor, row: rowOf, site: siteOf } = this.seating;
    const { cellStart, cellPins, pinNet, netStart, pinCell, width } = this.graph;
    const bytes = this.random.uint32() | 0;
    const degree = cellStart[cell + 1] - cellStart[cell];
    let near = cell;
    if ((bits & 3) === 0 && degree > 0) {
      const net = pinNet[cellPins[cellStart[cell] + choice(bytes, degree)]];
      near = pinCell[netStart[net] + choice(bytes >> 8, netStart[net + 1] - netStart[net])];
    }
    const row = rowOf[near] + choice(bytes >> 16, 3) - 1;
    const site = siteOf[near] + (width[near] >> 1) + choice(bytes >> 24, 2 * this.reach + 1) - this.reach;
    if (row < 0 || row >= floor.rows || site < 0 || site >= floor.sites) return;
    this.exchange(cell, row, row * this.stride + 1 + site, bits >> 2);
  }

  /** Grows a run from the cell and another from the target, each to its left or right, until they are equally long. */
  private exchange(cell: number, row: number, target: number, bits: number): void {
    const { owner } = this;
    const { width } = this.graph;
    if (owner[target] === WALL) return;
    const stepHere = bits & 1 ? 1 : -1;
    const stepThere = bits & 2 ? 1 : -1;
    const here = this.rearOf(cell, stepHere);
    const there = owner[target] === EMPTY ? target : this.rearOf(owner[target], stepThere);
    let length = width[cell];
    let lengthThere = 0;
    for (let moved = 1; length !== lengthThere;) {
      const next = length < lengthThere ? owner[here + stepHere * length] : owner[there + stepThere * lengthThere];
      if (next === WALL || (next !== EMPTY && ++moved > MAX_MOVED)) return;
      if (length < lengthThere) length += next === EMPTY ? 1 : width[next];
      else lengthThere += next === EMPTY ? 1 : width[next];
    }
    const leftHere = stepHere > 0 ? here : here - length + 1;
    const leftThere = stepThere > 0 ? there : there - length + 1;
    if (Math.abs(leftHere - leftThere) < length) return;
    this.carry(leftHere, length, row, leftThere, (bits >> 2) & 1);
    this.carry(leftThere, length, this.seating.row[cell], leftHere, (bits >> 3) & 1);
  }

  /** The first of a cell's sites, going in the direction of `step`. */
  private rearOf(cell: number, step: number): number {
    return step > 0 ? this.start[cell] : this.start[cell] + this.graph.width[cell] - 1;
  }

  private carry(from: number, length: number, row: number, to: number, reversed: number): void {
    const { width } = this.graph;
    for (let offset = 0; offset < length;) {
      const cell = this.owner[from + offset];
      if (cell !== EMPTY) this.shift(cell, row, to + (reversed ? length - offset - width[cell] : offset), reversed);
      offset += cell === EMPTY ? 1 : width[cell];
    }
  }

  private shift(cell: number, row: number, start: number, flipped: number): void {
    const { proposal } = this;
    const mirrored = this.seating.mirrored[cell] ^ (flipped & this.mirrorable[cell]);
    proposal[this.proposed++] = cell;
    proposal[this.proposed++] = row;
    proposal[this.proposed++] = start;
    proposal[this.proposed++] = mirrored;
    this.nets.move(cell, row, start - row * this.stride - 1, mirrored);
  }

  private occupy(cell: number): void {
    this.cover(cell, this.held[cell] ? WALL : cell);
  }

  private cover(cell: number, owner: number): void {
    for (let at = this.start[cell], end = at + this.graph.width[cell]; at < end; at++) this.owner[at] = owner;
  }
}

/** A whole number below `count`, from the lowest of some random bytes. */
function choice(bytes: number, count: number): number {
  return ((bytes & 255) * count) >> 8;
}
