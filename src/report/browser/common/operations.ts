import { counted } from '../../../support/words.ts';
import type { Operation, TimedBlock } from '../../timetable/timetable.ts';
import type { Choice } from './focus.ts';
import { dotted } from './format.ts';

export function stepsText(first: number, last: number): string {
  return first === last ? `step ${first}` : `steps ${first}–${last}`;
}

export function whenText({ slot }: Operation): string | undefined {
  return slot && stepsText(slot.step, slot.step + slot.cycles - 1);
}

export function describeOperation(operation: Operation): string {
  const { kind, label, name, bits, unit, place } = operation;
  return dotted(label.includes(' ') ? label : kind, name, counted(bits, 'bit'), unit, whenText(operation), place);
}

export function operationChoice(operations: readonly Operation[], index: number): Choice {
  const operation = operations[index];
  return { title: dotted(`${operation.kind} n${index}`, whenText(operation)), kind: 'operations', operations: [index] };
}

/** How often a loop's block counts towards the cycles, which for a loop that depends on data is an assumption. */
export function describeLoop({ repeats, inLoop }: TimedBlock): string | undefined {
  return inLoop ? `loop, counted ${repeats === 1 ? 'once' : `${repeats} times`}` : undefined;
}
