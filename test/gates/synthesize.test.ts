import { describe, expect, it } from 'vitest';
import { lowerLogic } from '../../src/gates/lower/lower.ts';
import type { Netlist } from '../../src/gates/netlist.ts';
import { synthesizeGates } from '../../src/gates/synthesize.ts';
import { writeNetlist } from '../../src/gates/verilog/write.ts';
import { Builder } from '../../src/ir/builder.ts';
import type { Node, Variable } from '../../src/ir/node.ts';
import type { Register, Rtl } from '../../src/rtl/rtl.ts';
import { range, sumBy } from '../../src/support/collections.ts';
import { Random } from '../../src/support/random.ts';
import type { Cell } from '../../src/technology/cell.ts';
import { cellOf, type Library } from '../../src/technology/library.ts';
import { analyzeTiming } from '../../src/timing/analyze.ts';
import { GateSimulator } from '../../src/verify/simulate/gates.ts';
import { faultInIcarus } from '../cosim/simulators.ts';
import { hasTools, inScratchFolder } from '../judges.ts';
import { hasLibrary, LIBRARY_NAMES, libraryNamed } from '../libraries.ts';
import { accumulator, scriptFor } from '../rtl/designs.ts';
import { ARCHITECTURES, clocked, departure, randomDesign, recordedScript } from './designs.ts';
import { modelsOf } from './models.ts';

const generic = libraryNamed('generic');
const build = new Builder();
const [a, b] = ['a', 'b'].map((name) => build.input(name, 8));
const [enable, reset] = ['enable', 'rst'].map((name) => build.input(name, 1));

function registerOf(variable: Variable, value: Node, when = enable): Register {
  return { variable, loads: [{ when, value }], edge: 'rising', role: 'datapath' };
}

function departureOf(rtl: Rtl, library: Library, periodNs?: number) {
  const { netlist } = synthesizeGates(rtl, library, { periodNs });
  return departure(
    new GateSimulator({ netlist, multicycle: [], library }, rtl),
    recordedScript(rtl, new Random(1), 30),
  );
}

function flipFlopsIn(rtl: Rtl) {
  expect(departureOf(rtl, generic)).toBeUndefined();
  return synthesizeGates(rtl, generic).netlist.instances.filter(({ cell }) => cellOf(generic, cell).flipFlop).length;
}

function only(keep: (cell: Cell) => boolean): Library {
  const { usable, buffers, flipFlops } = generic;
  return { ...generic, usable: usable.filter(keep), buffers: buffers.filter(keep), flipFlops: flipFlops.filter(keep) };
}

