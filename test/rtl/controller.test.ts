import { describe, expect, it } from 'vitest';
import { Builder } from '../../src/ir/builder.ts';
import { withControllerLogic } from '../../src/rtl/controller.ts';
import { logicOf } from '../../src/rtl/logic.ts';
import type { Rtl } from '../../src/rtl/rtl.ts';
import { minimizeCover } from '../../src/rtl/two-level.ts';
import { range } from '../../src/support/collections.ts';
import { Random } from '../../src/support/random.ts';
import { RtlSimulator } from '../../src/verify/simulate/rtl.ts';
import { clocked, departure, randomController, recordedScript } from '../gates/designs.ts';
import { accumulator } from './designs.ts';

/** A controller whose signals are the outputs, some of them free in some states. */
function bareController(random: Random): Rtl {
  const build = new Builder();
  const conditions = range(3).map((index) => build.input(`x${index}`, 1));
  const signals = range(6).map((index) => ({ name: `c${index}`, width: 1 }));
  const controller = randomController(random, signals, conditions);
  const { states } = controller;
  const partlyFree = controller.signals.map((signal) => ({
    ...signal,
    needed: new Set(range(states.length).filter((at) => states[at].high.has(signal.variable) || random.chance(0.6))),
  }));
  return {
    ...clocked(conditions, [], Object.fromEntries(signals.map((signal) => [signal.name, build.read(signal)]))),
    clock: { port: 'clk', edge: random.pick(['rising', 'falling'] as const) },
    reset: { port: 'rst', active: 1, asynchronous: random.chance(0.5) },
    controller: { ...controller, signals: partlyFree },
  };
}

describe('withControllerLogic', () => {
  it('does what the table does', () => {
    const faults = range(100).flatMap((seed) => {
      const random = new Random(seed);
      const rtl = bareController(random);
      return departure(new RtlSimulator(withControllerLogic(rtl), 'unknown'), recordedScript(rtl, random, 50)) ?? [];
    });
    expect(faults).toEqual([]);
  });

  it('takes registered signals straight from flip-flops, and keeps the units on the new nodes', () => {
    const rtl = withControllerLogic(accumulator('binary').rtl);
    expect(rtl.controller).toBeUndefined();
    expect(rtl.outputs.get('ready')).toMatchObject({ kind: 'read', variable: { name: 'ready' } });
    expect(rtl.registers.map(({ variable }) => variable.name)).toEqual(['a', 'b', 'total', 'state', 'ready', 'add']);
    expect(logicOf(rtl)).toEqual(expect.arrayContaining([...rtl.units[0].inputs, ...rtl.units[0].outputs]));
  });
});

describe('minimizeCover', () => {
  it('is right wherever the function is cared for', () => {
    const random = new Random(1);
    for (const variables of range(60).map((round) => round % 7)) {
      const [values, care] = [random.bits(2 ** variables), random.bits(2 ** variables)];
      const { cubes, inverted } = minimizeCover(values & care, ~values & care, variables);
      const table = range(2 ** variables).reduce((bits, input) => {
        const hit = cubes.some((cube) =>
          cube.every(({ variable, value }) => Boolean((input >> variable) & 1) === value),
        );
        return hit === inverted ? bits : bits | (1n << BigInt(input));
      }, 0n);
      expect(table & care).toBe(values & care);
    }
  });

  it('spends its don’t-cares on fewer literals', () => {
    expect(minimizeCover(0b1000_0000n, 0b0000_0011n, 3).cubes.flat()).toHaveLength(1);
  });
});
