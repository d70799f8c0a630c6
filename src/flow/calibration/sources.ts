/** Random VHDL of the five kinds that people give to hlsc. Each is an entity named `sample`. */
import { range } from '../../support/collections.ts';
import type { Random } from '../../support/random.ts';
import { Statements, type Mix } from './statements.ts';

export interface Shape {
  readonly bits: number;
  readonly operations: number;
  readonly mix: Mix;
}

const ZERO = "(others => '0')";

function names(prefix: string, count: number): string[] {
  return range(count).map((index) => `${prefix}${index}`);
}

/** Straight-line arithmetic, with a delay line. */
export function dataflowSource(random: Random, { bits, operations, mix }: Shape): string {
  const [inputs, state] = [names('x', 1 + random.below(4)), names('d', random.below(Math.ceil(operations / 3)))];
  const outputs = names('y', 1 + random.below(3));
  const code = new Statements(random, bits, mix);
  code.startFrom([...inputs, ...state]);
  const results = code.compute(operations, outputs.length);
  return entity(bits, { inputs, outputs }, inputs, [
    ...state.map((name) => `variable ${name} : word := ${ZERO};`),
    ...code.declarations,
    'begin',
    ...code.lines,
    ...outputs.map((name, index) => `${name} <= ${results[index]};`),
    ...state.map((name, index) => `${name} := ${state[index + 1] ?? `${results[0]} + x0`};`),
  ]);
}

/** A loop whose trip count depends on the data. */
export function loopSource(random: Random, { bits, operations, mix }: Shape): string {
  const inputs = names('x', 2 + random.below(3));
  const carried = names('c', inputs.length - random.below(2));
  const code = new Statements(random, bits, mix);
  code.startFrom([...carried, ...inputs.slice(carried.length)]);
  const results = code.compute(operations, carried.length);
  return entity(bits, { inputs, outputs: ['y0', 'y1'] }, inputs, [
    `variable ${carried.join(', ')} : word;`,
    'variable trips : unsigned(5 downto 0);',
    ...code.declarations,
    'begin',
    ...carried.map((name, index) => `${name} := ${inputs[index]};`),
    'trips := unsigned(x0(5 downto 0));',
    `while trips /= 0 and ${random.pick(['c0 /= 0', "c0(c0'left) = '0'", 'c0 < x1'])} loop`,
    ...code.lines,
    ...carried.map((name, index) => `${name} := ${results[index]};`),
    'trips := trips - 1;',
    'end loop;',
    'y0 <= c0;',
    `y1 <= ${carried.at(-1)};`,
  ]);
}

/** Clocked arithmetic, with registers after every few operations. */
export function pipelineSource(random: Random, { bits, operations, mix }: Shape): string {
  const inputs = names('x', 2 + random.below(3));
  const code = new Statements(random, bits, mix);
  const stages = Math.max(1, Math.round(operations / (3 + random.below(4))));
  const registers = range(stages).map((stage) => names(`r${stage}_`, stage === stages - 1 ? 1 : 2 + random.below(2)));
  for (const [stage, loaded] of [...registers.entries()].reverse()) {
    code.startFrom(registers[stage - 1] ?? inputs);
    const results = code.compute(Math.ceil(operations / stages), loaded.length);
    const accumulates = stage === stages - 1 && mix.add;
    code.lines.push(...loaded.map((name, index) => `${name} := ${accumulates ? `${name} + ` : ''}${results[index]};`));
  }
  const held = random.chance(0.5) ? ["if flags(0) = '1' then", ...code.lines, 'end if;'] : code.lines;
  return entity(
    bits,
    { inputs, outputs: ['y0'], clocked: true },
    ['clk', 'rst'],
    [
      `variable ${registers.flat().join(', ')} : word;`,
      ...code.declarations,
      'begin',
      ...clocked(random, registers.flat().map(cleared), held),
      `y0 <= ${registers[stages - 1][0]};`,
    ],
  );
}

