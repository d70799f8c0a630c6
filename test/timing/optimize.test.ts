import { describe, expect, it } from 'vitest';
import { checkNetlist } from '../../src/gates/check.ts';
import type { Netlist } from '../../src/gates/netlist.ts';
import { range, sumBy } from '../../src/support/collections.ts';
import { Random } from '../../src/support/random.ts';
import { cellOf, type Library } from '../../src/technology/library.ts';
import { analyzeTiming } from '../../src/timing/analyze.ts';
import type { TimedDesign } from '../../src/timing/design.ts';
import { environmentOf } from '../../src/timing/environment.ts';
import { withoutBuffers } from '../../src/timing/optimize/buffering.ts';
import { checkSameLogic } from '../../src/timing/optimize/check.ts';
import { buildClockTree } from '../../src/timing/optimize/clock-tree.ts';
import { Closure } from '../../src/timing/optimize/close.ts';
import { hasLibrary, LIBRARY_NAMES, libraryNamed } from '../libraries.ts';
import { closeTiming, designOf, randomDesign, scattered } from './designs.ts';

const generic = libraryNamed('generic');
const withInvertersOnly: Library = {
  ...generic,
  buffers: [],
  usable: generic.usable.filter((cell) => !generic.buffers.includes(cell)),
};
const libraries = [
  ...LIBRARY_NAMES.filter(hasLibrary).map(libraryNamed),
  { ...withInvertersOnly, name: 'inverters only' },
];

const areaOf = ({ netlist }: TimedDesign, library: Library) =>
  sumBy(netlist.instances, ({ cell }) => cellOf(library, cell).areaUm2);
const close = (design: TimedDesign, library: Library, periodNs: number) =>
  closeTiming(design, library, { periodNs, areaPerPeriod: 20, rounds: 25 });

function expectSameLogic(before: TimedDesign, after: TimedDesign, library: Library) {
  expect([...checkNetlist(after.netlist, library), ...checkSameLogic(before.netlist, after.netlist, library)]).toEqual(
    [],
  );
}

describe.each(libraries)('on $name', (library) => {
  const random = new Random(5);
  const unplaced = randomDesign(library, random, { gates: 200 });

  it.each([
    ['guessed', unplaced],
    ['placed', scattered(unplaced, library, random, 12)],
  ])('buys speed only as the period asks, with %s wires', (_, design) => {
    const smallest = close(design, library, Infinity);
    const fastest = close(design, library, 0.01);
    const [slowNs, fastNs] = [smallest, fastest].map((result) => analyzeTiming(result, library).minPeriodNs);
    expect(fastNs).toBeLessThan(0.9 * slowNs);
    const between = close(design, library, (slowNs + fastNs) / 2);
    expect(analyzeTiming(between, library).minPeriodNs).toBeLessThanOrEqual((slowNs + fastNs) / 2);
    expect(areaOf(between, library) - areaOf(smallest, library)).toBeLessThan(
      (areaOf(fastest, library) - areaOf(smallest, library)) / 2,
    );
    for (const result of [smallest, between, fastest, withoutBuffers(fastest, library)]) {
      expectSameLogic(design, result, library);
    }
  });

  it('buffers a reset of 600 flip-flops within the limits, and builds them a balanced clock tree', () => {
    const design = scattered(randomDesign(library, random, { gates: 10, flipFlops: 600 }), library, random, 60);
    const built = { ...buildClockTree(close(design, library, Infinity), library), clock: 'propagated' as const };
    const { overloadedNets, clockSkewNs } = analyzeTiming(built, library);
    expect(overloadedNets).toEqual([]);
    expect(clockSkewNs).toBeLessThan(2 * environmentOf(library).fanOutOfFourNs);
    expectSameLogic(design, built, library);
  });

  it('keeps each flip-flop on its edge when it rebuilds a clock tree', () => {
    const design = randomDesign(library, random, { flipFlops: 70, bothEdges: true });
    expectSameLogic(design, buildClockTree(buildClockTree(design, library), library), library);
  });

  it('adds hold buffers up to the margin, and none where it is kept', () => {
    const { holdSlackNs } = analyzeTiming(unplaced, library);
    const fixHold = (marginNs: number) => new Closure(unplaced, library).fixHold(marginNs).toDesign();
    expect(fixHold(holdSlackNs - 1e-6).netlist).toEqual(unplaced.netlist);
    const marginNs = holdSlackNs + 4 * environmentOf(library).fanOutOfFourNs;
    const fixed = fixHold(marginNs);
    expect(analyzeTiming(fixed, library).holdSlackNs).toBeGreaterThan(0.995 * marginNs);
    expectSameLogic(unplaced, fixed, library);
  });
});

describe('buffering', () => {
  const loads = range(60).map((index) => `DFF_X1 f${index} (.CLK(clk), .D(wide), .Q(q[${index}]));`);
  const design = designOf(
    `module m (input clk, input a, input b, output wide, output [59:0] q);
     XOR2_X1 g (.A(a), .B(b), .Y(wide)); ${loads.join('')} endmodule`,
    generic,
  );

  it("keeps a multicycle net at its driver when the net's port moves behind a buffer", () => {
    const marked = { ...design, multicycle: [{ cycles: 2, nets: [design.netlist.instances[0].pins.Y] }] };
    const { netlist, multicycle } = close(marked, generic, 0.01);
    expect(netlist.instances.length).toBeGreaterThan(61);
    expect(multicycle).toEqual([{ cycles: 2, nets: [netlist.instances[0].pins.Y] }]);
  });

  it('weights the nets of the critical path', () => {
    const weights = new Closure(design, generic).netWeights();
    expect(weights.get('wide')).toBeGreaterThan(2);
    expect(weights.get('q[7]')).toBeCloseTo(1, 1);
  });
});

describe('the check of unchanged logic', () => {
  const netlistOf = (body: string): Netlist =>
    designOf(`module m (input clk, input a, input b, input c, output y); ${body} endmodule`, generic).netlist;
  const gate = 'AOI21_X1 g (.A(a), .B(b), .C(c), .Y(n));';
  const flipFlop = 'DFF_X1 f (.CLK(clk), .D(n), .Q(y));';
  const faultsOf = (body: string) => checkSameLogic(netlistOf(gate + flipFlop), netlistOf(body), generic);

  it('accepts swapped symmetric pins, another size and a pair of inverters', () => {
    const pair = 'INV_X1 i (.A(clk), .Y(j)); INV_X2 k (.A(j), .Y(l));';
    expect(faultsOf(`AOI21_X1 g (.A(b), .B(a), .C(c), .Y(n)); ${pair} DFF_X2 f (.CLK(l), .D(n), .Q(y));`)).toEqual([]);
  });

  it.each([
    [`AOI21_X1 g (.A(c), .B(b), .C(a), .Y(n)); ${flipFlop}`, 'cell g has changed'],
    [`OAI21_X1 g (.A(a), .B(b), .C(c), .Y(n)); ${flipFlop}`, 'cell g has changed'],
    [`${gate} INV_X1 i (.A(clk), .Y(j)); DFF_X1 f (.CLK(j), .D(n), .Q(y));`, 'cell f has changed'],
    [`${gate} DFF_X1 f (.CLK(clk), .D(n), .Q(q)); INV_X1 i (.A(q), .Y(y));`, 'output y has changed'],
    [`${gate} ${flipFlop} AND2_X1 h (.A(a), .B(b), .Y(o));`, 'cell h is new'],
  ])('catches %s', (body, fault) => expect(faultsOf(body)).toEqual([fault]));
});
