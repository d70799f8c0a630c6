import { entryOf, groupBy, range } from '../../support/collections.ts';
import { positionOf, type Span } from '../../support/source.ts';
import { listed } from '../../support/words.ts';
import type { Scheduled } from '../bind/binding.ts';
import { IDLE } from '../bind/states.ts';
import { valueName } from '../bind/storage.ts';
import type { Op } from '../dataflow.ts';
import { operationName } from '../units/classes.ts';

/** For each state, what happens in it: a sentence for each source line, and one for the variables that change. */
export function stateComments(
  { dataflow, schedule, storage }: Scheduled,
  unitNameOf: (op: Op) => string | undefined,
): string[][] {
  const { states } = storage;
  const manyFiles = new Set(dataflow.ops.flatMap(({ node }) => node.span?.file ?? [])).size > 1;
  const placeOf = (span: Span | undefined): string => {
    if (!span) return 'also';
    return `${manyFiles ? `${span.file.name.split(/[\\/]/).at(-1)} ` : ''}line ${positionOf(span).line}`;
  };

  const work = range(states.count).map(() => new Map<string, Map<string, string[]>>());
  for (const op of dataflow.ops) {
    const { step, option } = schedule.slots[op.id];
    const unit = unitNameOf(op);
    for (const cycle of range(option.cycles)) {
      const progress = option.cycles > 1 ? ` (cycle ${cycle + 1} of ${option.cycles})` : '';
      const lines = work[states.at(op.block, step + cycle)];
      const deeds = entryOf(lines, placeOf(op.node.span), () => new Map<string, string[]>());
      const units = entryOf(deeds, unit ? `${operationName(op.node)}${progress}` : 'logic', () => []);
      if (unit) units.push(unit);
    }
  }
  const loads = groupBy(storage.loads, ({ block, step }) => states.at(block, step));
  return work.map((lines, state) => {
    const stored = new Set((loads.get(state) ?? []).map(({ value }) => valueName(value)));
    return [
      ...(state === IDLE ? ['accepts a transaction'] : []),
      ...[...lines].map(([place, deeds]) => `${place}: ${[...deeds].map(describeDeed).join('; ')}`),
      ...(stored.size > 0 ? [`stores ${listed([...stored])}`] : []),
    ];
  });
}

function describeDeed([deed, units]: [string, string[]]): string {
  return units.length > 0 ? `${deed} on ${listed(units)}` : deed;
}
