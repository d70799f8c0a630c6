import { describe, expect, it } from 'vitest';
import { Builder } from '../../src/ir/builder.ts';
import type { Node } from '../../src/ir/node.ts';
import { checkRtl } from '../../src/rtl/check.ts';
import type { Rtl } from '../../src/rtl/rtl.ts';
import { accumulator, portOf, withState } from './designs.ts';

const design = accumulator();
const { rtl } = design;
const build = new Builder();
const [multiplier] = rtl.units;
const [product] = multiplier.outputs;
const squared = build.mul(product, product, false, 16);

function withTotal(value: Node, more: Partial<Rtl> = {}): Rtl {
  return { ...rtl, outputs: new Map(rtl.outputs).set('total', value), ...more };
}

function looped(): Node {
  const operands: Node[] = [];
  const node: Node = { kind: 'not', id: 1e9, width: 16, operands };
  operands.push(node);
  return node;
}

describe('checkRtl', () => {
  it('passes a sound design, with logic after a multicycle unit', () => {
    expect(checkRtl(withTotal(squared))).toEqual([]);
  });

  it.each<[string, Rtl]>([
    ['total has no 16-bit value', withTotal(build.input('a', 8))],
    ['is malformed', withTotal(build.add(product, build.input('a', 8)))],
    ['a is no 16-bit input', withTotal(build.input('a', 16))],
    ['nothing drives it', { ...rtl, registers: rtl.registers.slice(1) }],
    ['has 2 drivers', { ...rtl, registers: [...rtl.registers, rtl.registers[0]] }],
    ['never gets a value', { ...rtl, registers: rtl.registers.with(0, { ...rtl.registers[0], loads: [] }) }],
    [
      'has 8 bits and is given 16',
      { ...rtl, registers: rtl.registers.with(0, { ...rtl.registers[0], loads: rtl.registers[2].loads }) },
    ],
    ['combinational loop', withTotal(looped())],
    ['two ports are named a', { ...rtl, ports: [...rtl.ports, portOf('a', 'in', 8)] }],
    ['needs a clock and a reset', { ...rtl, reset: undefined }],
    ['does not exist', withState(design, 1, { transitions: [{ target: 4 }] }).rtl],
    ['must have no condition', withState(design, 1, { transitions: [{ when: build.ones(1), target: 0 }] }).rtl],
    ['not a control signal', withState(design, 1, { high: new Set([{ name: 'stray', width: 1 }]) }).rtl],
    [
      'a path crosses the multicycle units mul0 and mul1',
      withTotal(squared, {
        units: [multiplier, { ...multiplier, name: 'mul1', inputs: [product], outputs: [squared] }],
      }),
    ],
  ])('finds "%s"', (fault, broken) => {
    expect(checkRtl(broken)).toContainEqual(expect.stringContaining(fault));
  });
});
