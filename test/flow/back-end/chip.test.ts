import { describe, expect, it } from 'vitest';
import { locateLibrary } from '../../../src/cli/libraries.ts';
import { buildChip, type ChipOptions } from '../../../src/flow/back-end/chip.ts';
import { buildGates } from '../../../src/flow/back-end/gates.ts';
import { readVerilog } from '../../../src/gates/verilog/read.ts';
import { writeNetlist } from '../../../src/gates/verilog/write.ts';
import { sumBy } from '../../../src/support/collections.ts';
import type { Failure } from '../../../src/support/diagnostic.ts';
import { Random } from '../../../src/support/random.ts';
import { hasTools } from '../../judges.ts';
import { hasLibrary, libraryNamed, libraryOptions } from '../../libraries.ts';
import { tappedLibrary } from '../../tapped-library.ts';
import { randomDesign } from '../../timing/designs.ts';
import { runOpenSta } from '../../timing/opensta.ts';

const generic = libraryNamed('generic');
const verilogOf = (name: string, bothEdges = false) =>
  writeNetlist(randomDesign(libraryNamed(name), new Random(2), { gates: 50, flipFlops: 12, bothEdges }).netlist);

function layOut(text: string, periodNs?: number, options: ChipOptions = {}, library = generic) {
  return buildChip(readVerilog([{ name: 'block.v', text }], library), library, { periodNs, effort: 'low', ...options });
}

it('has well taps in the layout, but not in the netlist or its area', () => {
  const library = tappedLibrary({ taps: { distanceUm: 30 } });
  const { files, layout, figures } = layOut(verilogOf('generic'), 0.5, {}, library);
  expect(files.get('block.def')).toMatch(/- tap_0 STRAP \+ SOURCE DIST/);
  expect(files.get('block.gates.v')).not.toContain('STRAP');
  expect(figures.cellAreaUm2).toBeCloseTo(sumBy(layout.cells, ({ cell }) => library.cells.get(cell)!.areaUm2));
});

describe('the clock of a layout', () => {
  const text = verilogOf('generic');
  const relaxed = layOut(text, 100);

  it('stays as selected where it is met', () => {
    expect(relaxed.periodNs).toBe(100);
    expect(relaxed.files.get('block.sdc')).toContain('-period 100 ');
  });

  it('is lengthened where it was selected too short', () => {
    const { periodNs, minPeriodNs } = layOut(text, 0.5);
    expect(minPeriodNs).toBeLessThan(relaxed.minPeriodNs);
    expect(periodNs / minPeriodNs).toBeGreaterThan(1);
    expect(periodNs / minPeriodNs).toBeLessThan(1.02);
  });

  it('fails where it was fixed too short, and names a period that works', () => {
    let failure: Failure | undefined;
    try {
      layOut(text, 0.5, { fixedClock: true });
    } catch (error) {
      failure = error as Failure;
    }
    expect(failure?.kind).toBe('constraint');
    const reachedNs = Number(/use --clock (\S+)/.exec(failure!.message)![1]);
    expect(reachedNs).toBeLessThan(relaxed.minPeriodNs);
    expect(layOut(text, reachedNs, { fixedClock: true, effort: 'normal' }).periodNs).toBe(reachedNs);
  });

  it('gives the same files for the same seed', () => {
    expect(layOut(text, 100).files).toEqual(relaxed.files);
    expect(layOut(text, 100, { seed: 2 }).files.get('block.def')).not.toEqual(relaxed.files.get('block.def'));
  });
});

describe.runIf(hasTools('sta'))('OpenSTA', () => {
  async function expectMet({ files }: { files: ReadonlyMap<string, string | Uint8Array> }, name: string) {
    const verdict = await runOpenSta('block', files, locateLibrary(libraryOptions(name)).liberty);
    expect(verdict.complaints).toBe('');
    expect(Math.min(verdict.setupSlackNs, verdict.holdSlackNs)).toBeGreaterThanOrEqual(0);
  }

  it.each([
    'module block (input [1:0] a, output y); XOR2_X1 g (.A(a[0]), .B(a[1]), .Y(y)); endmodule',
    "module block (input a, input unused, output [1:0] y); assign y = {a, 1'b0}; endmodule",
    'module block (input a); endmodule',
    'module block (input [1:0] a, output y); DFF_X1 f (.CLK(a[0]), .D(a[1]), .Q(y)); endmodule',
    'module block (input clk, input [0:0] a, output y); DFFN_X1 f (.CLK(clk), .D(a[0]), .Q(y)); endmodule',
  ])('passes the layout of %s', (text) => expectMet(layOut(text), 'generic'));

  for (const name of ['osu035', 'sg13g2']) {
    it.runIf(hasLibrary(name))(`passes gates and a layout with resets and both clock edges on ${name}`, async () => {
      const library = libraryNamed(name);
      const netlist = readVerilog([{ name: 'block.v', text: verilogOf(name, true) }], library);
      await expectMet(buildGates(netlist, library, {}), name);
      await expectMet(buildChip(netlist, library, { effort: 'low' }), name);
    });
  }
});
