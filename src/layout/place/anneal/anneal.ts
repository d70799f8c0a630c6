/**
 * Simulated annealing of a legal seating. It tunes itself to the library's scale and to the nets' weights: the first
 * temperature is the one at which a given share of sampled uphill moves would pass, and it falls evenly to zero.
 */
import { range } from '../../../support/collections.ts';
import { invariant } from '../../../support/diagnostic.ts';
import type { Random } from '../../../support/random.ts';
import type { Circuit, Seating } from '../circuit.ts';
import { Moves } from './moves.ts';

export interface Cooling {
  /** The cells that moves start from. Others move only to make way. */
  readonly cells: Int32Array;
  /** By cell: it must stay where it is. */
  readonly held?: Uint8Array;
  /** How many moves each of them tries. */
  readonly sweeps: number;
  /** The share of uphill moves that pass at first. Well below a half, the start's overall shape survives. */
  readonly acceptance: number;
}

const STAGES = 6;
/** Before and after the cooling, one sweep at no temperature is made for this many of its own. */
const SWEEPS_PER_QUENCH = 14;
const SAMPLED_MOVES = 600;
/** A move that costs more than this many temperatures has no chance worth drawing. */
const HOPELESS = 12;

export function anneal(circuit: Circuit, start: Seating, cooling: Cooling, random: Random): Seating {
  if (cooling.cells.length === 0) return start;
  const moves = new Moves(circuit, start, cooling.held ?? new Uint8Array(circuit.graph.cells), random);
  const hottest = temperatureFor(cooling.acceptance, sampleUphill(moves, cooling.cells, random));
  const [sweeps, quench] = [STAGES, SWEEPS_PER_QUENCH].map((parts) => Math.ceil(cooling.sweeps / parts));
  /** Cools evenly between two shares of the first temperature, and returns the cost reached. */
  const stage = (from: number, to: number, count: number): number => {
    let expected = moves.nets.total();
    for (let done = 0; done < count; done++) {
      expected += sweep(moves, cooling.cells, hottest * (from + ((to - from) * done) / count), random);
    }
    moves.nets.reseat(moves.seating);
    const total = moves.nets.total();
    invariant(Math.abs(total - expected) <= 1 + 1e-6 * total, "the annealer's running cost differs from the true one");
    moves.nets.chooseSides();
    return total;
  };
  // Heat can melt a regular array that the start had nearly right, so the start, merely quenched, competes.
  const quenchedCost = stage(0, 0, quench);
  const { floor, row, site, mirrored } = moves.seating;
  const quenched = { floor, row: row.slice(), site: site.slice(), mirrored: mirrored.slice() };
  for (let left = STAGES; left > 0; left--) stage(left / STAGES, (left - 1) / STAGES, sweeps);
  return stage(0, 0, quench) < quenchedCost ? moves.seating : quenched;
}

/** Tries one move for each cell, and returns the change in cost. */
function sweep(moves: Moves, cells: Int32Array, temperature: number, random: Random): number {
  let total = 0;
  for (let index = 0; index < cells.length; index++) {
    if (!moves.propose(cells[index])) continue;
    const change = moves.nets.change();
    if (change < 0 || (change < HOPELESS * temperature && random.fraction() < Math.exp(-change / temperature))) {
      moves.accept();
      total += change;
    } else moves.reject();
  }
  return total;
}

function sampleUphill(moves: Moves, cells: Int32Array, random: Random): number[] {
  const changes = range(SAMPLED_MOVES).map(() => {
    const change = moves.propose(cells[random.below(cells.length)]) ? moves.nets.change() : 0;
    moves.reject();
    return change;
  });
  return changes.filter((change) => change > 0);
}

function temperatureFor(acceptance: number, uphill: readonly number[]): number {
  let [cold, hot] = [0, Math.max(0, ...uphill)];
  for (let halving = 0; halving < 14; halving++) {
    const middle = (cold + hot) / 2;
    let passing = 0;
    for (let move = 0; move < uphill.length; move++) passing += Math.exp(-uphill[move] / middle);
    if (passing > acceptance * uphill.length) hot = middle;
    else cold = middle;
  }
  return cold;
}
