import { basename, dirname, join } from 'node:path';
import { Option, type Command } from 'commander';
import type { Build, Target } from '../flow/build.ts';
import { reportOf, writeReport } from '../report/report.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { fail, Failure } from '../support/diagnostic.ts';
import type { SourceFile } from '../support/source.ts';
import type { Stimulus } from '../verify/stimulus.ts';
import { readVectors } from '../verify/vectors.ts';
import { figuresOf, mismatchError, omissionsOf, summaryOf } from '../verify/verdict.ts';
import { verify, type Verdict } from '../verify/verify.ts';
import { writeVerilogBench } from '../verify/verilog-bench.ts';
import { writeVhdlBench } from '../verify/vhdl-bench.ts';
import { readSource, writeOutputs } from './files.ts';
import { printDiagnostics, type Io } from './io.ts';
import { wholeFrom, withDesignOptions, type DesignFlags } from './options.ts';

interface VerifyFlags extends DesignFlags {
  readonly target: Target;
  readonly count: number;
  readonly vectors?: string;
  readonly vcd?: string | true;
  readonly testbench?: boolean;
  readonly out?: string;
  readonly json?: boolean;
}

const MOST_STIMULI = 200_000;

export function addVerifyCommand(program: Command, io: Io): void {
  const command = program
    .command('verify')
    .description('simulate the source against what was synthesised')
    .usage('<file...> [options]')
    .argument('[file...]', 'VHDL files in any order')
    .addOption(new Option('--target <stage>', 'what to simulate').choices(['rtl', 'gates', 'stdcell']).default('rtl'))
    .option('--count <n>', 'random transactions or clock cycles to run', wholeFrom(1, MOST_STIMULI), 1000)
    .addOption(
      new Option('--vectors <file.csv>', 'run these inputs instead: a column for each port').conflicts('count'),
    )
    .option('--vcd [file]', 'write waveforms (default: <top>.vcd in the output folder)')
    .option('--testbench', 'write self-checking VHDL and Verilog test benches, and the design that they test')
    .option('-o, --out <dir>', 'output folder (default: build/<top>)')
    .option('--json', 'print the report with the verdict, and nothing else, on standard output');
  withDesignOptions(command).action((paths: string[], flags: VerifyFlags) => {
    // In `--vcd filter.vhd` the name is a source, which must not be overwritten.
    if (typeof flags.vcd !== 'string' || !/\.vhdl?$/i.test(flags.vcd)) return runVerify(paths, flags, io);
    return runVerify([...paths, flags.vcd], { ...flags, vcd: true }, io);
  });
}

async function runVerify(paths: readonly string[], flags: VerifyFlags, io: Io): Promise<void> {
  if (paths.length === 0 || paths.some((path) => /\.(v|dot|gv)$/i.test(path))) {
    fail('usage', 'verify needs the VHDL source of a design', { help: 'hlsc verify filter.vhd' });
  }
  const [{ prepareJob }, { build }] = await Promise.all([import('./job.ts'), import('../flow/build.ts')]);
  const { files, library, options, inputs } = prepareJob(paths, flags, io);
  const vectors = flags.vectors === undefined ? undefined : readSource(flags.vectors);
  const built = await build(files, library, { ...options, target: flags.target });
  printDiagnostics(io, built.diagnostics);
  const { source, rtl } = built.synthesis!;
  const gates = built.chip ?? built.gates;
  const stimuli = vectors ? stimuliIn(vectors, rtl, io) : flags.count;

  io.progress('simulating');
  const verdict = verify(
    { source, rtl, periodNs: built.periodNs, gates: gates && { ...gates, library } },
    { seed: flags.seed, stimuli, waveform: flags.vcd !== undefined },
  );
  printDiagnostics(io, omissionsOf(verdict));
  const written = writeEvidence(built, verdict, flags, vectors ? [...inputs, vectors.name] : inputs);
  if (flags.json) io.out(writeReport(Object.assign(reportOf(built), { verification: figuresOf(verdict) })));
  if (verdict.mismatch) {
    const help = written.length > 0 ? `see ${written.join(', ')}` : '--vcd writes the waveforms up to this point';
    throw new Failure('mismatch', [{ ...mismatchError(rtl, verdict.level, verdict.mismatch), help }]);
  }
  const lines = [...summaryOf(rtl, verdict), ...written.map((path) => `  wrote      ${path}`)];
  if (!flags.json) io.out(`${lines.join('\n')}\n`);
}

function stimuliIn(file: SourceFile, rtl: Rtl, io: Io): readonly Stimulus[] {
  const { stimuli, diagnostics } = readVectors(file, rtl);
  printDiagnostics(io, diagnostics);
  return stimuli;
}

/** Writes the waveforms and benches that were asked for, and gives their paths. */
function writeEvidence(
  built: Build,
  { script, vcd }: Verdict,
  flags: VerifyFlags,
  inputs: readonly string[],
): string[] {
  const { top } = built;
  const folder = flags.out ?? join('build', top);
  const written: string[] = [];
  if (flags.testbench) {
    const { rtl } = built.synthesis!;
    const benches = new Map([
      [`${top}_tb.vhd`, writeVhdlBench(rtl, script)],
      [`${top}_tb.v`, writeVerilogBench(rtl, script)],
    ]);
    writeOutputs(folder, new Map([...built.files, ['report.json', writeReport(reportOf(built))], ...benches]), inputs);
    written.push(...[...benches.keys()].map((name) => join(folder, name)));
  }
  if (vcd !== undefined) {
    const path = typeof flags.vcd === 'string' ? flags.vcd : join(folder, `${top}.vcd`);
    writeOutputs(dirname(path), new Map([[basename(path), vcd]]), inputs);
    written.push(path);
  }
  return written;
}
