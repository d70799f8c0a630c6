import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Option, type Command } from 'commander';
import type { Build, Target } from '../flow/build.ts';
import { explanationOf } from '../report/explanation.ts';
import { writePage } from '../report/page.ts';
import { reportOf, writeReport } from '../report/report.ts';
import { summaryOf } from '../report/summary.ts';
import { writeOutputs } from './files.ts';
import { printDiagnostics, type Io } from './io.ts';
import type { Job } from './job.ts';
import { withDesignOptions, type DesignFlags } from './options.ts';

interface ReportFlags extends DesignFlags {
  readonly out?: string;
  readonly json?: boolean;
  readonly explain?: boolean;
}

/** The files that only some targets write. */
const LATER_SUFFIXES = ['.gates.v', '.def', '.spef', '.svg', '.gds', '.lef'];

/** `hlsc FILE...`, the command that runs when no other is named. */
export function addBuildCommand(program: Command, io: Io): Command {
  const command = program
    .command('build', { isDefault: true })
    .description('synthesise a design; the word `build` may be left out')
    .argument('<file...>', 'VHDL files in any order, or a gate-level Verilog netlist')
    .addOption(new Option('--target <stage>', 'how far to go').choices(['rtl', 'gates', 'stdcell']).default('rtl'))
    .option('-o, --out <dir>', 'output folder (default: build/<top>)');
  return withDesignOptions(withReportOptions(command)).action(
    async (paths: string[], flags: ReportFlags & { target: Target }) => {
      const [{ prepareJob }, { build }] = await Promise.all([import('./job.ts'), import('../flow/build.ts')]);
      const job = prepareJob(paths, flags, io);
      const result = await build(job.files, job.library, { ...job.options, target: flags.target });
      conclude(result, job, { ...flags, out: flags.out ?? join('build', result.top) }, io);
    },
  );
}

export function addEstimateCommand(program: Command, io: Io): void {
  const command = program
    .command('estimate')
    .description('the area and speed of a design, without building it')
    .argument('<file...>', 'VHDL files in any order, or a data-flow graph in DOT')
    .option('-o, --out <dir>', 'write the reports to this folder');
  withDesignOptions(withReportOptions(command)).action(async (paths: string[], flags: ReportFlags) => {
    const [{ prepareJob }, { estimate }] = await Promise.all([import('./job.ts'), import('../flow/build.ts')]);
    const job = prepareJob(paths, flags, io);
    conclude(await estimate(job.files, job.library, job.options), job, flags, io);
  });
}

function withReportOptions(command: Command): Command {
  return command
    .option('--json', 'print report.json, and nothing else, on standard output')
    .option('--explain', 'print each decision, with its alternatives and their costs');
}

function conclude(result: Build, job: Job, flags: ReportFlags, io: Io): void {
  printDiagnostics(io, result.diagnostics);
  const report = reportOf(result);
  const written: [string, string][] = [];
  if (flags.out !== undefined) {
    const files = new Map([...result.files, ['report.json', writeReport(report)], ['report.html', writePage(report)]]);
    writeOutputs(flags.out, files, job.inputs);
    const stale = LATER_SUFFIXES.map((suffix) => result.top + suffix).filter(
      (name) => !files.has(name) && existsSync(join(flags.out!, name)),
    );
    if (stale.length > 0)
      printDiagnostics(io, [
        { severity: 'note', message: `left from an earlier run in ${flags.out}: ${stale.join(' ')}` },
      ]);
    written.push(['files', `${join(flags.out, '/')}: ${[...files.keys()].join(' ')}`]);
  }
  if (flags.explain && result.synthesis) {
    (flags.json ? io.err : io.out)(explanationOf(result.synthesis, { ...job.options, alpha: flags.prefer }));
  }
  io.out(flags.json ? writeReport(report) : summaryOf(report, written));
}
