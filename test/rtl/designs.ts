import { Builder } from '../../src/ir/builder.ts';
import type { Graph } from '../../src/ir/graph.ts';
import type { DataType, Port } from '../../src/ir/interface.ts';
import type { Node, Variable } from '../../src/ir/node.ts';
import type { Controller, ControlState, Rtl } from '../../src/rtl/rtl.ts';
import { Random } from '../../src/support/random.ts';
import { writeScript } from '../../src/verify/script.ts';
import { randomStimuli } from '../../src/verify/stimulus.ts';

// Designs put together by hand, so that the writers and the simulators are tested without the rest of the flow.

export const LOGIC: DataType = {
  kind: 'logic',
  mark: 'ieee.std_logic_1164.std_ulogic',
  declaration: 'ieee.std_logic_1164.std_logic',
  bits: 1,
};

const INTEGER = 'std.standard.integer';
const INDEX: DataType = {
  kind: 'integer',
  mark: INTEGER,
  declaration: INTEGER,
  bits: 31,
  low: 0n,
  high: 2n ** 31n - 1n,
};

export function portOf(name: string, direction: Port['direction'], bits: number): Port {
  const mark = 'ieee.numeric_std.unsigned';
  const dimensions = [{ left: bits - 1, right: 0, index: INDEX }];
  const declaration = `${mark}(${bits - 1} downto 0)`;
  const type: DataType = bits === 1 ? LOGIC : { kind: 'array', mark, declaration, bits, dimensions, element: LOGIC };
  return { name, direction, type, signed: false };
}

export interface Design {
  readonly source: Graph;
  readonly rtl: Rtl;
  readonly periodNs: number;
}

export function combinational(
  inputs: readonly Port[],
  outputs: ReadonlyMap<string, Node>,
  name = 'logic_only',
): Design {
  const ports = [...inputs, ...[...outputs].map(([port, node]) => portOf(port, 'out', node.width))];
  const source: Graph = {
    interface: { name, ports, timing: 'exact' },
    blocks: [{ writes: [], checks: [], exit: { kind: 'return', outputs }, repeats: 1 }],
  };
  return { source, rtl: { source: source.interface, ports, registers: [], outputs, units: [] }, periodNs: 10 };
}

export function scriptFor({ source, rtl }: Design, count: number) {
  const rows = randomStimuli(source.interface, new Random(1), rtl.reset ? 0.05 : 0);
  return writeScript(source, rtl, { kind: 'drawn', rows, count, restarts: false });
}

/** `total := total + a * b`, on a multiplier of two cycles. Its states are idle, two to multiply, and done. */
export function accumulator(encoding: Controller['encoding'] = 'binary', asynchronous = false): Design {
  const build = new Builder();
  const [a, b] = ['a', 'b'].map((name) => build.input(name, 8));
  const sum = { name: 'total', width: 16, initial: 0n };
  const result = build.add(build.read(sum), build.mul(a, b, false));
  const ports = [portOf('a', 'in', 8), portOf('b', 'in', 8), portOf('total', 'out', 16)];
  const exit = { kind: 'return', outputs: new Map([['total', result]]) } as const;
  const source: Graph = {
    interface: { name: 'accumulator', ports, timing: 'free' },
    blocks: [{ writes: [{ variable: sum, value: result }], checks: [], exit, repeats: 1 }],
  };

  const [left, right, total] = [8, 8, 16].map((width, index) => ({ name: ['a', 'b', 'total'][index], width }));
  const [ready, done, take, add] = ['ready', 'done', 'take', 'add'].map((name) => ({ name, width: 1 }));
  const product = build.mul(build.read(left), build.read(right), false);
  const state = (name: string, high: Variable[], transitions: ControlState['transitions']): ControlState => ({
    name,
    comments: [`synthesis translate_off */ in ${name}\u2028`],
    high: new Set(high),
    transitions,
  });
  const datapath = { edge: 'rising', role: 'datapath' } as const;
  const rtl: Rtl = {
    source: source.interface,
    ports: [
      ...['clk', 'rst', 'start'].map((name) => portOf(name, 'in', 1)),
      ...['ready', 'done'].map((name) => portOf(name, 'out', 1)),
      ...ports,
    ],
    clock: { port: 'clk', edge: 'rising' },
    reset: { port: 'rst', active: asynchronous ? 0 : 1, asynchronous },
    handshake: { start: 'start', ready: 'ready', done: 'done' },
    registers: [
      { ...datapath, variable: left, loads: [{ when: build.read(take), value: a }] },
      { ...datapath, variable: right, loads: [{ when: build.read(take), value: b }] },
      {
        ...datapath,
        variable: total,
        loads: [{ when: build.read(add), value: build.add(build.read(total), product) }],
        reset: {
          condition: asynchronous ? build.not(build.input('rst', 1)) : build.input('rst', 1),
          value: 0n,
          asynchronous,
        },
      },
    ],
    outputs: new Map([ready, done, total].map((variable) => [variable.name, build.read(variable)])),
    units: [
      {
        name: 'mul0',
        inputs: product.operands,
        outputs: [product],
        architecture: { adder: 'ripple', multiplier: 'array' },
        cycles: 2,
      },
    ],
    controller: {
      encoding,
      signals: [ready, done, take, add].map((variable) => ({
        variable,
        needed: variable === take ? new Set([0, 1, 2]) : undefined,
        registered: variable === ready || variable === add,
      })),
      states: [
        state('idle', [ready, take], [{ when: build.input('start', 1), target: 1 }, { target: 0 }]),
        state('wait', [], [{ target: 2 }]),
        state('add', [add], [{ target: 3 }]),
        state('done', [done], [{ target: 0 }]),
      ],
    },
  };
  return { source, rtl, periodNs: 10 };
}

/** The design with one state of its controller changed. */
export function withState(design: Design, index: number, change: Partial<ControlState>): Design {
  const controller = design.rtl.controller!;
  const states = controller.states.with(index, { ...controller.states[index], ...change });
  return { ...design, rtl: { ...design.rtl, controller: { ...controller, states } } };
}
