import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { entityName } from '../../src/rtl/names.ts';
import type { Rtl } from '../../src/rtl/rtl.ts';
import { encodeVhdl, writeVhdl } from '../../src/rtl/vhdl.ts';
import type { Script } from '../../src/verify/script.ts';
import { writeVerilogBench } from '../../src/verify/bench/verilog.ts';
import { writeVhdlBench } from '../../src/verify/bench/vhdl.ts';
import { runTool } from '../judges.ts';

// Each of these plays a script to written hardware in an outside simulator, and gives what went wrong, if anything.

export async function faultInIcarus(folder: string, rtl: Rtl, script: Script, verilog: string, models: string[] = []) {
  writeFileSync(join(folder, 'design.v'), verilog);
  writeFileSync(join(folder, 'bench.v'), writeVerilogBench(rtl, script));
  const compiled = await runTool('iverilog', ['-g2005', '-o', 'bench.vvp', 'bench.v', 'design.v', ...models], folder);
  if (compiled.code !== 0) return `Icarus rejects it: ${compiled.stderr}`;
  const { stdout, stderr } = await runTool('vvp', ['-n', 'bench.vvp'], folder);
  return stdout.startsWith('PASS') ? undefined : `${stdout}${stderr}`.trim() || 'Icarus did not finish';
}

/** Any warning from the written VHDL is a fault too. `packages` are the files that declare its ports' types. */
export async function faultInGhdl(folder: string, rtl: Rtl, script: Script, flags: string[], packages: string[] = []) {
  writeFileSync(join(folder, 'design_rtl.vhd'), encodeVhdl(writeVhdl(rtl)));
  writeFileSync(join(folder, 'bench.vhd'), encodeVhdl(writeVhdlBench(rtl, script)));
  const files = [...packages, 'design_rtl.vhd', 'bench.vhd'];
  const args = ['-c', ...flags, '-Wno-hide', ...files, '-r', entityName(rtl, 'tb')];
  const { stdout, stderr } = await runTool('ghdl', args, folder);
  const complaint = stdout.includes('PASS') && !/design_rtl|assertion/.test(stdout + stderr) ? '' : stdout + stderr;
  return complaint.trim().slice(0, 2000) || (stdout.includes('PASS') ? undefined : 'GHDL did not finish');
}

export async function faultInYosys(folder: string, verilog: string) {
  writeFileSync(join(folder, 'design.v'), verilog);
  const commands = 'read_verilog design.v; proc; check -assert; select -assert-none t:$dlatch t:$adlatch t:$sr';
  const { code, stdout, stderr } = await runTool('yosys', ['-q', '-p', commands], folder);
  return code === 0 && !/warning/i.test(stdout + stderr) ? undefined : stdout + stderr;
}
