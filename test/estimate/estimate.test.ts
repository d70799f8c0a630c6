import { describe, expect, it } from 'vitest';
import { estimateRtl } from '../../src/estimate/estimate.ts';
import { ModuleCosts } from '../../src/estimate/modules.ts';
import { sizingFor } from '../../src/estimate/sizing.ts';
import { buildGates } from '../../src/flow/back-end/gates.ts';
import { Builder } from '../../src/ir/builder.ts';
import type { Node } from '../../src/ir/node.ts';
import type { Rtl } from '../../src/rtl/rtl.ts';
import { range, sumBy } from '../../src/support/collections.ts';
import { ARCHITECTURES, clocked } from '../gates/designs.ts';
import { hasLibrary, LIBRARY_NAMES, libraryNamed } from '../libraries.ts';

const build = new Builder();
const [a, b, c] = ['a', 'b', 'c'].map((name) => build.input(name, 16));
const [smallest, , fastest] = ARCHITECTURES;
const generic = libraryNamed('generic');

function estimate(rtl: Rtl, goals: { alpha?: number; clockNs?: number } = {}, library = generic, layers?: number) {
  return estimateRtl(rtl, { library, sizing: sizingFor({ alpha: 0.5, ...goals }) }, layers);
}

function circuit(y: Node) {
  return clocked([a, b, c], [], { y });
}

/** A multiplier between registers. */
function multiplier(cycles = 1): Rtl {
  const [x, y, z] = ['x', 'y', 'z'].map((name) => ({ name, width: 16 }));
  const inputs = [build.read(x), build.read(y)];
  const product = build.make({ kind: 'mul', signed: false }, 16, inputs);
  const registers = [x, y, z].map((variable, index) => ({
    variable,
    loads: [{ when: build.ones(1), value: [a, b, product][index] }],
    edge: 'rising' as const,
    role: 'datapath' as const,
  }));
  const units = [{ name: 'mul0', inputs, outputs: [product], architecture: smallest, cycles }];
  return { ...clocked([a, b], registers, { out: build.read(z) }), units };
}

describe('an estimate', () => {
  it('allows for constants and for bits that nothing reads', () => {
    const product = build.mul(a, b, false);
    const areaOf = (node: Node) => estimate(circuit(node)).cellAreaUm2;
    expect(areaOf(build.slice(product, 0, 16))).toBeLessThan(0.65 * areaOf(product));
    expect(areaOf(build.mul(a, build.constant(257, 16), false))).toBeLessThan(0.15 * areaOf(product));
    expect(areaOf(build.concat([build.slice(a, 2, 5), b]))).toBe(0);
  });

  it('lets chained ripple adders overlap', () => {
    const one = estimate(circuit(build.add(a, b))).minPeriodNs;
    const two = estimate(circuit(build.add(build.xor(build.add(a, b), c), c))).minPeriodNs;
    expect(two).toBeGreaterThan(one);
    expect(two).toBeLessThan(1.6 * one);
  });

  it('gives a multicycle unit its cycles', () => {
    const [one, three] = [1, 3].map((cycles) => estimate(multiplier(cycles)));
    expect((3 * three.minPeriodNs) / one.minPeriodNs).toBeCloseTo(1, 0.7);
    expect(three.criticalPath.at(-1)!.arrivalNs).toBeCloseTo(3 * three.minPeriodNs, 2);
  });

  it('splits the cells into their parts, and names the path', () => {
    const { parts, cellAreaUm2, criticalPath } = estimate(multiplier());
    expect(sumBy(Object.values(parts), (part) => part)).toBeCloseTo(cellAreaUm2);
    expect(parts.registers / (48 * generic.flipFlops[0].areaUm2)).toBeCloseTo(1.1, 0.5);
    expect(parts.units).toBeGreaterThan(parts.registers);
    expect(criticalPath.map(({ name }) => name).join(' ')).toMatch(/^[xy]_\d+ mul0 z_1\d$/);
  });

  it('pays area for a fixed clock, and promises no more than gates can do', () => {
    const rtl = multiplier();
    const easy = estimate(rtl, { clockNs: 1000 });
    const tight = estimate(rtl, { clockNs: 0.8 * easy.minPeriodNs });
    expect(tight.minPeriodNs).toBeLessThan(0.8 * easy.minPeriodNs);
    expect(tight.cellAreaUm2).toBeGreaterThan(easy.cellAreaUm2);
    const { minPeriodNs } = estimate(rtl, { clockNs: 0.01 });
    expect(minPeriodNs).toBeGreaterThan(buildGates(rtl, generic, { alpha: 1 }).minPeriodNs);
  });

  it('expects gates that have time to spare to be slow, within a wider band', () => {
    const { minPeriodNs, band } = estimate(multiplier(), { clockNs: 1000 });
    const gates = buildGates(multiplier(), generic, { periodNs: 1000, fixedClock: true });
    expect(Math.abs(gates.minPeriodNs / minPeriodNs - 1)).toBeLessThan(band.period);
    expect(band.period).toBeGreaterThan(estimate(multiplier()).band.period);
  });

  it('speeds up a lone carry chain more than as many of them as fill the design', () => {
    const turned = (places: number) => build.concat([build.slice(b, 0, places), build.slice(b, places, 16 - places)]);
    const periodWith = (other: (word: Node) => Node) => {
      const words = [build.add(a, b), ...range(15).map((index) => other(turned(index + 1)))];
      return estimate(circuit(build.concat(words)), { alpha: 0.1 }).minPeriodNs;
    };
    expect(periodWith((word) => build.xor(a, word))).toBeLessThan(0.85 * periodWith((word) => build.add(a, word)));
  });

  it('is labelled, with a wider band, where it has no calibration to go by', () => {
    const [fitted, bare] = [generic, { ...generic, calibration: undefined }].map((one) =>
      estimate(multiplier(), {}, one),
    );
    expect([fitted.calibrated, bare.calibrated]).toEqual([true, false]);
    expect(bare.band.area).toBeGreaterThan(fitted.band.area);
    expect(estimate(multiplier(), {}, generic, 2).calibrated).toBe(true);
    expect(estimate(multiplier(), {}, generic, 3).calibrated).toBe(false);
  });
});

describe.each(LIBRARY_NAMES.filter(hasLibrary))('in %s', (name) => {
  it('physical data alone comes near the gates', () => {
    const library = { ...libraryNamed(name), calibration: undefined };
    const expected = estimate(multiplier(), {}, library);
    const gates = buildGates(multiplier(), library, { alpha: 0.25 });
    expect(Math.abs(expected.cellAreaUm2 / gates.cellAreaUm2 - 1)).toBeLessThan(0.1);
    expect(Math.abs(expected.minPeriodNs / gates.minPeriodNs - 1)).toBeLessThan(0.25);
  });

  it('faster architectures are larger', () => {
    const costs = ModuleCosts.of(libraryNamed(name));
    for (const node of [build.add(a, b), build.lt(a, b, true), build.mul(a, b, true)]) {
      const [small, fast] = [smallest, fastest].map((architecture) => costs.operation(node, architecture));
      expect(fast.delayNs).toBeLessThan(0.85 * small.delayNs);
      expect(fast.cellAreaUm2).toBeGreaterThan(0.95 * small.cellAreaUm2);
    }
  });
});
