import { describe, expect, it } from 'vitest';
import { range } from '../../../src/support/collections.ts';
import { Random } from '../../../src/support/random.ts';
import type { Op } from '../../../src/synthesis/dataflow.ts';
import { lengthBound } from '../../../src/synthesis/schedule/bound.ts';
import { checkSchedule } from '../../../src/synthesis/schedule/check.ts';
import { loadExactScheduler } from '../../../src/synthesis/schedule/exact.ts';
import { moduloSchedule } from '../../../src/synthesis/schedule/modulo.ts';
import type { Schedule } from '../../../src/synthesis/schedule/schedule.ts';
import { shortestSchedule, type ScheduleEffort } from '../../../src/synthesis/schedule/shortest.ts';
import { operationName } from '../../../src/synthesis/units/classes.ts';
import { chainOf, dotOf, randomDot, toyProblem, TWO_UNITS } from '../toys.ts';

type Problem = ReturnType<typeof toyProblem>;

function solve({ dataflow, resources }: Problem, effort: Partial<ScheduleEffort> = {}) {
  const result = shortestSchedule(dataflow, resources, { rounds: 40, random: new Random(1), ...effort });
  expect(checkSchedule(dataflow, resources, result.schedule)).toEqual([]);
  return { ...result, length: result.schedule.lengths[0] };
}

/** Tries every start step of every operation, on one two-cycle multiplier and one adder. */
function fewestSteps(ops: readonly Op[]) {
  const ends: number[] = [];
  const busy = { mul: new Set<number>(), add: new Set<number>() };
  const fits = (index: number, length: number): boolean => {
    if (index === ops.length) return true;
    const name = operationName(ops[index].node) as 'mul' | 'add';
    const cycles = name === 'mul' ? 2 : 1;
    for (
      let step = Math.max(0, ...ops[index].inputs.map(({ from }) => ends[from.id]));
      step + cycles <= length;
      step++
    ) {
      const steps = range(cycles).map((offset) => step + offset);
      if (steps.some((taken) => busy[name].has(taken))) continue;
      ends[index] = step + cycles;
      for (const taken of steps) busy[name].add(taken);
      const found = fits(index + 1, length);
      for (const taken of steps) busy[name].delete(taken);
      if (found) return true;
    }
    return false;
  };
  return range(40).find((length) => fits(0, length))!;
}

const CHAINING = {
  units: [
    { name: 'alu', areaUm2: 1, delayNs: { add: 3 } },
    { name: 'mul', areaUm2: 1, delayNs: { mul: 14 } },
  ],
};

describe('the shortest schedule', () => {
  const problems = range(25).map((seed) =>
    toyProblem(randomDot(new Random(seed), 8, ['add', 'add', 'mul']), TWO_UNITS, 1, { mul: 1, alu: 1 }),
  );
  const optima = problems.map(({ dataflow }) => fewestSteps(dataflow.ops));

  it('equals brute force on small graphs, and its bound is never above that', () => {
    expect(problems.map((problem) => solve(problem).length)).toEqual(optima);
    problems.forEach(({ dataflow, resources }, index) =>
      expect(lengthBound(dataflow.ops, resources)).toBeLessThanOrEqual(optima[index]),
    );
  });

  it('is found and proved by the exact search from a poor start', async () => {
    const exact = await loadExactScheduler();
    const poor = { rounds: 0, noise: 50 };
    expect(problems.map((problem) => solve(problem, poor).length)).not.toEqual(optima);
    const results = problems.map((problem) => solve(problem, { ...poor, exact }));
    expect(results.map(({ length }) => length)).toEqual(optima);
    expect(results.map(({ leastCycles }) => leastCycles)).toEqual(optima);
  });

  it('chains as many operations as fit in the period', () => {
    const lengthAt = (periodNs: number) =>
      solve(toyProblem(chainOf(...Array(6).fill('add')), CHAINING, periodNs, {})).length;
    expect([3, 5, 6, 9, 18].map(lengthAt)).toEqual([6, 6, 3, 2, 1]);
  });

  it('chains behind a multicycle operation, but not into one', () => {
    expect(solve(toyProblem(chainOf('mul', 'add', 'add'), CHAINING, 10, {})).length).toBe(2);
    expect(solve(toyProblem(chainOf('add', 'mul'), CHAINING, 10, {})).length).toBe(3);
  });

  it('does not chain two shared units in both directions', () => {
    expect(solve(toyProblem(chainOf('add', 'mul', 'mul', 'add'), CHAINING, 17, { alu: 1, mul: 1 })).length).toBe(3);
  });

  it('starts an operation in every cycle on a pipelined unit', () => {
    const units = [{ name: 'mul', areaUm2: 1, delayNs: { mul: 3 }, pipelined: true }];
    expect(solve(toyProblem(dotOf(Array(5).fill('mul'), []), { units }, 1, { mul: 1 })).length).toBe(7);
  });
});

describe('a modulo schedule', () => {
  const { dataflow, resources } = toyProblem(chainOf('mul', 'add', 'mul', 'add', 'mul'), TWO_UNITS, 1, {
    mul: 1,
    alu: 1,
  });
  const at = (interval: number) =>
    moduloSchedule(dataflow, resources, interval, { rounds: 4, random: new Random(1) }).schedule;

  it('exists exactly when the units have room', () => {
    expect(at(5)).toBeUndefined();
    expect(checkSchedule(dataflow, resources, at(6)!)).toEqual([]);
  });
});

describe('the schedule checker', () => {
  const problem = toyProblem(
    dotOf(
      ['mul', 'mul', 'add'],
      [
        [0, 2],
        [1, 2],
      ],
    ),
    TWO_UNITS,
    1,
    { mul: 1, alu: 1 },
  );
  const { schedule } = solve(problem);
  const faultsAt = (steps: number[], more: Partial<Schedule> = {}) =>
    checkSchedule(problem.dataflow, problem.resources, {
      ...schedule,
      slots: schedule.slots.map((slot, id) => ({ ...slot, step: steps[id] })),
      ...more,
    }).join();

  it('catches each kind of fault', () => {
    expect(faultsAt([0, 2, 4])).toBe('');
    expect(faultsAt([0, 1, 4])).toMatch(/finds no unit/);
    expect(faultsAt([0, 2, 2])).toMatch(/starts before/);
    expect(faultsAt([0, 2, 3])).toMatch(/ends after the cycle/);
    expect(faultsAt([0, 2, 5])).toMatch(/outside its block/);
    expect(faultsAt([0, 2, 4], { pipeline: { interval: 3, writeSteps: new Map() } })).toMatch(/finds no unit/);
  });
});
