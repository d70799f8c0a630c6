import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readSource } from '../../src/cli/files.ts';
import { writeVerilog } from '../../src/rtl/verilog.ts';
import { writeScript } from '../../src/verify/script.ts';
import { known } from '../../src/verify/ternary.ts';
import { verify } from '../../src/verify/verify.ts';
import { hasOsu, hasTools, inScratchFolder } from '../judges.ts';
import { cosimulate } from './cosim.ts';
import { faultInGhdl, faultInIcarus, faultInYosys } from './simulators.ts';
import { buildSubject, flagsOf } from './subject.ts';

const EXAMPLES = readdirSync('examples').filter((name) => name.endsWith('.vhd'));

function example(name: string, args: string) {
  return buildSubject([readSource(`examples/${name}`)], flagsOf(args.split(' ')));
}

async function expectMatch(name: string, args: string) {
  const subject = await example(name, args);
  expect(verify(subject, { seed: 1, stimuli: 30 }).mismatch).toBeUndefined();
  await inScratchFolder(async (folder) => {
    const { faults, stopped } = await cosimulate(folder, subject, { seed: 1, count: 20 });
    expect({ faults, stopped }).toEqual({ faults: [], stopped: undefined });
    expect(await faultInYosys(folder, writeVerilog(subject.rtl))).toBeUndefined();
  });
  return subject;
}

describe.runIf(hasTools('ghdl', 'iverilog', 'yosys'))('against the source in GHDL', () => {
  describe.each(EXAMPLES)('%s', (name) => {
    it('matches as RTL and as generic gates', () => expectMatch(name, '--target gates --effort low'));

    it.runIf(hasOsu('osu035'))('matches as RTL and as osu035 gates, built for area', () =>
      expectMatch(name, '--target gates --lib osu035 --prefer area --effort low'),
    );

    it('matches as RTL built for speed', () => expectMatch(name, '--prefer speed --effort low'));
  });

  it.each([
    ['filter.vhd', '--pipeline 1'],
    ['arf.vhd', '--pipeline 4'],
    ['diffeq.vhd', '--controller microcode --clock 3'],
    ['ewf.vhd', '--interconnect bus --units alu=2,mul=1'],
    ['maze_cell.vhd', '--timing free'],
  ])('%s matches with %s', async (name, args) => void (await expectMatch(name, `${args} --effort low`)));

  it('a clocked FIR folds onto one multiplier', async () => {
    const { built, rtl } = await expectMatch('fir_rtl.vhd', '--timing free --units mul=1 --target gates');
    expect(rtl.handshake).toBeDefined();
    expect(built.synthesis!.unitCounts.get('mul')).toBe(1);
  });

  it('the filter takes a repeated sample as a new one', async () => {
    const { source, rtl, gates } = await example('filter.vhd', '--target gates --effort low');
    // The response to a step of 256 is the running sum of the coefficients.
    const response = [3, 17, 60, 128, 196, 239, 253, 256, 256];
    const rows = response.map(() => ({ inputs: new Map([['x', 256n]]), reset: false }));
    const played = writeScript(source, rtl, { kind: 'given', rows });
    const steps = played.steps.map((step, index) => ({
      ...step,
      outputs: new Map([['y', known(BigInt(response[index]))]]),
    }));
    const script = { ...played, steps };
    expect(steps).toHaveLength(response.length);
    await inScratchFolder(async (folder) => {
      expect(await faultInIcarus(folder, rtl, script, writeVerilog(rtl))).toBeUndefined();
      expect(await faultInIcarus(folder, rtl, script, gates!.verilog, gates!.models)).toBeUndefined();
      expect(await faultInGhdl(folder, rtl, script, ['--std=93'])).toBeUndefined();
    });
  });

  it('hardware made from another source is caught by every judge', async () => {
    const subject = await example('filter.vhd', '--target gates --effort low');
    const files = subject.files.map((file) => ({ ...file, text: file.text.replace('43, 14, 3', '43, 15, 3') }));
    const { faults } = await inScratchFolder((folder) =>
      cosimulate(folder, { ...subject, files }, { seed: 1, count: 20 }),
    );
    expect(faults.map((fault) => fault.split(':')[0])).toEqual(['graph', 'verilog', 'vhdl', 'gates']);
  });
});
