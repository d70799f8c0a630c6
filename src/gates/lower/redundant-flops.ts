import { entryOf, range } from '../../support/collections.ts';
import { lazy } from '../../support/lazy.ts';
import type { Circuit, Flop } from '../circuit.ts';
import { FALSE, type Literal } from '../logic/network.ts';
import { CONSTANT, Copy, Simulation, type Classes, type View } from './flop-classes.ts';

/** What stands in for a flip-flop: an earlier one, or 0 if there is none, and perhaps inverted. */
export interface StandIn {
  readonly output: Literal;
  readonly inverted: 0 | 1;
}

/** The work after which the search gives up, and that of comparing one flip-flop, in nodes simulated. */
const BUDGET = 100_000_000;
const COMPARING_WORK = 16;
/** So few flip-flops are mostly a counter or a state, whose logic is copied sooner than the whole is simulated. */
const FEW_FLOPS = 12;

/**
 * The flip-flops that are constant or repeat another, by their outputs. After van Eijk: suppose that all keep their
 * initial values, and split the classes until the members of each, given the classes, have the very same logic.
 * Simulation does most of the splitting, and a copy of the logic then proves what is left.
 */
export function redundantFlops(circuit: Circuit): Map<Literal, StandIn> {
  const { flops } = circuit;
  const simulation = new Simulation(circuit);
  const copy = lazy(() => new Copy(circuit));
  let classes: Classes = flops.map(() => CONSTANT);
  // A flip-flop that is alone in its class stays so, and need not be looked at again.
  let open = range(flops.length);
  let stable = false;
  for (let work = 0; open.length > 0 && work < BUDGET; open = inCompany(open, classes)) {
    const view: View = stable || open.length <= FEW_FLOPS ? copy() : simulation;
    const workBefore = view.work;
    view.suppose(classes);
    const refined = refine(flops, open, classes, view);
    stable = open.every((index) => refined[index] === classes[index]);
    if (stable && view !== simulation) return standIns(flops, classes);
    classes = refined;
    work += view.work - workBefore + COMPARING_WORK * open.length + flops.length;
  }
  return new Map();
}

function refine(flops: readonly Flop[], open: readonly number[], classes: Classes, view: View): Classes {
  const refined = classes.slice();
  const firstsByChange = new Map<number, number[]>();
  for (const index of open) {
    const flop = flops[index];
    const former = classes[index];
    const change = view.of(flop.data ^ flop.initial);
    const control = controlOf(flop, view);
    if (former === CONSTANT && change === FALSE && control % 2 === 0) continue;
    const firsts = entryOf(firstsByChange, change, () => []);
    const first = firsts.find(
      (other) =>
        classes[other] === former && flops[other].edge === flop.edge && controlOf(flops[other], view) === control,
    );
    if (first === undefined) firsts.push(index);
    refined[index] = first ?? index;
  }
  return refined;
}

/** The asynchronous condition, and in the lowest bit whether it forces the other value than the initial one. */
function controlOf({ asynchronous, initial }: Flop, view: View): number {
  const condition = asynchronous ? view.of(asynchronous.condition) : FALSE;
  return condition === FALSE ? FALSE : 2 * condition + (asynchronous!.value ^ initial);
}

/** Those of the flip-flops that may yet be constant, repeat another, or be repeated. */
function inCompany(members: readonly number[], classes: Classes): number[] {
  const sizes = classes.map(() => 0);
  for (const index of members) if (classes[index] !== CONSTANT) sizes[classes[index]]++;
  return members.filter((index) => classes[index] === CONSTANT || sizes[classes[index]] > 1);
}

function standIns(flops: readonly Flop[], classes: Classes): Map<Literal, StandIn> {
  const found = new Map<Literal, StandIn>();
  flops.forEach((flop, index) => {
    if (classes[index] === index) return;
    const first = classes[index] === CONSTANT ? undefined : flops[classes[index]];
    found.set(flop.output, {
      output: first?.output ?? FALSE,
      inverted: flop.initial === (first?.initial ?? 0) ? 0 : 1,
    });
  });
  return found;
}
