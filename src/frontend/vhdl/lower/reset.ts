import type { Reset } from '../../../ir/interface.ts';
import { constantOf, reachableFrom, type Node } from '../../../ir/node.ts';
import { signalPiecesOf } from '../../../ir/pieces.ts';
import { minBy, sumBy } from '../../../support/collections.ts';
import type { Machine } from '../execute/machine.ts';
import type { Circuit, Register } from './circuit.ts';
import type { Network } from './elaborate.ts';
import { Linker } from './link.ts';

export const RESET_NAME = /rst(?<!first|burst|worst)|(?<!p)reset|(^|_)n?(res|por|raz)(_?[nb])?(_|$)|presetn/i;
const CLEAR_NAME = /clr|clear|init/i;
const ACTIVE_LOW_NAME = /^n|[_t][nbl](_i|_in)?$/i;
/** Registers that a reset passes through before it is followed no further. */
const SYNCHRONISER_STAGES = 4;

/** What holding an input at one level does to the registers. */
interface Effect {
  readonly reset: Reset;
  /** Bits that become constants. */
  readonly forced: number;
  /** Those, and the bits that keep their values. */
  readonly still: number;
}

export function tiedTo(
  machine: Machine,
  port: string,
  level: number,
  more: Iterable<readonly [Node, Node]> = [],
): Linker {
  const { build } = machine;
  return new Linker(machine, { replacements: new Map([[build.input(port, 1), build.constant(level, 1)], ...more]) });
}

export function isCleared({ clear }: Register, tied: Linker): boolean {
  return clear !== undefined && constantOf(tied.link(clear.condition)) === 1n;
}

/** The register's next value under a linker that has tied the reset. */
function valueUnder({ build }: Machine, register: Register, tied: Linker): Node {
  const { clear, value } = register;
  return isCleared(register, tied) ? build.constant(clear!.value, value.width) : tied.link(value);
}

/**
 * The source's reset: an input that clears asynchronously, or else one that is named like a reset and stills the
 * registers. A `clear` or an `init` counts only if it forces every register. Of several, the better name wins.
 */
export function findReset({ machine, ports }: Network, circuit: Circuit): Reset | undefined {
  const total = sumBy(circuit.registers, ({ variable }) => variable.width);
  const clearing = new Set(reachableFrom(circuit.clears).flatMap((node) => (node.kind === 'input' ? [node.port] : [])));
  const counts = ({ reset: { port, asynchronous }, forced, still }: Effect): boolean => {
    if (asynchronous) return true;
    if (RESET_NAME.test(port)) return forced > 0 || (total > 0 && still === total);
    return CLEAR_NAME.test(port) && total > 0 && forced === total;
  };
  const rank = ({ reset: { port, active, asynchronous }, still }: Effect): number => {
    const kind = 2 * Number(RESET_NAME.test(port)) + Number(asynchronous);
    return 2 * (kind * (total + 1) + still) + Number(ACTIVE_LOW_NAME.test(port) === (active === 0));
  };
  const effects = ports
    .map(({ port }) => port)
    .filter(({ name, direction, type }) => direction === 'in' && type.bits === 1 && name !== circuit.clock?.port)
    .filter(({ name }) => clearing.has(name) || RESET_NAME.test(name) || CLEAR_NAME.test(name))
    .map(({ name }) => [effectOf(machine, circuit, name, 0), effectOf(machine, circuit, name, 1)]);
  const used = effects.filter(
    ([low, high]) =>
      low.forced !== high.forced || low.still !== high.still || low.reset.asynchronous || high.reset.asynchronous,
  );
  return minBy(used.flat().filter(counts), (effect) => -rank(effect))?.reset;
}

function effectOf(machine: Machine, { registers, clears }: Circuit, port: string, active: 0 | 1): Effect {
  const { build } = machine;
  let tied = tiedTo(machine, port, active);
  const asynchronous = clears.some(
    (condition) => condition.kind !== 'constant' && constantOf(tied.link(condition)) === 1n,
  );
  const reads = registers.map(({ variable }) => build.read(variable));
  let values = registers.map((register) => valueUnder(machine, register, tied));
  const stages = asynchronous || RESET_NAME.test(port) ? SYNCHRONISER_STAGES : 1;
  for (let stage = 1, known = 0; stage < stages; stage++) {
    const constants = values.flatMap((value, index) =>
      value.kind === 'constant' ? [[reads[index], value] as const] : [],
    );
    if (constants.length === known || constants.length === registers.length) break;
    known = constants.length;
    tied = tiedTo(machine, port, active, constants);
    values = registers.map((register) => valueUnder(machine, register, tied));
  }
  const forced = sumBy(values, (value) => value.width - sumBy(signalPiecesOf(value), ({ width }) => width));
  const kept = sumBy(values.keys(), (index) => (values[index] === reads[index] ? reads[index].width : 0));
  return { reset: { port, active, asynchronous }, forced, still: forced + kept };
}
