import { describe, expect, it } from 'vitest';
import { measureBuffer, measureLogic, measureRegister } from '../../src/estimate/measure.ts';
import { synthesizeGates } from '../../src/gates/synthesize.ts';
import { Builder } from '../../src/ir/builder.ts';
import { sumBy } from '../../src/support/collections.ts';
import { cellOf } from '../../src/technology/library.ts';
import { analyzeTiming } from '../../src/timing/analyze.ts';
import { ARCHITECTURES, clocked } from '../gates/designs.ts';
import { LIBRARY_NAMES, libraryNamed } from '../gates/libraries.ts';

const build = new Builder();
const [a, b] = ['a', 'b'].map((name) => build.input(name, 16));
const [smallest, , fastest] = ARCHITECTURES;

describe.each(LIBRARY_NAMES)('measurements in %s', (name) => {
  it('agree with the gates of a design and their static timing', () => {
    const library = libraryNamed(name);
    const sum = build.add(a, b);
    const { netlist } = synthesizeGates(clocked([a, b], [], { sum }), library);
    const { minPeriodNs } = analyzeTiming({ netlist, multicycle: [], clock: 'ideal' }, library);
    const cost = measureLogic([sum], smallest, library);
    const areaUm2 = sumBy(netlist.instances, ({ cell }) => cellOf(library, cell).areaUm2);
    expect(Math.abs(cost.cellAreaUm2 / areaUm2 - 1)).toBeLessThan(0.05);
    expect(Math.abs(cost.delayNs / minPeriodNs - 1)).toBeLessThan(0.15);
  });

  it('trade area for speed between architectures', () => {
    for (const node of [build.add(a, b), build.lt(a, b, true), build.mul(a, b, true)]) {
      const [small, fast] = [smallest, fastest].map((style) => measureLogic([node], style, libraryNamed(name)));
      expect(fast.delayNs).toBeLessThan(0.8 * small.delayNs);
      expect(fast.cellAreaUm2).toBeGreaterThan(small.cellAreaUm2);
    }
  });

  it('price the smallest flip-flop that will do, and a real buffer', () => {
    const library = libraryNamed(name);
    const clearable = library.flipFlops.find(({ flipFlop }) => flipFlop!.clear)!;
    expect(measureRegister(library, { asynchronous: false }).cellAreaUm2).toBe(library.flipFlops[0].areaUm2);
    expect(measureRegister(library, { asynchronous: true }).cellAreaUm2).toBe(clearable.areaUm2);
    expect(library.buffers.map(({ areaUm2 }) => areaUm2)).toContain(measureBuffer(library).cellAreaUm2);
  });
});

describe('measureLogic', () => {
  const library = libraryNamed('generic');

  it('finds nothing in wiring', () => {
    const wiring = build.concat([build.slice(a, 2, 5), build.constant(3, 4), a]);
    expect(measureLogic([wiring], smallest, library)).toEqual({
      cellAreaUm2: 0,
      cells: 0,
      delayNs: 0,
      nearWires: 0,
      farWires: 0,
    });
  });

  it('counts the carries of a ripple adder as near wires', () => {
    const { cells, nearWires, farWires } = measureLogic([build.add(a, b, build.input('carry', 1))], smallest, library);
    expect(nearWires).toBeGreaterThanOrEqual(15);
    expect(nearWires + farWires).toBeLessThan(cells + 2);
  });
});
