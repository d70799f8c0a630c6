import { describe, expect, it } from 'vitest';
import { Builder } from '../../src/ir/builder.ts';
import type { Node } from '../../src/ir/node.ts';
import { checkRtl } from '../../src/rtl/check.ts';
import { multicycleNets, portName } from '../../src/rtl/names.ts';
import { writeVerilog } from '../../src/rtl/verilog.ts';
import { range } from '../../src/support/collections.ts';
import { Random } from '../../src/support/random.ts';
import { faultInGhdl, faultInIcarus, faultInYosys } from '../cosim/simulators.ts';
import { hasTools, inScratchFolder } from '../judges.ts';
import { accumulator, combinational, portOf, scriptFor, withState, type Design } from './designs.ts';

function everyOperation(build: Builder, [a, b, c]: Node[], bit: Node, amount: Node): Node[] {
  const { width } = a;
  return [
    ...[build.add(a, b), build.add(a, b, bit), build.sub(a, b), build.and(a, b), build.or(a, b), build.xor(a, b)],
    ...[build.not(a), build.eq(a, b), build.not(build.eq(a, c)), build.shl(a, b), build.shl(a, amount)],
    ...[build.select(bit, a, b), build.pick(amount, [a, b, c]), build.pick(a, [b, c, a, b]), build.concat([bit, a, b])],
    build.mux([
      { when: bit, value: a },
      { when: build.bit(amount, 0), value: b },
    ]),
    ...[false, true].flatMap((signed) => [
      ...[1, width, 2 * width, 2 * width + 3].map((bits) => build.mul(a, b, signed, bits)),
      ...[build.mul(a, amount, signed), build.div(a, b, signed), build.rem(a, b, signed)],
      ...[
        build.lt(a, b, signed),
        build.not(build.lt(a, c, signed)),
        build.shr(a, b, signed),
        build.shr(a, amount, signed),
      ],
      build.resize(a, width + 3, signed),
    ]),
  ];
}

function operationsAt(width: number): Design {
  const build = new Builder();
  const inputs = [
    ...['a', 'b', 'c'].map((name) => portOf(name, 'in', width)),
    portOf('d', 'in', 1),
    portOf('n', 'in', 3),
  ];
  const [a, b, c, bit, amount] = inputs.map(({ name, type }) => build.input(name, type.bits));
  const constants = [0n, -3n, 1n << BigInt(width - 1)].map((value) => build.constant(value, width));
  const operands = [
    [a, b, c],
    ...constants.flatMap((constant) => [
      [a, constant, c],
      [constant, b, c],
    ]),
  ];
  const nodes = new Set(operands.flatMap((three) => everyOperation(build, three, bit, amount)));
  return combinational(inputs, new Map([...nodes].map((node, index) => [`y${index}`, node])));
}

/** Operations of operations, each used once, so that they are written inside one another. */
function nestedOperations(seed: number): Design {
  const [build, random] = [new Builder(), new Random(seed)];
  const inputs = range(12).map((index) => portOf(`x${index}`, 'in', 1 + (index % 6)));
  const grow = (depth: number, width: number): Node => {
    const input = random.pick(inputs);
    const size = 1 + random.below(5);
    const node =
      depth === 0
        ? build.input(input.name, input.type.bits)
        : random.pick(
            everyOperation(
              build,
              range(3).map(() => grow(random.below(depth), size)),
              grow(random.below(depth), 1),
              grow(random.below(depth), 3),
            ),
          );
    return node.width > width
      ? build.slice(node, random.below(node.width - width + 1), width)
      : build.resize(node, width, random.chance(0.5));
  };
  return combinational(inputs, new Map(range(250).map((index) => [`y${index}`, grow(3, 1 + random.below(8))])));
}

function awkwardNames(): Design {
  const build = new Builder();
  const names = [
    'reg',
    'input',
    'resize',
    'signed',
    'unsigned',
    'std_logic',
    'to_integer',
    'known',
    'value',
    'work',
    'std',
  ];
  const inputs = [...names, '\\a b\\', '\\a-b\\', '\\Reg\\', '\\reg\\', '\\in\\', '\\1\\'].map((name) =>
    portOf(name, 'in', 4),
  );
  const hints = ['begin', 'Wire', 'REG', '', '9 lives', 'a__b_', 'shift_left', 'x', 'X', 'ü', 'rtl', 'ieee'];
  const outputs = inputs.map((port, index) => {
    const [a, b] = [port, inputs.at(index - 1)!].map(({ name }) => build.input(name, 4));
    const node = build.shl(build.mul(a, b, true, 4), b);
    node.operands[0].name = hints[index % hints.length];
    return [index === 0 ? 'output' : `y${index}`, node] as const;
  });
  return combinational(inputs, new Map(outputs), 'table');
}

function faultsOf(design: Design, count: number, standards = ['93']) {
  const script = scriptFor(design, count);
  const verilog = writeVerilog(design.rtl);
  return inScratchFolder(async (folder) => {
    const faults = [await faultInIcarus(folder, design.rtl, script, verilog), await faultInYosys(folder, verilog)];
    for (const standard of standards) faults.push(await faultInGhdl(folder, design.rtl, script, [`--std=${standard}`]));
    return [...checkRtl(design.rtl), ...faults.filter(Boolean)];
  });
}

describe.runIf(hasTools('ghdl', 'iverilog', 'yosys'))('the written Verilog and VHDL', () => {
  it.each([1, 2, 5, 32, 64, 70])('give every operation its meaning at %i bits', async (width) => {
    expect(await faultsOf(operationsAt(width), width > 5 ? 50 : 150, width > 5 ? ['93'] : ['93', '08'])).toEqual([]);
  });

  it.each([1, 2])('keep widths and signs in nested expressions, seed %i', async (seed) => {
    expect(await faultsOf(nestedOperations(seed), 100, ['93', '08'])).toEqual([]);
  });

  it('take names that are keywords, library names and extended identifiers', async () => {
    expect(await faultsOf(awkwardNames(), 20, ['93', '08'])).toEqual([]);
  });

  it.each([
    ['binary', false],
    ['one-hot', true],
  ] as const)('run a %s controller', async (encoding, asynchronous) => {
    expect(await faultsOf(accumulator(encoding, asynchronous), 60, ['93', '08'])).toEqual([]);
  });

  it.each([
    ['a wrong result', withState(accumulator(), 2, { high: new Set() }), /total is/],
    ['a missing done', withState(accumulator(), 3, { high: new Set() }), /handshake/],
  ])('fail their test benches on %s', async (_, design, message) => {
    expect(await faultsOf(design, 20)).toEqual([expect.stringMatching(message), expect.stringMatching(message)]);
  });
});

describe('names', () => {
  it('keep distinct ports distinct', () => {
    const names = ['a_b', '\\a_b\\', '\\a b\\', '\\A_b\\', '\\in\\'].map((name) => portName({ name }));
    expect(names).toEqual(['a_b', 'a_b_', 'a__20b', 'A_b', 'in']);
  });

  it('give the nets of multicycle units', () => {
    const { rtl } = accumulator();
    expect(multicycleNets(rtl)).toEqual([{ unit: rtl.units[0], nets: [{ name: 'mul0_out', width: 16 }] }]);
    expect(writeVerilog(rtl)).toContain('assign mul0_out = a_reg * b_reg;');
  });
});