/** Narrow registers that are all updated alike, each from two others: many short paths, and all of them critical. */
export function lanesSource(random: Random, { bits: wide, operations, mix }: Shape): string {
  const bits = 3 + wide / 2;
  const depth = 2 + random.below(2);
  const lanes = Math.max(3, Math.round(operations / depth));
  const code = new Statements(random, bits, mix);
  code.startFrom(['a', 'b', 'x0']);
  const [result] = code.compute(depth, 1);
  const body = [
    'before := lanes;',
    `for i in 0 to ${lanes - 1} loop`,
    `a := before((i + 1) mod ${lanes});`,
    `b := before((${random.pick(['i', '2 * i + 3'])}) mod ${lanes});`,
    'if i = 0 then b := b + x1; end if;',
    ...code.lines,
    `lanes(i) := ${result};`,
    'end loop;',
  ];
  return entity(
    bits,
    { inputs: ['x0', 'x1'], outputs: ['y0'], clocked: true },
    ['clk', 'rst'],
    [
      `variable lanes, before : words(0 to ${lanes - 1});`,
      'variable a, b : word;',
      ...code.declarations,
      'begin',
      ...clocked(random, [`lanes := (others => ${ZERO});`], body),
      'y0 <= lanes(0);',
    ],
  );
}

/** A state machine with a timer, a few registers and a small memory. */
export function machineSource(random: Random, { bits, operations: states, mix }: Shape): string {
  const registers = names('r', 2 + Math.floor(states / 4));
  const addressBits = 1 + random.below(states > 8 ? 4 : 2);
  const memory = (word: string): string => `memory(to_integer(unsigned(${word}(${addressBits - 1} downto 0))))`;
  const code = new Statements(random, bits, mix);
  const flag = (): string => `flags(${random.below(8)}) = '${random.below(2)}'`;
  const test = (): string =>
    random.pick([
      flag(),
      `${flag()} ${random.pick(['and', 'or'])} ${flag()}`,
      `timer = ${random.below(200)}`,
      `${random.pick(registers)} ${random.pick(['=', '<'])} ${random.pick(['x0', String(random.below(2 ** (bits - 1)))])}`,
    ]);
  for (const state of range(states)) {
    const [target, source] = [registers[state % registers.length], registers[(state + 1) % registers.length]];
    code.lines.push(`when ${state} =>`, `if ${state < registers.length ? flag() : test()} then`);
    code.startFrom([source, random.pick([target, 'x0'])]);
    const simple = [`${target} + 1`, 'x0', memory(source), `${target}(${bits - 2} downto 0) & flags(0)`];
    const value = state < registers.length ? code.compute(1, 1)[0] : random.pick(simple);
    code.lines.push(
      `${target} := ${value};`,
      random.pick([`${memory('x0')} := ${source};`, `timer := ${ZERO};`, `marks(${random.below(bits)}) := flags(1);`]),
      `state := ${(state + 1) % states};`,
      `elsif ${test()} then`,
      `marks(${random.below(bits)}) := '${random.below(2)}';`,
      `state := ${random.below(states)};`,
      'end if;',
    );
  }
  const resets = [...[...registers, 'marks', 'timer'].map(cleared), 'state := 0;'];
  return entity(
    bits,
    { inputs: ['x0'], outputs: ['y0', 'y1'], clocked: true },
    ['clk', 'rst'],
    [
      `variable ${registers.join(', ')}, marks : word;`,
      `variable memory : words(0 to ${2 ** addressBits - 1});`,
      `variable timer : unsigned(${7 + random.below(14)} downto 0);`,
      `variable state : integer range 0 to ${states - 1};`,
      ...code.declarations,
      'begin',
      ...clocked(random, resets, ['case state is', ...code.lines, 'end case;', 'timer := timer + 1;']),
      'y0 <= r0;',
      'y1 <= marks;',
    ],
  );
}

function cleared(name: string): string {
  return `${name} := ${ZERO};`;
}

function clocked(random: Random, resets: readonly string[], body: readonly string[]): string[] {
  return random.chance(0.5)
    ? ["if rst = '1' then", ...resets, 'elsif rising_edge(clk) then', ...body, 'end if;']
    : ['if rising_edge(clk) then', "if rst = '1' then", ...resets, 'else', ...body, 'end if;', 'end if;'];
}

function entity(
  bits: number,
  ports: { inputs: readonly string[]; outputs: readonly string[]; clocked?: boolean },
  sensitivity: readonly string[],
  process: readonly string[],
): string {
  const word = `signed(${bits - 1} downto 0)`;
  return [
    'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;',
    'entity sample is port (',
    ports.clocked ? 'clk, rst : in std_logic; flags : in std_logic_vector(7 downto 0);' : '',
    `${ports.inputs.join(', ')} : in ${word}; ${ports.outputs.join(', ')} : out ${word});`,
    'end entity;',
    'architecture generated of sample is',
    `subtype word is ${word};`,
    'type words is array (natural range <>) of word;',
    `begin process (${sensitivity.join(', ')})`,
    ...process,
    'end process; end architecture;',
  ].join('\n');
}
