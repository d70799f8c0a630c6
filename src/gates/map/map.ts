import type { Library } from '../../technology/library.ts';
import type { Circuit } from '../circuit.ts';
import { emitNetlist, type Mapped } from './emit.ts';
import { problemOf } from './problem.ts';
import { searchCover, type Goal } from './search.ts';

/** Technology mapping: the circuit in a library's cells, unsized and unbuffered. */
export function mapCircuit(name: string, circuit: Circuit, library: Library, goal: Goal): Mapped {
  const problem = problemOf(circuit, library, goal.periodNs);
  return emitNetlist(name, problem, searchCover(problem, goal), library);
}
