import type { Implementation } from '../../flow/high-level/synthesis.ts';
import { isFree } from '../../rtl/rtl.ts';
import { range } from '../../support/collections.ts';
import { IDLE } from '../../synthesis/bind/states.ts';
import { conditionText } from '../timetable/labels.ts';
import type { PlaceOf } from '../timetable/source-lines.ts';
import type { Machine } from './report-data.ts';

const MOST_TABLE_ENTRIES = 20_000;

/** The controller's table, whether it became a state machine or microcode. A single state needs no controller. */
export function machineOf({ rtl, bound }: Implementation, placeOf: PlaceOf): Machine | undefined {
  if (!bound || bound.controller.states.length < 2) return undefined;
  const { dataflow, schedule, storage } = bound.scheduled;
  const { states, signals } = bound.controller;

  const operations = states.map(() => new Set<number>());
  for (const { id, block } of dataflow.ops) {
    const { step, option } = schedule.slots[id];
    for (const cycle of range(option.cycles)) operations[storage.states.at(block, step + cycle)].add(id);
  }
  const conditions = new Map([[IDLE, schedule.pipeline ? 'start or busy' : 'start']]);
  dataflow.graph.blocks.forEach(({ exit }, block) => {
    if (exit.kind !== 'branch' || schedule.lengths[block] === 0) return;
    const text = conditionText(exit.condition) ?? `test at ${placeOf(exit.condition.span) ?? 'the end'}`;
    conditions.set(storage.states.at(block, schedule.lengths[block] - 1), text);
  });

  const drawn = states.length * signals.length <= MOST_TABLE_ENTRIES;
  return {
    style: rtl.controller?.encoding ?? 'microcode',
    signals: signals.map(({ variable }) => variable.name),
    states: states.map(({ name, comments, transitions, high }, state) => ({
      name,
      comments,
      operations: [...operations[state]],
      transitions: transitions.map(({ target, when }) => ({ target, when: when && conditions.get(state) })),
      word: drawn
        ? signals.map((signal) => (high.has(signal.variable) ? '1' : isFree(signal, state) ? '-' : '0')).join('')
        : undefined,
    })),
  };
}
