import type { Reset } from '../../../ir/interface.ts';
import { constantOf, type Node, type Variable } from '../../../ir/node.ts';
import { range } from '../../../support/collections.ts';
import { sourceName } from '../execute/cell.ts';
import type { Machine } from '../execute/machine.ts';
import { unsupported } from '../semantics/problems.ts';
import type { Transaction } from './blocks.ts';
import type { Circuit, Register } from './circuit.ts';
import { Linker } from './link.ts';

import { tiedTo, valueUnder } from './reset.ts';

/** Rounds in which one register's clear can set off another's. */
const CLEAR_ROUNDS = 3;

/** A clocked design under free timing: a clock edge with the reset inactive, then the outputs with the inputs held. */
export function fold(
  machine: Machine,
  { registers, outputs, checks, clock }: Circuit,
  reset: Reset | undefined,
): Transaction {
  const { build } = machine;
  const stray = registers.find(({ edge }) => edge !== clock?.edge);
  if (stray) {
    unsupported('free timing for a design that uses both clock edges is', stray.variable.span, 'use --timing exact');
  }
  const given = (state: readonly Node[]): Linker => {
    const replacements = registers.map(({ variable }, index) => [build.read(variable), state[index]] as const);
    return reset
      ? tiedTo(machine, reset.port, 1 - reset.active, replacements)
      : new Linker(machine, { replacements: new Map(replacements) });
  };
  const settled = (start: readonly Node[]): readonly Node[] =>
    range(CLEAR_ROUNDS).reduce((state) => {
      const linker = given(state);
      return registers.map(({ clear }, index) =>
        clear
          ? build.select(linker.link(clear.condition), build.constant(clear.value, state[index].width), state[index])
          : state[index],
      );
    }, start);

  const variables = resetValues(machine, registers, reset).map((initial, index): Variable => ({
    ...registers[index].variable,
    initial,
  }));
  const before = given(settled(variables.map((variable) => build.read(variable))));
  const next = settled(registers.map(({ value }) => before.link(value)));
  const after = given(next);
  const ends = new Map(variables.map((variable, index) => [variable, index]));
  return {
    outputs: after.linkAll(outputs),
    checks: [...before.linkChecks([...checks.steady, ...checks.atEdge]), ...after.linkChecks(checks.steady)],
    nextState: (variable) => {
      const index = ends.get(variable)!;
      return registers[index].transparent ? after.link(registers[index].value) : next[index];
    },
  };
}

/** The bits that the reset forces, and the initial values of the rest. */
function resetValues(machine: Machine, registers: readonly Register[], reset: Reset | undefined): bigint[] {
  const { build } = machine;
  if (!reset) return registers.map(({ variable }) => variable.initial!);
  const [active, inactive] = [reset.active, 1 - reset.active].map((level) => tiedTo(machine, reset.port, level));
  const cleared = registers.flatMap((register) => {
    const isCleared = register.clear && constantOf(active.link(register.clear.condition)) === 1n;
    return isCleared ? [[build.read(register.variable), valueUnder(machine, active, register)] as const] : [];
  });
  const during = tiedTo(machine, reset.port, reset.active, cleared);
  return registers.map((register) => {
    const { variable, clear } = register;
    const value =
      clear && constantOf(during.link(clear.condition)) === 1n
        ? build.constant(clear.value, variable.width)
        : active.link(register.value);
    const usual = inactive.link(register.value);
    return range(variable.width).reduce((all, index) => {
      const bit = build.bit(value, index);
      const loaded =
        bit.kind !== 'constant' &&
        bit !== build.bit(usual, index) &&
        (bit.kind === 'slice' ? bit.operands[0] : bit).kind === 'input';
      if (loaded) {
        unsupported(
          `free timing for a reset that loads ${sourceName(variable)} from an input is`,
          variable.span,
          'reset it to a constant, or use --timing exact',
        );
      }
      return all | ((constantOf(bit) ?? (variable.initial! >> BigInt(index)) & 1n) << BigInt(index));
    }, 0n);
  });
}
