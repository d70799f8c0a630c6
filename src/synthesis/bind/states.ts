import { successorsOf } from '../../ir/graph.ts';
import { entryOf, range } from '../../support/collections.ts';
import type { Dataflow } from '../dataflow.ts';
import type { Schedule } from '../schedule/schedule.ts';

/** The state in which a transaction is accepted. Without a pipeline it is also where outputs are shown. */
export const IDLE = 0;

/** The controller's states: one for each step of each block, or with a pipeline, one for each step of the interval. */
export interface States {
  readonly count: number;
  /** Step -1 of the entry block is the acceptance of a transaction, and the step after the last shows its outputs. */
  readonly at: (block: number, step: number) => number;
  /** The state that control goes to on entering a block. */
  readonly entering: (block: number) => number;
  /** The idle state's wait for `start` is left out. */
  readonly predecessors: readonly (readonly number[])[];
}

export function statesOf({ graph: { blocks } }: Dataflow, { lengths, pipeline }: Schedule): States {
  if (pipeline) {
    const count = pipeline.interval;
    const at = (_: number, step: number): number => (step + 1) % count;
    return {
      count,
      at,
      entering: () => at(0, 0),
      predecessors: range(count).map((state) => [(state + count - 1) % count]),
    };
  }
  let count = 1;
  const firsts: number[] = [];
  for (const length of lengths) {
    firsts.push(count);
    count += length;
  }
  const at = (block: number, step: number): number =>
    step < 0 || step >= lengths[block] ? IDLE : firsts[block] + step;
  const entering = (block: number): number => {
    const { exit } = blocks[block];
    return lengths[block] === 0 && exit.kind === 'jump' ? entering(exit.target) : at(block, 0);
  };
  const sources = new Map<number, number[]>([[entering(0), [IDLE]]]);
  blocks.forEach((block, index) => {
    for (const step of range(lengths[index])) {
      const leaves = step === lengths[index] - 1 && block.exit.kind !== 'return';
      for (const next of leaves ? successorsOf(block).map(entering) : [at(index, step + 1)]) {
        entryOf(sources, next, () => []).push(at(index, step));
      }
    }
  });
  return { count, at, entering, predecessors: range(count).map((state) => sources.get(state) ?? []) };
}
