import type { Library } from '../../technology/library.ts';
import type { Circuit } from '../circuit.ts';
import { emitNetlist, type Mapped } from './emit.ts';
import { problemOf } from './problem.ts';
import type { Cover } from './search/cover.ts';
import { searchCover, type Goal } from './search/search.ts';

/** Technology mapping: the circuit in a library's cells, unsized and unbuffered. */
export function mapCircuit(name: string, circuit: Circuit, library: Library, goal: Goal<Mapped>): Mapped {
  const problem = problemOf(circuit, library);
  const emit = (cover: Cover): Mapped => emitNetlist(name, problem, cover, library);
  const { sizedPeriodNs } = goal;
  return emit(
    searchCover(problem, {
      ...goal,
      sizedPeriodNs: sizedPeriodNs && ((cover, bid) => sizedPeriodNs(emit(cover), bid)),
    }),
  );
}
