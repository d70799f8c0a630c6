import { not, type Literal } from '../../logic/network.ts';
import type { Source } from '../kit/storage.ts';
import type { SearchState } from './state.ts';

const NO_PINS = new Int32Array();

/**
 * Sets up the literals of a port or a flip-flop. A flip-flop may store its bit either way up; the change is tried for
 * real, since the bit may feed itself.
 */
export function chooseSource(state: SearchState, node: number): void {
  const { cover, problem } = state;
  const index = problem.flopAt.get(node);
  if (index === undefined) return drive(state, 2 * node, problem.port, undefined);
  const { data } = problem.circuit.flops[index];
  const choices = problem.storage[index];
  const before = store(state, node, index);
  if (!choices[0] || !choices[1] || cover.readers[data ^ cover.inverted[index]] === 0) return;
  if (flip(state, node, index) > before) flip(state, node, index);
}

function flip(state: SearchState, node: number, index: number): number {
  const { cover, problem } = state;
  cover.inverted[index] ^= 1;
  const stored = problem.circuit.flops[index].data ^ cover.inverted[index];
  cover.read(stored, 1);
  cover.read(not(stored), -1);
  return store(state, node, index);
}

/** Wires the flip-flop's outputs for its polarity, and gives what the cover then costs. */
function store(state: SearchState, node: number, index: number): number {
  const { cover, problem, timing, urgency, noise } = state;
  const inverted = cover.inverted[index];
  const { outputs } = problem.storage[index][inverted]!;
  const { data } = problem.circuit.flops[index];
  drive(state, 2 * node + inverted, outputs[0], outputs[1]);
  timing.arrive(cover, node);
  let cost = cover.cost + noise.next() + urgency.costOf(data, timing.arrivalNs[data ^ inverted]);
  for (let literal = 2 * node; literal <= 2 * node + 1; literal++) {
    if (cover.isWanted(literal)) cost += urgency.costOf(literal, timing.arrivalNs[literal]);
  }
  return cost;
}

/** Makes a literal and its complement from those of their sources that exist. */
function drive(state: SearchState, literal: Literal, source: Source | undefined, complement: Source | undefined): void {
  if (!source) return drive(state, not(literal), complement, undefined);
  const { cover, timing } = state;
  cover.assign(literal, source.gate, NO_PINS, 0);
  timing.launch(literal, source.delayNs);
  if (!complement) return cover.invert(not(literal));
  cover.assign(not(literal), complement.gate, NO_PINS, 0);
  timing.launch(not(literal), complement.delayNs);
}
