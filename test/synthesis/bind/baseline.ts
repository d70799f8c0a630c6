import { Bitset } from '../../../src/support/bitset.ts';
import { swappedAtFirst, type Binding, type Scheduled } from '../../../src/synthesis/bind/binding.ts';

/** The textbook binding: each operation on the first free unit, as the scheduler leaves it, and left-edge registers. */
export function leftEdgeBinding({ dataflow, schedule, storage }: Scheduled): Binding {
  const registers: Bitset[] = [];
  const registerOf: number[] = [];
  for (const { id, slots } of storage.values.toSorted((a, b) => a.slots.members()[0] - b.slots.members()[0])) {
    registerOf[id] = registers.findIndex((taken) => !taken.intersects(slots));
    if (registerOf[id] < 0) registerOf[id] = registers.push(new Bitset(slots.capacity)) - 1;
    registers[registerOf[id]].toggle(slots);
  }
  return { unitOf: schedule.slots.map(({ unit }) => unit), swapped: dataflow.ops.map(swappedAtFirst), registerOf };
}
