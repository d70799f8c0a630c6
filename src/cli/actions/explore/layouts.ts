/** The layouts of `explore --layout`. Each has a folder named after all that it depends on, so a finished one is found again. */
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { withProgress } from '../../../flow/concurrency.ts';
import type { Candidate } from '../../../flow/explore/candidate.ts';
import type { Explored } from '../../../flow/explore/explore.ts';
import type { Exploration, LayoutOutcome } from '../../../flow/explore/result.ts';
import { shareOf } from '../../../flow/explore/shard.ts';
import { optionsFor, type ExploreOptions } from '../../../flow/explore/surveyor.ts';
import { describeBreach } from '../../../flow/limits.ts';
import { reportSchema, type Report } from '../../../report/report-schema.ts';
import { Failure } from '../../../support/diagnostic.ts';
import { parseJsonFile } from '../../../support/json.ts';
import { tidy } from '../../../support/rounding.ts';
import { breachesOf } from '../../../synthesis/search/goals.ts';
import { spacedOut } from '../../../synthesis/search/pareto/front.ts';
import { readBytes, readSource, writeOutputs } from '../../files.ts';
import { printDiagnostics } from '../../io.ts';
import { withWorkers, type Workers } from '../../threads/pool.ts';
import type { ExploreRun } from './explore.ts';
import { digestOf, inputsDigestOf } from './shards.ts';

/** It is the last file to arrive, so a folder that has it is complete. */
const REPORT = 'report.json';

/** Lays out the knee, and points spread evenly along the front. `elsewhere` are other output folders that may have some. */
export async function layOutFront(
  run: ExploreRun,
  { exploration, front }: Explored,
  elsewhere: readonly string[],
): Promise<Exploration> {
  const { flags, order, io } = run;
  if (!flags.layout) return exploration;
  const spaced = spacedOut(exploration.front, flags.layout);
  const inputs = digestOf([inputsDigestOf(order), flags.aspect, flags.pins && readSource(flags.pins).text]);
  const wanted = (flags.shard ? shareOf(spaced, flags.shard) : spaced).map((index) => {
    const { choice, areaUm2, periodNs } = front[index].candidate;
    const name = `layouts/${digestOf([inputs, choice, areaUm2, periodNs])}`;
    return { index, name, kept: keptLayout(run, name, elsewhere) };
  });

  const outcomes = new Map<number, LayoutOutcome>();
  const missing = wanted.filter(({ kept }) => !kept).length;
  await withWorkers(Math.min(flags.jobs, missing), (workers) =>
    // The largest take longest, so they start first.
    withProgress('laying out', io, wanted.toReversed(), async ({ index, name, kept }) => {
      const { candidate } = front[index];
      const result = kept ?? (await layOut(run, candidate, name, workers));
      outcomes.set(index, outcomeOf(result, candidate, name));
    }),
  );
  for (const { index } of wanted) {
    for (const fault of faultsOf(outcomes.get(index)!, front[index].candidate, order.options)) {
      printDiagnostics(io, [{ severity: 'warning', message: `point ${index + 1} ${fault}` }]);
    }
  }
  return {
    ...exploration,
    front: exploration.front.map((point, index) => ({ ...point, layout: outcomes.get(index) })),
  };
}

async function layOut(
  { order, surveyor, folder, inputs }: ExploreRun,
  { choice }: Candidate,
  name: string,
  workers: Workers,
): Promise<Report | Failure> {
  const options = { ...optionsFor(choice, surveyor.options), target: 'stdcell' as const };
  const outputs = await workers('build', { ...order, options }).catch((error: unknown) => {
    if (error instanceof Failure) return error;
    throw error;
  });
  if (outputs instanceof Failure) return outputs;
  writeOutputs(join(folder, name), outputs.files, inputs);
  return outputs.report;
}

function outcomeOf(result: Report | Failure, { intervalCycles }: Candidate, folder: string): LayoutOutcome {
  if (result instanceof Failure) return { failure: result.diagnostics[0].message };
  const { periodNs } = result.clock;
  return { areaUm2: result.layout!.areaUm2, timeNs: tidy(intervalCycles * periodNs), periodNs, folder };
}

/** The limits chose the points by their estimates, so a layout may still pass one. */
function faultsOf(outcome: LayoutOutcome, candidate: Candidate, { maxAreaUm2, maxTimeNs }: ExploreOptions): string[] {
  if ('failure' in outcome) return [`has no layout: ${outcome.failure}`];
  const breaches = breachesOf({ ...candidate, ...outcome }, { maxAreaUm2, maxTimeNs });
  return breaches.map((breach) => `as laid out passes ${describeBreach(breach)}`);
}

/** One that lies elsewhere is copied in. */
function keptLayout({ folder, inputs }: ExploreRun, name: string, elsewhere: readonly string[]): Report | undefined {
  for (const place of [folder, ...elsewhere]) {
    const report = reportIn(join(place, name));
    if (!report) continue;
    if (place !== folder) {
      const entries = readdirSync(join(place, name), { withFileTypes: true });
      const others = entries.filter((entry) => entry.isFile() && entry.name !== REPORT).map((entry) => entry.name);
      const files = [...others, REPORT].map((file) => [file, readBytes(join(place, name, file))] as const);
      writeOutputs(join(folder, name), new Map(files), inputs);
    }
    return report;
  }
  return undefined;
}

/** A report that has been damaged counts as none, and its layout is made again. */
function reportIn(folder: string): Report | undefined {
  if (!existsSync(join(folder, REPORT))) return undefined;
  try {
    const report = parseJsonFile(readSource(join(folder, REPORT)), reportSchema, 'characters');
    return report.layout && report;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
