/** What `hlsc verify` does. */
import { join } from 'node:path';
import { build, type Build } from '../../flow/build.ts';
import { languageOf } from '../../flow/languages.ts';
import { reportOf, writeReport } from '../../report/report.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import { encodeVhdl } from '../../rtl/vhdl.ts';
import { fail, Failure } from '../../support/diagnostic.ts';
import type { SourceFile } from '../../support/source.ts';
import { writeVerilogBench } from '../../verify/bench/verilog.ts';
import { writeVhdlBench } from '../../verify/bench/vhdl.ts';
import type { Stimulus } from '../../verify/stimulus.ts';
import { readVectors } from '../../verify/vectors/vectors.ts';
import { figuresOf, mismatchError, omissionsOf, summaryOf, type Verdict } from '../../verify/verdict.ts';
import { verify } from '../../verify/verify.ts';
import type { VerifyFlags } from '../commands/verify.ts';
import { readSource, writeOutput } from '../files.ts';
import { printDiagnostics, type Io } from '../io.ts';
import { prepareJob, type Job } from '../job.ts';
import { writeBuild } from './build.ts';

export function runVerify(paths: readonly string[], flags: VerifyFlags, io: Io): Promise<void> {
  const { vcd } = flags;
  // In `--vcd filter.vhd` the name is a source, which must not be overwritten.
  if (typeof vcd === 'string' && languageOf(vcd) === 'vhdl')
    return verifyFiles([...paths, vcd], { ...flags, vcd: true }, io);
  return verifyFiles(paths, flags, io);
}

async function verifyFiles(paths: readonly string[], flags: VerifyFlags, io: Io): Promise<void> {
  const languages = paths.map(languageOf);
  if (paths.length === 0 || languages.includes('verilog') || languages.includes('dot')) {
    fail('usage', 'verify needs the VHDL source of a design', { help: 'hlsc verify filter.vhd' });
  }
  const { files, library, options, inputs } = prepareJob(paths, flags, io);
  const vectors = flags.vectors === undefined ? undefined : readSource(flags.vectors);
  const built = await build(files, library, { ...options, target: flags.target });
  printDiagnostics(io, built.diagnostics);
  const { source, rtl } = built.synthesis!;
  const { gates } = built;
  const stimuli = vectors ? stimuliIn(vectors, rtl, io) : flags.count;

  io.progress('simulating');
  const verdict = verify(
    { source, rtl, periodNs: built.periodNs, gates: gates && { ...gates, library } },
    { seed: flags.seed, stimuli, waveform: flags.vcd !== undefined },
  );
  printDiagnostics(io, omissionsOf(verdict));
  const written = writeEvidence(
    built,
    verdict,
    flags,
    { files, inputs: vectors ? [...inputs, vectors.name] : inputs },
    io,
  );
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
  job: Pick<Job, 'files' | 'inputs'>,
  io: Io,
): string[] {
  const { top } = built;
  const folder = flags.out ?? join('build', top);
  const written: string[] = [];
  if (flags.testbench) {
    const { rtl } = built.synthesis!;
    const benches = new Map([
      [`${top}_tb.vhd`, encodeVhdl(writeVhdlBench(rtl, script))],
      [`${top}_tb.v`, writeVerilogBench(rtl, script)],
    ]);
    writeBuild(folder, built, job, io, benches);
    written.push(...[...benches.keys()].map((name) => join(folder, name)));
  }
  if (vcd !== undefined) {
    const path = typeof flags.vcd === 'string' ? flags.vcd : join(folder, `${top}.vcd`);
    writeOutput(path, vcd, job.inputs);
    written.push(path);
  }
  return written;
}
