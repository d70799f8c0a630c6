import { entryOf, maxOf } from '../../support/collections.ts';
import type { Library } from '../../technology/library.ts';
import { rootsOf, type Circuit, type Flop } from '../circuit.ts';
import { nodeOf, type Literal } from '../logic/network.ts';
import { findCandidates, type Candidates } from './candidates.ts';
import { plainGate, type Gate } from './kit/gate.ts';
import { kitOf, type Kit } from './kit/kit.ts';
import type { Match } from './kit/matches.ts';
import { chooseStorage, type Source, type Storage, type StorageChoice } from './kit/storage.ts';

/** A circuit and all the choices that a library leaves for it. */
export interface Problem {
  readonly circuit: Circuit;
  readonly kit: Kit;
  readonly candidates: Candidates;
  /** In the order of the circuit's flip-flops. */
  readonly storage: readonly StorageChoice[];
  /** The index of the flip-flop at each of their output nodes. */
  readonly flopAt: ReadonlyMap<number, number>;
  /** What drives an input port. */
  readonly port: Source;
  /** By their cycles, the wires at the outputs of multicycle units. The timing gives each a negative delay. */
  readonly lateWires: ReadonlyMap<number, Gate>;
  /** The literals that must be made, besides the flip-flops' data, which may be stored in either polarity. */
  readonly fixedRoots: readonly Root[];
}

export interface Root {
  readonly literal: Literal;
  readonly loadPf: number;
  /** How long before the end of the period it is due; minus infinity if it is not timed. */
  readonly setupNs: number;
}

/** Ports are timed as if registers stood beyond them. */
export function problemOf(circuit: Circuit, library: Library): Problem {
  const { network, flops, clock } = circuit;
  const kit = kitOf(library);
  const { conditions, inverter } = kit;
  const choices = new Map<string, StorageChoice>();
  const storage = flops.map(({ edge, asynchronous }) => {
    const forcedTo = asynchronous?.value;
    return entryOf(choices, `${edge} ${forcedTo}`, () => chooseStorage(library, conditions, { edge, forcedTo }));
  });
  const cells = [...choices.values()].map(eitherOf);
  const setupNs = maxOf(cells, (cell) => cell.setupNs);
  const launchNs = maxOf(cells, ({ outputs }) => (outputs[0] ?? outputs[1])!.delayNs);

  const outputs = circuit.ports.flatMap(({ direction, bits }) => (direction === 'out' ? bits : []));
  const controls = flops.flatMap((flop, index) => controlsOf(flop, eitherOf(storage[index]), clock!));
  const lateWires = new Map([...circuit.multicycle.values()].map(({ cycles }) => [cycles, plainGate([0])]));
  return {
    circuit,
    kit,
    candidates: findCandidates(network, [...rootsOf(circuit), ...controls], {
      table: kit.table,
      isWhole: ({ inputs }) => inputs.length === 3 || kit.halfAdderPays,
      boundaryGates: (node) => boundaryGates(circuit, kit, node, lateWires),
    }),
    storage,
    flopAt: new Map(flops.map(({ output }, index) => [nodeOf(output), index])),
    port: { gate: plainGate([], inverter.nsPerPf / 2), delayNs: launchNs },
    lateWires,
    fixedRoots: [
      ...outputs.map((literal) => ({ literal, loadPf: 2 * conditions.sinkPf, setupNs })),
      ...controls.map((literal) => ({ literal, loadPf: conditions.sinkPf, setupNs: -Infinity })),
    ],
  };
}

/** A plain wire that gives back a unit's extra cycles; but a real cell where the unit has none of its own before it. */
function boundaryGates(
  { network, multicycle }: Circuit,
  kit: Kit,
  node: number,
  lateWires: Problem['lateWires'],
): Match[] {
  const { scope } = network.origins[node];
  if (network.origins[nodeOf(network.fanin(node, 0))].scope === scope) {
    return [{ gate: lateWires.get(multicycle.get(scope)!.cycles)!, pins: [0] }];
  }
  const inverting = { gate: kit.inverter, pins: [1] };
  return kit.buffer ? [inverting, { gate: kit.buffer, pins: [0] }] : [inverting];
}

function eitherOf([straight, inverted]: StorageChoice): Storage {
  return (straight ?? inverted)!;
}

/** The literal on the clock pin of a flip-flop's cell, and the one on its asynchronous pin if that is used. */
export function controlsOf({ edge, asynchronous }: Flop, { cell, control }: Storage, clock: Literal): Literal[] {
  const clockPin = clock ^ (cell.flipFlop!.edge === edge ? 0 : 1);
  return asynchronous ? [clockPin, asynchronous.condition ^ control!.active ^ 1] : [clockPin];
}
