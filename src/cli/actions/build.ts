/** What `hlsc build` and `hlsc estimate` do. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build, estimate, type Build } from '../../flow/build.ts';
import { reportOf, writeReport } from '../../report/report.ts';
import { explanationOf } from '../../report/terminal/explanation.ts';
import { summaryOf } from '../../report/terminal/summary.ts';
import type { BuildFlags, EstimateFlags, ReportFlags } from '../commands/build.ts';
import { writeOutputs } from '../files.ts';
import { printDiagnostics, type Io } from '../io.ts';
import { prepareJob, type Job } from '../job.ts';
import { reportPage } from '../pages.ts';

/** The files that only some targets write. */
const LATER_SUFFIXES = ['.gates.v', '.def', '.spef', '.svg', '.gds', '.lef'];

export async function runBuild(paths: readonly string[], flags: BuildFlags, io: Io): Promise<void> {
  const job = prepareJob(paths, flags, io);
  const result = await build(job.files, job.library, { ...job.options, target: flags.target });
  present(result, job, { ...flags, out: flags.out ?? join('build', result.top) }, io);
}

export async function runEstimate(paths: readonly string[], flags: EstimateFlags, io: Io): Promise<void> {
  const job = prepareJob(paths, flags, io);
  const result = await estimate(job.files, job.library, job.options);
  if (flags.floorplan !== undefined) {
    const { writeFloorplan } = await import('./floorplan.ts');
    writeFloorplan(flags.floorplan, result, job);
  }
  present(result, job, flags, io);
}

/** Writes a design's files and both reports, so that they agree, and gives their names. */
export function writeBuild(
  folder: string,
  result: Build,
  { files: sources, inputs }: Pick<Job, 'files' | 'inputs'>,
  io: Io,
  more: Build['files'] = new Map(),
): string[] {
  const report = reportOf(result);
  const files = new Map([
    ...result.files,
    ['report.json', writeReport(report)],
    ['report.html', reportPage(result, report, sources)],
    ...more,
  ]);
  writeOutputs(folder, files, inputs);
  const laterNames = LATER_SUFFIXES.map((suffix) => result.top + suffix);
  const stale = laterNames.filter((name) => !files.has(name) && existsSync(join(folder, name)));
  if (stale.length > 0) {
    printDiagnostics(io, [{ severity: 'note', message: `left from an earlier run in ${folder}: ${stale.join(' ')}` }]);
  }
  return [...files.keys()];
}

/** Writes a result's files and reports, if there is a folder for them, and sums it up. */
function present(
  result: Build,
  job: Job,
  { out, json, explain, prefer, floorplan }: ReportFlags & Pick<EstimateFlags, 'floorplan'>,
  io: Io,
): void {
  printDiagnostics(io, result.diagnostics);
  const report = reportOf(result);
  const written: [string, string][] = floorplan === undefined ? [] : [['floorplan', floorplan]];
  if (out !== undefined) {
    written.push(['files', `${join(out, '/')}: ${writeBuild(out, result, job, io).join(' ')}`]);
  }
  if (explain && result.synthesis) {
    const print = json ? io.err : io.out;
    print(explanationOf(result.synthesis, { ...job.options, alpha: prefer }));
  }
  io.out(json ? writeReport(report) : summaryOf(report, written));
}