describe.each(LIBRARY_NAMES.filter(hasLibrary))('gates in %s', (name) => {
  it('match the RTL of random designs, at least area and at a period that cannot be met', () => {
    const faults = range(4).map((seed) =>
      departureOf(
        randomDesign(new Random(4 * LIBRARY_NAMES.indexOf(name) + seed)),
        libraryNamed(name),
        seed % 2 ? 0.1 : undefined,
      ),
    );
    expect(faults.filter(Boolean)).toEqual([]);
  });

  it.runIf(hasTools('iverilog', 'yosys'))('come out of reset and work in Icarus', () =>
    inScratchFolder(async (folder) => {
      const models = [await modelsOf(name, folder)];
      const designs = [accumulator('binary'), accumulator('one-hot', true)];
      const randomRtl = randomDesign(new Random(100));
      const subjects = [
        ...designs.map((design) => ({ rtl: design.rtl, script: scriptFor(design, 30) })),
        { rtl: randomRtl, script: recordedScript(randomRtl, new Random(1), 60) },
      ];
      for (const { rtl, script } of subjects) {
        const verilog = writeNetlist(synthesizeGates(rtl, libraryNamed(name)).netlist);
        expect(await faultInIcarus(folder, rtl, script, verilog, models)).toBeUndefined();
      }
    }),
  );

  it('let no unknown through a disabled input', () => {
    const never = { name: 'never', width: 8 };
    const kept = { name: 'kept', width: 8 };
    // The inputs never agree with this in the script, so `never` stays unknown.
    const rare = build.eq(build.concat([a, b]), build.constant(0xbeef, 16));
    const unknown = build.add(build.read(never), a);
    const ways = [rare, build.not(rare)].map((when, index) => ({ when, value: [unknown, b][index] }));
    const registers = [
      registerOf(never, b, rare),
      { ...registerOf(kept, unknown, rare), reset: { condition: reset, value: 0x5an, asynchronous: false } },
    ];
    const rtl = clocked([a, b], registers, {
      selected: build.select(rare, unknown, build.select(build.bit(a, 0), a, b)),
      picked: build.pick(build.concat([rare, build.bit(a, 0)]), [a, b, unknown]),
      summed: build.add(build.mux(ways), a),
      kept: build.read(kept),
    });
    const { outputs } = recordedScript(rtl, new Random(1), 30).steps.at(-1)!;
    expect([...outputs.values()].map((value) => value.unknown)).toEqual([0n, 0n, 0n, 0n]);
    expect(departureOf(rtl, libraryNamed(name))).toBeUndefined();
  });

  it('reset registers that read both phases of themselves', () => {
    const registers = [0n, 31n, 10n].map((value, index): Register => {
      const variable = { name: `count${index}`, width: 5 };
      const next = [build.add(build.read(variable), build.constant(1, 5)), build.not(build.read(variable))][index % 2];
      return {
        ...registerOf(variable, next, build.bit(a, index)),
        reset: { condition: reset, value, asynchronous: false },
      };
    });
    const rtl = clocked([a], registers, { y: build.concat(registers.map(({ variable }) => build.read(variable))) });
    for (const periodNs of [undefined, 0.1]) expect(departureOf(rtl, libraryNamed(name), periodNs)).toBeUndefined();
  });

  it('give each output bit a driver of its own', () => {
    const both = build.and(a, b);
    const rtl = clocked([a, b], [], { copy: a, both, again: both, fixed: build.constant(5, 4) });
    const { netlist } = synthesizeGates(rtl, libraryNamed(name));
    const driven = new Set(netlist.instances.flatMap((cell) => pinNets(cell, libraryNamed(name), 'outputs')));
    const bits = netlist.ports.flatMap(({ direction, nets }) => (direction === 'out' ? nets : []));
    expect(new Set(bits.filter((net) => driven.has(net))).size).toBe(28);
    expect(departureOf(rtl, libraryNamed(name))).toBeUndefined();
  });
});

function pinNets({ cell, pins }: Netlist['instances'][number], library: Library, side: 'inputs' | 'outputs') {
  return cellOf(library, cell)[side].flatMap(({ name }) => pins[name] ?? []);
}

describe('a poor library', () => {
  const isNor = ({ inputs, outputs }: Cell) => inputs.length === 2 && outputs[0].truthTable === 0b0001n;
  const isInverter = (cell: Cell) => generic.inverters.includes(cell);
  const clears = ({ flipFlop }: Cell) => flipFlop?.clear !== undefined && flipFlop.edge === 'rising';

  it('needs only a NOR, an inverter and one flip-flop', () => {
    const library = only((cell) => isNor(cell) || isInverter(cell) || clears(cell));
    expect(range(4).flatMap((seed) => departureOf(randomDesign(new Random(seed)), library) ?? [])).toEqual([]);
  });

  it('is refused if it lacks what the design needs', () => {
    const { rtl } = accumulator('binary', true);
    expect(() => synthesizeGates(rtl, only(isInverter))).toThrow(/no usable two-input/);
    const unclearable = only(({ flipFlop }) => !flipFlop?.clear && !flipFlop?.preset);
    expect(() => synthesizeGates(rtl, unclearable)).toThrow(/no usable flip-flop with an asynchronous/);
  });
});

