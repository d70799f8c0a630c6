import { availableParallelism } from 'node:os';
import { basename, dirname } from 'node:path';
import { Option, type Command } from 'commander';
import type { Effort } from '../synthesis/search/goals.ts';
import type { Io } from './io.ts';
import type { LibraryOptions } from './libraries.ts';
import { wholeFrom, withLibraryOptions } from './options.ts';

interface CalibrateFlags extends LibraryOptions {
  readonly out?: string;
  readonly effort: Effort;
  readonly jobs: number;
  readonly json?: boolean;
}

export function addCalibrateCommand(program: Command, io: Io): void {
  const command = program
    .command('calibrate')
    .description('fit the estimator to a library, by laying out samples')
    .option('-o, --out <file.json>', 'where to write the fit (default: <library>.calibration.json)')
    .addOption(new Option('--effort <level>', 'how many samples').choices(['low', 'normal', 'high']).default('normal'))
    .addOption(
      new Option('-j, --jobs <n>', 'threads to use')
        .argParser(wholeFrom(1, 1024))
        .default(availableParallelism(), 'all cores'),
    )
    .option('--json', 'print the fit, and nothing else, on standard output');
  withLibraryOptions(command).action((flags: CalibrateFlags) => runCalibration(flags, io));
}

async function runCalibration({ out, effort, jobs, json, ...flags }: CalibrateFlags, io: Io): Promise<void> {
  const { calibrate } = await import('../flow/calibration/calibrate.ts');
  const { withProgress } = await import('../flow/explore/explore.ts');
  const { calibrationSummary } = await import('../report/calibration.ts');
  const { writeOutputs } = await import('./files.ts');
  const { filesOfLibrary, loadLibrary } = await import('./libraries.ts');
  const { withWorkers } = await import('./workers.ts');

  // An earlier calibration is neither used nor needed, and is what the new one may replace.
  const options = { ...flags, calibration: false as const };
  const library = loadLibrary(options);
  const path = out ?? `${library.name.replace(/[^\w.-]/g, '_')}.calibration.json`;
  const write = (files: ReadonlyMap<string, string>): void =>
    writeOutputs(dirname(path), files, filesOfLibrary(options));
  // A folder that cannot be written is better found before the layouts than after.
  write(new Map());

  const calibration = await withWorkers(jobs, (workers) =>
    calibrate(library, effort, (stage, trials, fitted) =>
      withProgress(stage, io, trials, (trial) => workers('observe', options, trial, fitted)),
    ),
  );
  const text = `${JSON.stringify(calibration, undefined, 2)}\n`;
  write(new Map([[basename(path), text]]));
  io.out(json ? text : calibrationSummary(calibration, path));
}
