import { Builder } from '../../src/ir/builder.ts';
import type { Node, Variable } from '../../src/ir/node.ts';
import type { Architecture, Controller, Register, Rtl, Unit } from '../../src/rtl/rtl.ts';
import { range } from '../../src/support/collections.ts';
import type { Random } from '../../src/support/random.ts';
import { RtlSimulator } from '../../src/verify/simulate/rtl.ts';
import type { Script, Step } from '../../src/verify/script.ts';
import type { Simulator } from '../../src/verify/simulate/simulator.ts';
import { satisfies } from '../../src/verify/ternary.ts';
import { portOf } from '../rtl/designs.ts';

export const ARCHITECTURES: Architecture[] = [
  { adder: 'ripple', multiplier: 'array' },
  { adder: 'carry-select', multiplier: 'array' },
  { adder: 'prefix', multiplier: 'tree' },
];

/** A design of these registers and outputs, with the inputs `clk`, `rst` and those given. */
export function clocked(inputs: readonly Node[], registers: Register[], outputs: Record<string, Node>): Rtl {
  const ports = [
    ...['clk', 'rst'].map((name) => portOf(name, 'in', 1)),
    ...inputs.flatMap((node) => (node.kind === 'input' ? portOf(node.port, 'in', node.width) : [])),
    ...Object.entries(outputs).map(([name, { width }]) => portOf(name, 'out', width)),
  ];
  return {
    source: { name: 'subject', ports, timing: 'exact' },
    ports,
    clock: { port: 'clk', edge: 'rising' },
    reset: { port: 'rst', active: 1, asynchronous: false },
    registers,
    outputs: new Map(Object.entries(outputs)),
    units: [],
  };
}

export function randomController(
  random: Random,
  signals: readonly Variable[],
  conditions: readonly Node[],
): Controller {
  const count = 1 + random.below(12);
  const target = () => random.below(count);
  return {
    encoding: random.pick(['binary', 'one-hot'] as const),
    signals: signals.map((variable) => ({ variable, registered: random.chance(0.4) })),
    states: range(count).map((index) => ({
      name: `s${index}`,
      comments: [],
      high: new Set(signals.filter(() => random.chance(0.4))),
      transitions: [
        ...range(random.below(3)).map(() => ({ when: random.pick(conditions), target: target() })),
        { target: (index + 1) % count },
      ],
    })),
  };
}

/** Registers of every kind, some with no reset, under random logic in units of every architecture, and a controller. */
export function randomDesign(random: Random): Rtl {
  const build = new Builder();
  const reset = build.input('rst', 1);
  const inputs = range(4).map((index) => build.input(`x${index}`, 1 + random.below(8)));
  const variables = range(6).map((index) => ({ name: `r${index}`, width: 1 + random.below(8) }));
  const signals = range(4).map((index) => ({ name: `c${index}`, width: 1 }));
  const pool = [...inputs, ...[...variables, ...signals].map((variable) => build.read(variable))];
  const value = (width: number): Node => {
    if (random.chance(0.12)) return build.constant(random.bits(width), width);
    const node = random.pick(pool);
    return node.width > width
      ? build.slice(node, random.below(node.width - width + 1), width)
      : build.resize(node, width, random.chance(0.5));
  };
  const choice = (width: number): Node =>
    build.select(value(1), value(width), random.chance(0.6) ? choice(width) : value(width));
  const units: Unit[] = [];
  for (const index of range(16)) {
    const [width, signed] = [1 + random.below(8), random.chance(0.5)];
    const [a, b] = [value(width), value(width)];
    const node = random.pick([
      ...[build.add(a, b), build.sub(a, b), build.mul(a, b, signed), build.div(a, b, signed), build.lt(a, b, signed)],
      ...[build.eq(a, b), build.xor(a, b), build.and(a, build.not(b)), build.or(a, b), build.shr(a, value(2), signed)],
      ...[
        choice(width),
        build.pick(
          value(3),
          range(5).map(() => value(width)),
        ),
        build.concat([a, b]),
      ],
    ]);
    if (node.operands.length === 2 && !pool.includes(node)) {
      const architecture = random.pick(ARCHITECTURES);
      units.push({ name: `unit${index}`, inputs: node.operands, outputs: [node], architecture, cycles: 1 });
    }
    pool.push(node);
  }
  const registers = variables.map((variable): Register => {
    const { width } = variable;
    const [first, second] = [value(1), value(1)];
    const enables = random.pick([[build.ones(1)], [first], [first, build.and(second, build.not(first))]]);
    const resetting = { condition: reset, value: random.bits(width), asynchronous: random.chance(0.4) };
    const hasReset = random.chance(0.8);
    return {
      variable,
      loads: hasReset
        ? enables.map((when) => ({ when, value: random.chance(0.3) ? choice(width) : value(width) }))
        : [{ when: build.bit(inputs[0], 0), value: build.resize(random.pick(inputs), width, true) }],
      reset: hasReset ? resetting : undefined,
      edge: random.chance(0.8) ? 'rising' : 'falling',
      role: 'datapath',
    };
  });
  const outputs = [...pool.slice(-8), ...range(4).map(() => value(1 + random.below(8)))];
  return {
    ...clocked(inputs, registers, Object.fromEntries(outputs.map((node, index) => [`y${index}`, node]))),
    units,
    controller: randomController(
      random,
      signals,
      range(3).map(() => value(1)),
    ),
  };
}

/**
 * What the RTL simulator gives on random inputs, from an unknown power-up. The first two cycles have every input at
 * 1, the reset included, and nothing is expected of them.
 */
export function recordedScript(rtl: Rtl, random: Random, cycles: number): Script {
  const simulator = new RtlSimulator(rtl, 'unknown');
  const [inputs, outputs] = (['in', 'out'] as const).map((side) =>
    rtl.ports.filter(({ direction }) => direction === side),
  );
  let values = new Map(inputs.map(({ name }) => [name, name === 'clk' ? 0n : 1n]));
  const steps = range(3 * cycles).map((index): Step => {
    const [number, phase] = [Math.floor(index / 3) + 1, index % 3];
    values = new Map(values).set('clk', phase === 1 ? 1n : 0n);
    if (phase === 0 && number > 2) {
      for (const { name, type } of inputs) if (name !== 'clk') values.set(name, random.bits(type.bits));
      values.set('rst', random.chance(0.05) ? 1n : 0n);
    }
    simulator.apply(values);
    const seen = number > 2 ? outputs.map(({ name }) => [name, simulator.output(name)] as const) : [];
    return {
      inputs: values,
      outputs: new Map(seen),
      stimulus: { inputs: values, reset: values.get('rst') === 1n },
      number,
    };
  });
  return { steps, length: cycles, discards: [], patienceCycles: 1 };
}

/** The first output on which the hardware departs from the script. */
export function departure(hardware: Simulator, { steps }: Script) {
  for (const { inputs, outputs, number } of steps) {
    hardware.apply(inputs);
    const wrong = [...outputs].find(([port, expected]) => !satisfies(hardware.output(port), expected));
    if (wrong) return `${wrong[0]} in cycle ${number}`;
  }
  return undefined;
}
