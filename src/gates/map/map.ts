import type { Library } from '../../technology/library.ts';
import type { Circuit } from '../circuit.ts';
import type { GateDesign } from '../netlist.ts';
import { emitNetlist } from './emit.ts';
import { problemOf } from './problem.ts';
import type { Cover } from './search/cover.ts';
import { searchCover, type Goal } from './search/search.ts';

/** Technology mapping: the circuit in a library's cells, unsized and unbuffered. */
export function mapCircuit(name: string, circuit: Circuit, library: Library, goal: Goal<GateDesign>): GateDesign {
  const problem = problemOf(circuit, library);
  const emit = (cover: Cover): GateDesign => emitNetlist(name, problem, cover, library);
  const trial = goal.sizedPeriodNs;
  const sizedPeriodNs = trial && ((cover: Cover, bid: number) => trial(emit(cover), bid));
  return emit(searchCover(problem, { ...goal, sizedPeriodNs }));
}
