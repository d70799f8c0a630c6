import type { Builder } from '../../../ir/builder.ts';
import type { Reset } from '../../../ir/interface.ts';
import { constantOf, type Node, type Variable } from '../../../ir/node.ts';
import { signalPiecesOf } from '../../../ir/pieces.ts';
import { range } from '../../../support/collections.ts';
import { sourceName } from '../execute/cell.ts';
import type { Machine } from '../execute/machine.ts';
import { unsupported } from '../semantics/problems.ts';
import type { Transaction } from './blocks.ts';
import { unlessCleared, type Circuit, type Register } from './circuit.ts';
import { Linker } from './link.ts';
import { isCleared, tiedTo } from './reset.ts';

/** Rounds in which one register's clear can set off another's. */
const CLEAR_ROUNDS = 3;

/** A clocked design under free timing: a clock edge with the reset inactive, then the outputs with the inputs held. */
export function fold(machine: Machine, circuit: Circuit, reset: Reset | undefined): Transaction {
  const { build } = machine;
  const { registers, outputs, checks, clock } = circuit;
  const stray = registers.find(({ edge }) => edge !== clock?.edge)?.variable;
  if (stray) unsupported('free timing for a design that uses both clock edges is', stray.span, 'use --timing exact');
  const given = (state: readonly Node[]): Linker => {
    const replacements = registers.map(({ variable }, index) => [build.read(variable), state[index]] as const);
    if (reset) return tiedTo(machine, reset.port, 1 - reset.active, replacements);
    return new Linker(machine, { replacements: new Map(replacements) });
  };
  const afterClears = (start: readonly Node[]): readonly Node[] => {
    let state = start;
    for (let round = 0; round < CLEAR_ROUNDS; round++) {
      const linker = given(state);
      state = state.map((value, index) => unlessCleared(build, registers[index], value, linker));
    }
    return state;
  };

  const initials = resetValues(machine, registers, reset);
  const variables = registers.map(({ variable }, index): Variable => ({ ...variable, initial: initials[index] }));
  const before = given(afterClears(variables.map((variable) => build.read(variable))));
  const next = afterClears(registers.map(({ value }) => before.link(value)));
  const after = given(next);
  const ends = new Map(
    registers.map(({ transparent, value }, index) => [variables[index], transparent ? after.link(value) : next[index]]),
  );
  return {
    outputs: after.linkAll(outputs),
    checks: [...before.linkChecks([...checks.steady, ...checks.atEdge]), ...after.linkChecks(checks.steady)],
    nextState: (variable) => ends.get(variable)!,
  };
}

/** The bits that the reset forces, and the initial values of the rest. */
function resetValues(machine: Machine, registers: readonly Register[], reset: Reset | undefined): bigint[] {
  const { build } = machine;
  if (!reset) return registers.map(({ variable }) => variable.initial!);
  const [active, inactive] = [reset.active, 1 - reset.active].map((level) => tiedTo(machine, reset.port, level));
  // A reset synchroniser is cleared at once, and clears other registers in its turn.
  const cleared = registers.filter((register) => isCleared(register, active));
  const known = cleared.map(
    ({ variable, clear }) => [build.read(variable), build.constant(clear!.value, variable.width)] as const,
  );
  const during = tiedTo(machine, reset.port, reset.active, known);
  return registers.map((register) => {
    if (isCleared(register, during)) return register.clear!.value;
    return forcedValue(build, register.variable, active.link(register.value), inactive.link(register.value), reset);
  });
}

/** `inReset` and `usual` are the register's next value with the reset active and inactive. */
function forcedValue(build: Builder, variable: Variable, inReset: Node, usual: Node, reset: Reset): bigint {
  let value = variable.initial!;
  for (const { base, at, width } of signalPiecesOf(inReset)) {
    if (base.kind !== 'input' || build.slice(inReset, at, width) === build.slice(usual, at, width)) continue;
    const what = `free timing for a reset that loads ${sourceName(variable)} from an input is`;
    unsupported(what, variable.span, 'reset it to a constant, or use --timing exact');
  }
  for (const index of range(variable.width)) {
    const bit = constantOf(build.bit(inReset, index));
    // An asynchronous reset needs no clock edge, so a constant that every edge assigns is not its doing.
    const isUntouched = reset.asynchronous && bit === constantOf(build.bit(usual, index));
    if (bit !== undefined && !isUntouched) value = (value & ~(1n << BigInt(index))) | (bit << BigInt(index));
  }
  return value;
}
