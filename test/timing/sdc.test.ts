import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { locateLibrary } from '../../src/cli/libraries.ts';
import { synthesize } from '../../src/flow/high-level/synthesize.ts';
import { writeVerilog } from '../../src/rtl/verilog.ts';
import { writeRtlSdc } from '../../src/timing/formats/sdc.ts';
import { hasTools, inScratchFolder, runTool } from '../judges.ts';
import { libraryNamed } from '../libraries.ts';
import { runOpenSta } from './opensta.ts';

const generic = libraryNamed('generic');
const PERIOD_NS = 2.5;

const text = `library ieee; use ieee.numeric_std.all;
entity scale is port (a, b : in unsigned(7 downto 0); y : out unsigned(15 downto 0)); end;
architecture behaviour of scale is begin y <= a * b; end;`;
const { rtl } = await synthesize([{ name: 'scale.vhd', text }], generic, {
  clockNs: PERIOD_NS,
  alpha: 0,
  effort: 'low',
});

it.runIf(hasTools('yosys', 'sta'))(
  "constrains another tool's gates for the RTL, multicycle paths included",
  async () => {
    const { liberty } = locateLibrary();
    const gates = await inScratchFolder(async (folder) => {
      writeFileSync(join(folder, 'scale.v'), writeVerilog(rtl));
      // The multiplier is mapped by itself first, so that its result stays a net that every path passes.
      const mapping = `dfflibmap -liberty "${liberty}"; abc -liberty "${liberty}" w:mul0_out %cie*; abc -liberty "${liberty}"`;
      const script = `read_verilog scale.v; synth -noabc; ${mapping}; opt_clean; write_verilog -noattr gates.v`;
      await runTool('yosys', ['-q', '-p', script], folder);
      return readFileSync(join(folder, 'gates.v'), 'utf8');
    });
    const paths = ['-through [get_nets {mul0_out[*]}]', '-from [get_ports start]'];
    const timed = (sdc: string) =>
      runOpenSta('scale', new Map(Object.entries({ 'scale.gates.v': gates, 'scale.sdc': sdc })), liberty, paths);

    const sdc = writeRtlSdc(rtl, generic, PERIOD_NS);
    const [whole, single] = [await timed(sdc), await timed(sdc.replace(/^set_multicycle.*$/gm, ''))];
    expect(whole.complaints).toBe('');
    expect(whole.holdSlackNs).toBeGreaterThan(0);
    // The worst slack of all says little: Yosys leaves the load enables unbuffered, and they have one cycle.
    const [unitGainNs, controlGainNs] = paths.map((_, path) => whole.pathSlacksNs[path] - single.pathSlacksNs[path]);
    const [{ cycles }] = rtl.units;
    expect(cycles).toBeGreaterThan(1);
    expect(unitGainNs).toBeCloseTo((cycles - 1) * PERIOD_NS, 3);
    expect(controlGainNs).toBe(0);
  },
);

it("is in the Liberty file's units", () => {
  const inPicoseconds = { ...generic, units: { timeNs: 1e-3, capacitancePf: 1e-3 } };
  expect(writeRtlSdc(rtl, inPicoseconds, PERIOD_NS)).toMatch(/-period 2500 [^]*set_load 44 /);
});
