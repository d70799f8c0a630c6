import type { Block, Write } from '../../../ir/graph.ts';
import type { Clock, Reset } from '../../../ir/interface.ts';
import { constantOf } from '../../../ir/node.ts';
import type { Machine } from '../execute/machine.ts';
import type { Circuit, Register } from './circuit.ts';
import { Linker } from './link.ts';
import { tiedTo } from './reset.ts';

/** The one block of exact timing. */
export function exactBlock(
  machine: Machine,
  { clock, registers, outputs, checks }: Circuit,
  reset: Reset | undefined,
): Block {
  const [active, inactive] = reset
    ? [reset.active, 1 - reset.active].map((level) => tiedTo(machine, reset.port, level))
    : [];
  const afterEdge = stateAfterEdge(machine, registers, clock);
  const writes = registers.map(({ variable, value: before, edge, clear, transparent }): Write => {
    // A latch that the edge opens takes a value at once, which the next change of the inputs may shut in.
    const value = transparent ? afterEdge.link(before) : before;
    // While the reset clears a register, what it would take at an edge does not matter.
    const overridden = clear && active && constantOf(active.link(clear.condition)) === 1n;
    const write = {
      variable,
      value: overridden ? inactive.link(value) : value,
      ...(edge === clock?.edge ? {} : { edge }),
    };
    return clear && constantOf(clear.condition) !== 0n
      ? { ...write, clear: { ...clear, condition: machine.logic.simplest(clear.condition) } }
      : write;
  });
  const distinct = new Map([...checks.steady, ...checks.atEdge].map((check) => [check.holds, check]));
  return { writes, checks: [...distinct.values()], exit: { kind: 'return', outputs }, repeats: 1 };
}

function stateAfterEdge(machine: Machine, registers: readonly Register[], clock: Clock | undefined): Linker {
  const { build } = machine;
  const clocked = registers.some(({ transparent }) => transparent)
    ? registers.filter(({ edge }) => edge === clock?.edge)
    : [];
  const next = clocked.map(
    ({ variable, value, clear }) =>
      [
        build.read(variable),
        clear ? build.select(clear.condition, build.constant(clear.value, value.width), value) : value,
      ] as const,
  );
  return new Linker(machine, { replacements: new Map(next) });
}
