import { describe, expect, it } from 'vitest';
import { buildChip } from '../../../src/flow/back-end/chip.ts';
import { buildGates } from '../../../src/flow/back-end/gates.ts';
import { Builder } from '../../../src/ir/builder.ts';
import { SMALLEST, type Rtl } from '../../../src/rtl/rtl.ts';
import { sumBy } from '../../../src/support/collections.ts';
import { cellOf } from '../../../src/technology/library.ts';
import { clocked } from '../../gates/designs.ts';
import { libraryNamed } from '../../libraries.ts';

const generic = libraryNamed('generic');
const build = new Builder();
const [a, b] = ['a', 'b'].map((name) => build.input(name, 16));

describe.each([buildGates, buildChip])('$name', (close) => {
  const rtl = clocked([a, b], [], { sum: build.add(a, b) });

  it('lands just under a selected period, with no more area than that takes', () => {
    const [smallest, fast] = [Infinity, undefined].map((periodNs) => close(rtl, generic, { periodNs }));
    expect(smallest.periodNs / smallest.minPeriodNs).toBeLessThan(1.02);
    expect(fast.minPeriodNs).toBeLessThan(0.85 * smallest.minPeriodNs);

    const periodNs = Math.sqrt(smallest.minPeriodNs * fast.minPeriodNs);
    const between = close(rtl, generic, { periodNs });
    expect(between.periodNs).toBe(periodNs);
    expect(between.minPeriodNs).toBeGreaterThan(0.94 * periodNs);
    expect(between.cellAreaUm2).toBeLessThan(fast.cellAreaUm2);
  });
});

it('gives a multicycle unit its cycles when the period is free', () => {
  const [x, y] = ['x', 'y'].map((name) => build.input(name, 24));
  const [wide, narrow] = [build.add(x, y), build.add(a, b)];
  const rtl: Rtl = {
    ...clocked([a, b, x, y], [], { wide, narrow }),
    units: [{ name: 'slow', inputs: [x, y], outputs: [wide], architecture: SMALLEST, cycles: 4 }],
  };
  const [smallest, fast] = [Infinity, undefined].map((periodNs) => buildGates(rtl, generic, { periodNs, alpha: 0.8 }));
  const areasOf = (module: string) =>
    [smallest, fast].map(({ netlist }) =>
      sumBy(netlist.instances, (cell) => (cell.module === module ? cellOf(generic, cell.cell).areaUm2 : 0)),
    );
  const [slow, quick] = [areasOf('slow'), areasOf('narrow')];
  expect(slow[1]).toBeLessThan(1.05 * slow[0]);
  expect(quick[1]).toBeGreaterThan(1.1 * quick[0]);
});
