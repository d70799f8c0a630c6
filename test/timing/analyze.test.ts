import { describe, expect, it } from 'vitest';
import { locateLibrary } from '../../src/cli/libraries.ts';
import { writeNetlist } from '../../src/gates/verilog/write.ts';
import { Random } from '../../src/support/random.ts';
import { analyzeTiming } from '../../src/timing/analyze.ts';
import type { TimedDesign } from '../../src/timing/design.ts';
import { environmentOf } from '../../src/timing/environment.ts';
import { writeSdc } from '../../src/timing/formats/sdc.ts';
import { writeSpef } from '../../src/timing/formats/spef.ts';
import { buildClockTree } from '../../src/timing/optimize/clock-tree.ts';
import { hasTools } from '../judges.ts';
import { hasLibrary, LIBRARY_NAMES, libraryNamed, libraryOptions } from '../libraries.ts';
import { closeTiming, designOf, randomDesign, withRandomWires } from './designs.ts';
import { runOpenSta } from './opensta.ts';

const generic = libraryNamed('generic');

/** A flip-flop, `stages` slow cells and another flip-flop. */
function chain(stages: number, capture = 'DFF_X1') {
  const cells = Array.from({ length: stages }, (_, index) => `DLY_X1 d${index} (.A(n${index}), .Y(n${index + 1}));`);
  const text = `module chain (input clk, input x, output y); DFF_X1 first (.CLK(clk), .D(x), .Q(n0)); ${cells.join('')}
    ${capture} last (.CLK(clk), .D(n${stages}), .Q(y)); endmodule`;
  return designOf(text, generic);
}

function relaxed(design: TimedDesign, cycles: number, ...names: string[]): TimedDesign {
  const nets = names.map((name) => design.netlist.nets.findIndex((net) => net.name === name));
  return { ...design, multicycle: [{ cycles, nets }] };
}

describe('static timing', () => {
  const plain = analyzeTiming(chain(10), generic);

  it('traces the critical path from flip-flop to flip-flop', () => {
    const { from, to, cycles, steps } = plain.criticalPath!;
    expect([from, to, cycles]).toEqual(['first', 'last', 1]);
    expect(steps.map((step) => step.net)).toEqual(Array.from({ length: 11 }, (_, index) => `n${index}`));
    expect(plain.minPeriodNs - steps[10].arrivalNs).toBeCloseTo(0.17, 1);
  });

  it('gives a path between opposite edges half a period', () => {
    expect(analyzeTiming(chain(10, 'DFFN_X1'), generic).minPeriodNs).toBeCloseTo(2 * plain.minPeriodNs, 9);
  });

  it('gives a multicycle path its cycles once, however many of its nets are named', () => {
    for (const names of [['n4'], ['n4', 'n7']]) {
      const { minPeriodNs, criticalPath } = analyzeTiming(relaxed(chain(10), 3, ...names), generic);
      expect(minPeriodNs).toBeCloseTo(plain.minPeriodNs / 3, 9);
      expect(criticalPath).toMatchObject({ from: 'first', cycles: 3 });
    }
  });

  it('finds no path in a design that is constant', () => {
    const report = analyzeTiming(designOf("module k (output y); assign y = 1'b1; endmodule", generic), generic);
    expect(report).toMatchObject({ minPeriodNs: 0, holdSlackNs: Infinity, criticalPath: undefined });
  });

  it('names the nets that are beyond the limits of the library', () => {
    const loads = Array.from({ length: 40 }, (_, index) => `INV_X2 l${index} (.A(thin), .Y(y[${index}]));`);
    const text = `module m (input x, output [39:0] y); INV_X1 d (.A(x), .Y(thin)); ${loads.join('')} endmodule`;
    expect(analyzeTiming(designOf(text, generic), generic).overloadedNets).toEqual(['thin']);
  });

  it.each([
    ['NAND2_X1 g (.A(x), .B(n), .Y(y)); INV_X1 h (.A(y), .Y(n));', /combinational loop through `[gh]`/],
    ['AND2_X1 g (.A(x), .B(clk), .Y(n)); DFF_X1 f (.CLK(n), .D(x), .Q(y));', /clock of `f` does not come from a port/],
    ['DFF_X1 f (.CLK(clk), .D(clk), .Q(y));', /used as data, by `f`/],
    ['DFF_X1 f (.CLK(clk), .D(y), .Q(n)); DFF_X1 g (.CLK(x), .D(n), .Q(y));', /`g` is not clocked by `clk`/],
  ])('refuses %s', (body, message) => {
    const design = designOf(`module m (input clk, input x, output y); ${body} endmodule`, generic);
    expect(() => analyzeTiming(design, generic)).toThrow(message);
  });
});

describe.runIf(hasTools('sta')).each(LIBRARY_NAMES)('against OpenSTA on %s', (name) => {
  it.runIf(hasLibrary(name)).each([
    { seed: 1, ohm: 1, bothEdges: false, cycles: 1 },
    { seed: 2, ohm: 30, bothEdges: false, cycles: 1 },
    { seed: 3, ohm: 10, bothEdges: true, cycles: 1 },
    { seed: 4, ohm: 10, bothEdges: true, cycles: 3 },
  ])('has no slack left at the least period: %o', async ({ seed, ohm, bothEdges, cycles }) => {
    const library = libraryNamed(name);
    const random = new Random(seed);
    const logic = randomDesign(library, random, { bothEdges });
    const nets = analyzeTiming(logic, library).criticalPath!.steps.slice(2, 4);
    const constrained = cycles > 1 ? relaxed(logic, cycles, ...nets.map((step) => step.net)) : logic;
    const built = buildClockTree(
      closeTiming(constrained, library, { periodNs: Infinity, areaPerPeriod: 1, rounds: 3 }),
      library,
    );
    const design = withRandomWires(
      { ...built, clock: 'propagated' },
      library,
      random,
      ohm,
      environmentOf(library).unitLoadPf / 2,
    );

    const { minPeriodNs, holdSlackNs, ports, criticalPath } = analyzeTiming(design, library);
    const files = new Map([
      ['block.gates.v', writeNetlist(design.netlist)],
      ['block.sdc', writeSdc(design, library, ports, minPeriodNs)],
      ['block.spef', writeSpef(design.netlist, design.parasitics, library)!],
    ]);
    const verdict = await runOpenSta('block', files, locateLibrary(libraryOptions(name)).liberty);
    expect(verdict.complaints).toBe('');
    const error = verdict.setupSlackNs / criticalPath!.cycles / minPeriodNs;
    expect(error).toBeGreaterThan(-0.01);
    expect(error).toBeLessThan(0.02);
    const { fanOutOfFourNs } = environmentOf(library);
    expect(verdict.holdSlackNs - holdSlackNs).toBeGreaterThan(-0.05 * fanOutOfFourNs);
    expect(verdict.holdSlackNs - holdSlackNs).toBeLessThan(fanOutOfFourNs);
  });
});
