/** What `hlsc calibrate` does. */
import { dirname } from 'node:path';
import { calibrate } from '../../flow/calibration/calibrate.ts';
import { withProgress } from '../../flow/concurrency.ts';
import { calibrationSummary } from '../../report/terminal/calibration.ts';
import type { CalibrateFlags } from '../commands/calibrate.ts';
import { writeOutput, writeOutputs } from '../files.ts';
import type { Io } from '../io.ts';
import { filesOfLibrary, loadLibrary } from '../libraries.ts';
import { withWorkers } from '../threads/pool.ts';

export async function runCalibration({ out, effort, jobs, json, ...flags }: CalibrateFlags, io: Io): Promise<void> {
  // An earlier calibration is neither used nor needed, and is what the new one may replace.
  const options = { ...flags, calibration: false as const };
  const library = loadLibrary(options);
  const path = out ?? `${library.name.replace(/[^\w.-]/g, '_')}.calibration.json`;
  // A folder that cannot be written is better found before the layouts than after.
  writeOutputs(dirname(path), new Map(), []);

  const calibration = await withWorkers(jobs, (workers) =>
    calibrate(library, effort, (stage, trials, fitted) =>
      withProgress(stage, io, trials, (trial) => workers('observe', options, trial, fitted)),
    ),
  );
  const text = `${JSON.stringify(calibration, undefined, 2)}\n`;
  writeOutput(path, text, filesOfLibrary(options));
  io.out(json ? text : calibrationSummary(calibration, path));
}
