/** What `build` and `estimate` do with a result: write its files and reports, and sum it up. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Build } from '../flow/build.ts';
import { explanationOf } from '../report/explanation.ts';
import { reportOf, writeReport } from '../report/report.ts';
import { summaryOf } from '../report/summary.ts';
import { writeOutputs } from './files.ts';
import { printDiagnostics, type Io } from './io.ts';
import type { Job } from './job.ts';
import type { DesignFlags } from './options.ts';
import { reportPage } from './pages.ts';

export interface ReportFlags extends DesignFlags {
  readonly out?: string;
  readonly json?: boolean;
  readonly explain?: boolean;
}

/** The files that only some targets write. */
const LATER_SUFFIXES = ['.gates.v', '.def', '.spef', '.svg', '.gds', '.lef'];

export function conclude(result: Build, job: Job, flags: ReportFlags, io: Io): void {
  printDiagnostics(io, result.diagnostics);
  const report = reportOf(result);
  const written: [string, string][] = [];
  if (flags.out !== undefined) {
    const files = new Map([
      ...result.files,
      ['report.json', writeReport(report)],
      ['report.html', reportPage(result, report, job.files)],
    ]);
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
