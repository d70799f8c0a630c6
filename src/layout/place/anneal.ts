import type { Random } from '../../support/random.ts';
import type { Circuit, Seating } from './circuit.ts';
import { K } from './knobs.ts';
import { NetBoxes } from './net-boxes.ts';

const EMPTY = -1;
const WALL = -2;
const STAGES = 40;

export function anneal(circuit: Circuit, start: Seating, random: Random, moves: number, t0: number): Seating {
  const annealer = new Annealer(circuit, start, random);
  if (K.log) globalThis.console.log('legal', annealer.nets.total() / 1000);
  const unit = start.floor.rowPitchDbu;
  for (let stage = 0; stage <= STAGES; stage++) {
    const temperature = stage === STAGES ? 0 : unit * (t0 + ((K.t1 - t0) * stage) / (STAGES - 1));
    for (let sweep = 0; sweep < moves / STAGES; sweep++) annealer.sweep(temperature);
    annealer.nets.reseat(annealer.seating);
    if (K.log > 1 && stage % 4 == 0)
      globalThis.console.log(stage, annealer.nets.total() / 1000, annealer.stats.join(' '));
    annealer.stats.fill(0);
  }
  return annealer.seating;
}

class Annealer {
  readonly seating: Seating;
  readonly nets: NetBoxes;
  stats = new Int32Array(12);
  /** The cell on each site, row by row, with a wall at both ends of each row. */
  private readonly owner: Int32Array;
  private readonly stride: number;
  /** Where each cell starts in `owner`. */
  private readonly start: Int32Array;
  private readonly trial = new Int32Array(4 * 64);
  private trialSize = 0;
  private readonly reachX: number;

  constructor(
    private readonly circuit: Circuit,
    { floor, row, site, mirrored }: Seating,
    private readonly random: Random,
  ) {
    this.seating = { floor, row: row.slice(), site: site.slice(), mirrored: mirrored.slice() };
    this.nets = new NetBoxes(circuit, this.seating);
    this.stride = floor.sites + 1;
    this.owner = new Int32Array(floor.rows * this.stride + 1).fill(EMPTY);
    for (let wall = 0; wall <= floor.rows; wall++) this.owner[wall * this.stride] = WALL;
    this.start = site.map((left, cell) => row[cell] * this.stride + 1 + left);
    this.start.forEach((at, cell) => this.owner.fill(cell, at, at + circuit.width[cell]));
    this.reachX = Math.ceil((K.rx * floor.rowPitchDbu) / floor.siteDbu);
  }

  sweep(temperature: number): void {
    const { random, nets } = this;
    for (let cell = 0; cell < this.circuit.cells; cell++) {
      this.trialSize = 0;
      const bits = random.uint32() | 0;
      const kind = bits & 15;
      if (kind === 0) this.flip(cell);
      else if (kind < 4) this.slide(cell, bits >> 4);
      else this.jump(cell, bits >> 4);
      if (this.trialSize === 0) continue;
      const change = nets.change();
      const s = kind === 0 ? 0 : kind < 4 ? 2 : 2 + 2 * Math.min(4, this.trialSize / 4);
      this.stats[s]++;
      if (change <= 0 || (change < 12 * temperature && random.fraction() < Math.exp(-change / temperature))) {
        this.commit();
        this.stats[s + 1]++;
      } else nets.reject();
    }
  }

  private flip(cell: number): void {
    this.propose(cell, this.seating.row[cell], this.start[cell], 1);
  }

  /** Moves a cell past its next few neighbours or empty sites, which close up behind it. */
  private slide(cell: number, bits: number): void {
    const { owner, start } = this;
    const { width } = this.circuit;
    const row = this.seating.row[cell];
    const step = bits & 1 ? 1 : -1;
    let at = start[cell];
    for (let passed = bits & 6 ? 1 : 2; passed > 0; passed--) {
      const other = owner[step > 0 ? at + width[cell] : at - 1];
      if (other === WALL) break;
      if (other !== EMPTY) this.propose(other, row, start[other] - step * width[cell], (bits >> 4) & 1);
      at += step * (other === EMPTY ? 1 : width[other]);
    }
    if (at !== start[cell]) this.propose(cell, row, at, (bits >> 3) & 1);
  }

