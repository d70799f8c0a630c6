import type { Block, Write } from '../../../ir/graph.ts';
import type { Clock, Reset } from '../../../ir/interface.ts';
import { constantOf } from '../../../ir/node.ts';
import type { Machine } from '../execute/machine.ts';
import { unlessCleared, type Circuit, type Register } from './circuit.ts';
import { Linker } from './link.ts';
import { isCleared, tiedTo } from './reset.ts';

/** The one block of exact timing. */
export function exactBlock(machine: Machine, circuit: Circuit, reset: Reset | undefined): Block {
  const { clock, registers, outputs, checks } = circuit;
  const [active, inactive] = reset
    ? [reset.active, 1 - reset.active].map((level) => tiedTo(machine, reset.port, level))
    : [];
  const afterEdge = stateAfterEdge(machine, registers, clock);
  const writes = registers.map((register): Write => {
    const { variable, edge, clear, transparent } = register;
    let { value } = register;
    // A latch that the edge opens takes a value at once, which the next change of the inputs may shut in.
    if (transparent) value = afterEdge.link(value);
    // While the reset clears a register, what it would take at an edge does not matter.
    if (active && isCleared(register, active)) value = inactive.link(value);
    const write: Write = edge === clock?.edge ? { variable, value } : { variable, value, edge };
    if (!clear || constantOf(clear.condition) === 0n) return write;
    return { ...write, clear: { ...clear, condition: machine.logic.simplest(clear.condition) } };
  });
  const distinct = new Map([...checks.steady, ...checks.atEdge].map((check) => [check.holds, check]));
  return { writes, checks: [...distinct.values()], exit: { kind: 'return', outputs }, repeats: 1 };
}

function stateAfterEdge(machine: Machine, registers: readonly Register[], clock: Clock | undefined): Linker {
  const { build } = machine;
  const clocked = registers.filter(({ edge }) => edge === clock?.edge);
  const next = clocked.map(
    (register) => [build.read(register.variable), unlessCleared(build, register, register.value)] as const,
  );
  return new Linker(machine, { replacements: new Map(next) });
}