describe('flip-flops', () => {
  const [first, second] = ['first', 'second'].map((name) => ({ name, width: 12 }));
  const exchange = (value: Node) => [
    registerOf(first, build.select(build.bit(b, 0), value, build.read(second))),
    registerOf(second, build.read(first), build.ones(1)),
  ];

  it('are dropped where they hold only an extension, even around a loop', () => {
    const rtlFor = (signed: boolean) =>
      clocked([a, b, enable], exchange(build.resize(a, 12, signed)), { y: build.read(second) });
    expect([false, true].map((signed) => flipFlopsIn(rtlFor(signed)))).toEqual([16, 16]);
  });

  it('are dropped where nothing observes them', () => {
    const registers = exchange(build.concat([a, build.slice(b, 0, 4)]));
    expect(flipFlopsIn(clocked([a, b, enable], registers, { y: build.slice(build.read(second), 0, 3) }))).toBe(6);
  });

  it('stay, and stay apart, if they differ only on inputs that random ones never meet', () => {
    const key = build.input('key', 40);
    const holders = [first, second].map((variable, index) =>
      registerOf(variable, build.resize(a, 12, true), build.eq(key, build.constant(0xabcdef0123 + index, 40))),
    );
    const y = build.concat([build.read(first), build.read(second)]);
    expect(flipFlopsIn(clocked([a, key], holders, { y }))).toBe(16);
  });

  it('stay apart if they differ in edge, reset or initial value', () => {
    const variables = [0n, 0n, 0n, 0n, 1n].map((initial) => ({ name: 'bit', width: 1, initial }));
    const changes: Partial<Register>[] = [
      {},
      {},
      { edge: 'falling' },
      { reset: { condition: reset, value: 0n, asynchronous: true } },
      {},
    ];
    const registers = variables.map((variable, index) => ({
      ...registerOf(variable, build.bit(a, 0)),
      ...changes[index],
    }));
    const y = build.concat(variables.map((variable) => build.read(variable)));
    expect(flipFlopsIn(clocked([a, enable], registers, { y }))).toBe(4);
  });
});

describe('a multicycle unit', () => {
  it('has nets that all its paths pass, and no other path does', () => {
    // The low bits of the products are a plain wire, and the same gate as the other output.
    const [tripled, product] = [build.mul(a, build.constant(3, 2), false), build.mul(a, b, false)];
    const slow = build.add(build.resize(tripled, 16, false), build.resize(b, 16, false));
    const rtl: Rtl = {
      ...clocked([a, b], [], { slow, product, quick: build.and(a, b), copy: a }),
      units: [tripled, product].map((output, index) => ({
        name: `mul${index}`,
        inputs: output.operands,
        outputs: [output],
        architecture: ARCHITECTURES[0],
        cycles: 2 + index,
      })),
    };
    const { netlist, multicycle } = synthesizeGates(rtl, generic);
    const reachedFrom = (starts: readonly number[], cut: readonly number[]) => {
      const reached = new Set(starts);
      for (const cell of netlist.instances) {
        const passes = pinNets(cell, generic, 'inputs').some((net) => reached.has(net) && !cut.includes(net));
        if (passes) for (const net of pinNets(cell, generic, 'outputs')) reached.add(net);
      }
      const outputs = netlist.ports.filter(({ direction }) => direction === 'out');
      return outputs
        .filter(({ nets }) => nets.some((net) => reached.has(net) && !cut.includes(net)))
        .map(({ name }) => name);
    };
    const marked = multicycle.flatMap(({ nets }) => nets);
    expect(multicycle.map(({ cycles }) => cycles)).toEqual([2, 3]);
    expect(reachedFrom(netlist.ports.find(({ name }) => name === 'a')!.nets, marked)).toEqual(['quick', 'copy']);
    expect(reachedFrom(marked, [])).toEqual(['slow', 'product']);
    expect(departureOf(rtl, generic)).toBeUndefined();
  });
});