  private jump(cell: number, bits: number): void {
    const { random, seating, circuit } = this;
    const { floor } = seating;
    let row = seating.row[cell];
    let site = seating.site[cell] + (circuit.width[cell] >> 1);
    const more = random.uint32() | 0;
    const degree = circuit.cellStart[cell + 1] - circuit.cellStart[cell];
    if ((bits & 255) < K.directed * 256 && degree > 0) {
      const net = circuit.pinNet[circuit.cellPins[circuit.cellStart[cell] + (((more & 255) * degree) >> 8)]];
      const first = circuit.netStart[net];
      const other = circuit.pinCell[first + ((((more >> 8) & 255) * (circuit.netStart[net + 1] - first)) >> 8)];
      row = seating.row[other];
      site = seating.site[other] + (circuit.width[other] >> 1);
    }
    row += ((((more >> 16) & 255) * (2 * K.ry + 1)) >> 8) - K.ry;
    site += (((more >>> 24) * (2 * this.reachX + 1)) >> 8) - this.reachX;
    if (row < 0 || row >= floor.rows || site < 0 || site >= floor.sites) return;
    this.exchange(cell, row, row * this.stride + 1 + site, bits >> 8);
  }

  /** Exchanges the run of cells that starts with `cell` for an equally long run at the target. */
  private exchange(cell: number, row: number, target: number, bits: number): void {
    const { owner, start } = this;
    const { width } = this.circuit;
    const stepA = bits & 1 ? 1 : -1;
    const stepB = bits & 2 ? 1 : -1;
    const other = owner[target];
    const a = this.farEnd(cell, -stepA);
    const b = other === EMPTY ? target : this.farEnd(other, -stepB);
    let lengthA = width[cell];
    let lengthB = 0;
    let count = 1;
    while (lengthA !== lengthB) {
      const growA = lengthA < lengthB;
      const next = growA ? owner[a + stepA * lengthA] : owner[b + stepB * lengthB];
      if (next === WALL || (next !== EMPTY && ++count > K.seg)) return;
      if (growA) lengthA += next === EMPTY ? 1 : width[next];
      else lengthB += next === EMPTY ? 1 : width[next];
    }
    const leftA = stepA > 0 ? a : a - lengthA + 1;
    const leftB = stepB > 0 ? b : b - lengthA + 1;
    if (Math.abs(leftA - leftB) < lengthA) return;
    const rowA = this.seating.row[cell];
    this.carry(leftA, lengthA, row, leftB, (bits >> 2) & 1);
    this.carry(leftB, lengthA, rowA, leftA, (bits >> 3) & 1);
    void start;
  }

  private farEnd(cell: number, step: number): number {
    return step > 0 ? this.start[cell] + this.circuit.width[cell] - 1 : this.start[cell];
  }

  private carry(from: number, length: number, row: number, to: number, reversed: number): void {
    const { width } = this.circuit;
    for (let offset = 0; offset < length;) {
      const cell = this.owner[from + offset];
      if (cell !== EMPTY) this.propose(cell, row, to + (reversed ? length - offset - width[cell] : offset), reversed);
      offset += cell === EMPTY ? 1 : width[cell];
    }
  }

  private propose(cell: number, row: number, start: number, flipped: number): void {
    const { trial } = this;
    const mirrored = this.seating.mirrored[cell] ^ (flipped & this.circuit.mirrorable[cell]);
    trial[this.trialSize++] = cell;
    trial[this.trialSize++] = row;
    trial[this.trialSize++] = start;
    trial[this.trialSize++] = mirrored;
    this.nets.move(cell, row, start - row * this.stride - 1, mirrored);
  }

  private commit(): void {
    const { trial, start, seating } = this;
    for (let at = 0; at < this.trialSize; at += 4) this.cover(trial[at], EMPTY);
    for (let at = 0; at < this.trialSize; at += 4) {
      const cell = trial[at];
      seating.row[cell] = trial[at + 1];
      start[cell] = trial[at + 2];
      seating.site[cell] = start[cell] - trial[at + 1] * this.stride - 1;
      seating.mirrored[cell] = trial[at + 3];
      this.cover(cell, cell);
    }
    this.nets.accept();
  }

  private cover(cell: number, owner: number): void {
    for (let at = this.start[cell], end = at + this.circuit.width[cell]; at < end; at++) this.owner[at] = owner;
  }
}
