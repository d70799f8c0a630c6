import type { Builder } from '../../ir/builder.ts';
import type { Node } from '../../ir/node.ts';
import type { ControlState, Register } from '../../rtl/rtl.ts';
import { range } from '../../support/collections.ts';
import type { Scheduled } from '../bind/binding.ts';
import { IDLE } from '../bind/states.ts';
import type { Clocking } from './ports.ts';
import type { ControlTable } from './signals.ts';

export type Transitions = ControlState['transitions'];

/** What control is built with. */
export interface ControlKit {
  readonly build: Builder;
  readonly table: ControlTable;
  readonly clocking: Clocking;
  readonly start: Node;
  /** 1 in the state that accepts a transaction. */
  readonly idle: Node;
}

/** The order of the states, and the flags that make the handshake. */
export interface Sequence {
  /** By state. */
  readonly transitions: readonly Transitions[];
  readonly done: Node;
  readonly registers: readonly Register[];
}

/** One transaction at a time. `done` is a flip-flop that is set on the way back to the idle state. */
export function plainSequence(
  { dataflow, schedule, storage: { states } }: Scheduled,
  conditions: ReadonlyMap<number, Node>,
  { build, table, clocking, start }: ControlKit,
): Sequence {
  const transitions: Transitions[] = [[{ when: start, target: states.entering(0) }, { target: IDLE }]];
  dataflow.graph.blocks.forEach(({ exit }, block) => {
    for (const step of range(schedule.lengths[block])) {
      const isLast = step === schedule.lengths[block] - 1;
      let leaving: Transitions = [{ target: states.at(block, step + 1) }];
      if (isLast && exit.kind === 'jump') leaving = [{ target: states.entering(exit.target) }];
      if (isLast && exit.kind === 'branch') {
        leaving = [
          { when: conditions.get(block), target: states.entering(exit.ifTrue) },
          { target: states.entering(exit.ifFalse) },
        ];
      }
      transitions[states.at(block, step)] = leaving;
    }
  });

  let finishing = build.constant(0, 1);
  transitions.forEach(([first, second = first], state) => {
    if (state === IDLE || (first.target !== IDLE && second.target !== IDLE)) return;
    const [ifTaken, ifNot] = [first, second].map(({ target }) => build.constant(Number(target === IDLE), 1));
    const leaves = first.when ? build.select(first.when, ifTaken, ifNot) : ifTaken;
    finishing = build.or(finishing, build.and(table.signal({ name: 'last_step', high: [state] }), leaves));
  });
  const variable = { name: 'finished', width: 1 };
  const register = clocking.register(
    { variable, loads: [{ when: build.ones(1), value: finishing }], role: 'control' },
    0n,
  );
  return { transitions, done: build.read(variable), registers: [register] };
}

/** For each interval that a pipeline is deep, a flag that tells whether a transaction is in it. */
export function validFlags(build: Builder, length: number, interval: number): Node[] {
  return range(Math.floor(length / interval) + 1).map((stage) => build.read({ name: `valid_${stage}`, width: 1 }));
}

/** The states go round for as long as a transaction is in the pipeline, and the flags move on once a round. */
export function pipelineSequence(
  { schedule, storage: { states } }: Scheduled,
  valid: readonly Node[],
  { build, table, clocking, start, idle }: ControlKit,
): Sequence {
  const entering = [start, ...valid.slice(0, -1)];
  const transitions: Transitions[] = range(states.count).map((state) => [{ target: (state + 1) % states.count }]);
  transitions[IDLE] = [{ when: entering.reduce((a, b) => build.or(a, b)), ...transitions[IDLE][0] }, { target: IDLE }];
  const registers = valid.flatMap((flag, stage) =>
    flag.kind === 'read'
      ? clocking.register(
          { variable: flag.variable, loads: [{ when: idle, value: entering[stage] }], role: 'control' },
          0n,
        )
      : [],
  );
  const showing = table.signal({ name: 'output_step', high: [states.at(0, schedule.lengths[0])] });
  return { transitions, done: build.and(showing, valid[valid.length - 1]), registers };
}