describe('sums of sums', () => {
  const outputsOf = (random: Random) => {
    const fresh = new Builder();
    const inputs = range(4).map((index) => fresh.input(`x${index}`, 1 + random.below(6)));
    const wired = (node: Node, width: number) => {
      const moved = random.chance(0.3) ? fresh.concat([node, fresh.constant(0, 1 + random.below(2))]) : node;
      return fresh.resize(moved, width, random.chance(0.7));
    };
    const grow = (depth: number): Node => {
      if (depth === 0) return random.chance(0.8) ? random.pick(inputs) : fresh.constant(random.bits(4), 4);
      const parts = range(2).map(() => grow(random.below(depth)));
      const width = Math.max(...parts.map((part) => part.width)) + random.pick([-1, 0, 1, 1, 2, 4]) || 1;
      const [x, y] = parts.map((part) => wired(part, width));
      return random.pick([
        () => fresh.add(x, y),
        () => fresh.add(x, y, fresh.bit(inputs[0], 0)),
        () => fresh.sub(x, y),
        () => fresh.mul(parts[0], grow(0), random.chance(0.5), width + 2),
      ])();
    };
    return { inputs, outputs: range(4).map(() => grow(5)) };
  };

  it('keep their meaning, whether or not they wrap', () => {
    const faults = range(24).flatMap((seed) => {
      const { inputs, outputs } = outputsOf(new Random(seed));
      const rtl = clocked(inputs, [], Object.fromEntries(outputs.map((node, index) => [`y${index}`, node])));
      const units = [{ name: 'all', inputs, outputs, architecture: ARCHITECTURES[seed % 3], cycles: 1 }];
      return departureOf({ ...rtl, units }, generic) ?? [];
    });
    expect(faults).toEqual([]);
  });

  it('share one carry chain', () => {
    const words = range(4).map((index) => build.input(`w${index}`, 16));
    const delayOf = (count: number) => {
      const { network, ports } = lowerLogic(
        [words.slice(0, count).reduce((sum, word) => build.add(sum, word))],
        ARCHITECTURES[2],
      );
      return Math.max(...ports[1].bits.map((bit) => network.depth(bit)));
    };
    expect(delayOf(4)).toBeLessThan(1.8 * delayOf(2));
  });
});

describe('a period', () => {
  const [x, y] = ['x', 'y'].map((name) => build.input(name, 24));
  const rtl = clocked([x, y, a, b], [], { long: build.add(x, y), short: build.add(a, b) });
  const figuresAt = (periodNs?: number) => {
    const { netlist } = synthesizeGates(rtl, generic, { periodNs });
    const areaOf = (module: string) =>
      sumBy(netlist.instances, (cell) => (cell.module === module ? cellOf(generic, cell.cell).areaUm2 : 0));
    const { minPeriodNs } = analyzeTiming({ netlist, multicycle: [], clock: 'ideal' }, generic);
    return { minPeriodNs, long: areaOf('long'), short: areaOf('short') };
  };

  it('buys speed on the paths that need it, and nowhere else', () => {
    const smallest = figuresAt();
    const faster = figuresAt(0.75 * smallest.minPeriodNs);
    expect(faster.minPeriodNs).toBeLessThan(0.82 * smallest.minPeriodNs);
    expect(faster.long).toBeGreaterThan(1.05 * smallest.long);
    expect(faster.short).toBeLessThan(1.05 * smallest.short);
  });
});

describe('instances', () => {
  it('name the part of the design that they serve, and its source', () => {
    const span = { file: { name: 'sum.vhd', text: 'a + b' }, start: 0, end: 5 };
    const located = new Builder();
    located.span = span;
    const sum = located.add(build.select(enable, a, b), b);
    const total = { name: 'total', width: 8 };
    const rtl: Rtl = {
      ...clocked([a, b, enable], [registerOf(total, sum)], { y: build.read(total) }),
      units: [{ name: 'alu0', inputs: sum.operands, outputs: [sum], architecture: ARCHITECTURES[0], cycles: 1 }],
    };
    const { instances } = synthesizeGates(rtl, generic).netlist;
    expect(instances.map(({ module }) => module)).toEqual(expect.arrayContaining(['alu0', 'alu0 mux', 'total']));
    expect(instances.filter(({ module }) => module === 'alu0').every((cell) => cell.span === span)).toBe(true);
  });

  it('count an inverter to the input port or the register that it inverts', () => {
    const kept = { name: 'kept', width: 8 };
    const rtl = clocked([a, b], [registerOf(kept, b, build.ones(1))], {
      fromPort: build.not(a),
      straight: build.read(kept),
      inverted: build.not(build.read(kept)),
    });
    const { instances } = synthesizeGates(rtl, generic).netlist;
    const inverters = instances.filter(({ cell }) => generic.inverters.includes(cellOf(generic, cell)));
    expect(new Set(inverters.map(({ module }) => module))).toEqual(new Set(['a', 'kept']));
  });
});
