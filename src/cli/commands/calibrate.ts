import type { Command } from 'commander';
import type { Effort } from '../../synthesis/search/goals.ts';
import type { Io } from '../io.ts';
import type { LibraryOptions } from '../libraries.ts';
import { effortOption, jobsOption, withLibraryOptions } from '../options.ts';

export interface CalibrateFlags extends LibraryOptions {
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
    .addOption(effortOption('how many samples'))
    .addOption(jobsOption())
    .option('--json', 'print the fit, and nothing else, on standard output');
  withLibraryOptions(command).action(async (flags: CalibrateFlags) => {
    const { runCalibration } = await import('../actions/calibrate.ts');
    await runCalibration(flags, io);
  });
}
