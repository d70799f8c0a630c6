import type { Reset } from '../../../ir/interface.ts';
import { constantOf, reachableFrom, type Node } from '../../../ir/node.ts';
import { piecesOf } from '../../../ir/pieces.ts';
import { minBy, sumBy } from '../../../support/collections.ts';
import type { Machine } from '../execute/machine.ts';
import type { Circuit, Register } from './circuit.ts';
import type { Network } from './elaborate.ts';
import { Linker } from './link.ts';

const RESET_NAME = /rst(?<!first|burst|worst)|(?<!p)reset|(^|_)n?(res|por|raz)(_?[nb])?(_|$)|presetn/i;
const CLEAR_NAME = /clr|clear|init/i;
const ACTIVE_LOW_NAME = /^n|[_t][nbl](_i|_in)?$/i;
/** Registers that a reset passes through before it is followed no further. */
const SYNCHRONISER_STAGES = 4;

export function tiedTo(
  machine: Machine,
  port: string,
  level: number,
  more: Iterable<readonly [Node, Node]> = [],
): Linker {
  const { build } = machine;
  return new Linker(machine, { replacements: new Map([[build.input(port, 1), build.constant(level, 1)], ...more]) });
}

/** The register's next value under a linker that has tied the reset. */
export function valueUnder({ build }: Machine, linker: Linker, { value, clear }: Register): Node {
  const cleared = clear && constantOf(linker.link(clear.condition)) === 1n;
  return cleared ? build.constant(clear.value, value.width) : linker.link(value);
}

/**
 * The source's reset: an input that clears registers asynchronously, or else one that forces registers to constants
 * and is named like a reset. A `clear` or an `init` counts only if it reaches every register.
 */
export function findReset({ machine, ports }: Network, { registers, clock }: Circuit): Reset | undefined {
  const clearing = new Set(
    reachableFrom(registers.flatMap(({ clear }) => clear?.condition ?? [])).flatMap((node) =>
      node.kind === 'input' ? [node.port] : [],
    ),
  );
  const total = sumBy(registers, ({ variable }) => variable.width);
  const inputs = ports
    .map(({ port }) => port)
    .filter(({ name, direction, type }) => direction === 'in' && type.bits === 1 && name !== clock?.port);
  const candidates = inputs.flatMap(({ name: port }) => {
    const named = RESET_NAME.test(port);
    if (!named && !clearing.has(port) && !CLEAR_NAME.test(port)) return [];
    return ([0, 1] as const).flatMap((active) => {
      const linker = tiedTo(machine, port, active);
      const asynchronous = registers.some(
        ({ clear }) => clear && clear.condition.kind !== 'constant' && constantOf(linker.link(clear.condition)) === 1n,
      );
      const stages = named || asynchronous ? SYNCHRONISER_STAGES : 1;
      const forced = forcedBits(machine, registers, port, active, stages);
      const counts =
        asynchronous ||
        (named
          ? forced > 0 && forced >= forcedBits(machine, registers, port, 1 - active, stages)
          : forced === total && CLEAR_NAME.test(port));
      const rank =
        (Number(named) * 2 + Number(asynchronous)) * (total + 1) +
        forced +
        Number(ACTIVE_LOW_NAME.test(port) === (active === 0)) / 2;
      return counts && forced > 0 ? [{ reset: { port, active, asynchronous }, rank }] : [];
    });
  });
  return minBy(candidates, ({ rank }) => -rank)?.reset;
}

/** The register bits that become constants while an input is held at a level for `stages` cycles. */
function forcedBits(
  machine: Machine,
  registers: readonly Register[],
  port: string,
  level: number,
  stages: number,
): number {
  let values: Node[] = [];
  let known: (readonly [Node, Node])[] = [];
  for (let stage = 0; stage < stages; stage++) {
    const linker = tiedTo(machine, port, level, known);
    values = registers.map((register) => valueUnder(machine, linker, register));
    const constants = registers.flatMap(({ variable }, index) =>
      values[index].kind === 'constant' ? [[machine.build.read(variable), values[index]] as const] : [],
    );
    if (constants.length === known.length || constants.length === registers.length) break;
    known = constants;
  }
  return sumBy(
    values,
    (value) => value.width - sumBy(piecesOf(value), ({ base, width }) => (base.kind === 'constant' ? 0 : width)),
  );
}
