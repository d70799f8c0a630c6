import type { Block, Write } from '../../../ir/graph.ts';
import type { Reset } from '../../../ir/interface.ts';
import { constantOf } from '../../../ir/node.ts';
import type { Machine } from '../execute/machine.ts';
import type { Circuit } from './circuit.ts';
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
  const writes = registers.map(({ variable, value, edge, clear }): Write => {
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
