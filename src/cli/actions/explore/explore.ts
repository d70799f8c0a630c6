/** What `hlsc explore` does. */
import { join } from 'node:path';
import { flagged } from '../../../flow/explore/args.ts';
import type { Candidate } from '../../../flow/explore/candidate.ts';
import { exploreFrom, firstRound, strandsOf, type Evaluator, type Explored } from '../../../flow/explore/explore.ts';
import { mergeShards, shareOf, type Shard } from '../../../flow/explore/shard.ts';
import { Surveyor, type ExploreOptions } from '../../../flow/explore/surveyor.ts';
import { isDot, languageOf } from '../../../flow/languages.ts';
import { writeExplorationCsv, writeExplorationJson } from '../../../report/exploration-files.ts';
import { explorationSummaryOf } from '../../../report/terminal/exploration.ts';
import { sumBy } from '../../../support/collections.ts';
import { fail } from '../../../support/diagnostic.ts';
import { counted } from '../../../support/words.ts';
import type { ExploreFlags } from '../../commands/explore.ts';
import { readSource, writeOutputs } from '../../files.ts';
import { printDiagnostics, type Io } from '../../io.ts';
import { prepareJob } from '../../job.ts';
import { explorePage } from '../../pages.ts';
import { withWorkers, type Workers } from '../../threads/pool.ts';
import type { ExploreOrder, Tasks } from '../../threads/tasks.ts';
import { layOutFront } from './layouts.ts';
import { fingerprintOf, readShards, shardName } from './shards.ts';

type Detailed = Awaited<ReturnType<Tasks['describe']>>;

/** One run's inputs, read and checked. */
export interface ExploreRun {
  readonly flags: ExploreFlags;
  readonly order: ExploreOrder;
  readonly surveyor: Surveyor;
  readonly folder: string;
  /** The paths of everything that the user gave. */
  readonly inputs: readonly string[];
  readonly io: Io;
}

export async function runExploration(named: readonly string[], flags: ExploreFlags, io: Io): Promise<void> {
  // In `--merge filter.vhd` the name is a source.
  const afterMerge = typeof flags.merge === 'object' ? flags.merge : [];
  const paths = [...named, ...afterMerge.filter(languageOf)];
  const shardPaths = afterMerge.filter((path) => !languageOf(path));
  const { shard, merge, layout } = flags;
  const threads = Math.min(flags.jobs, strandsOf({ effort: flags.effort, alpha: flags.prefer }).length);

  // The threads load their code while this one reads the source.
  const { run, explored, shardFolders } = await withWorkers(threads, async (workers) => {
    const run = await prepare(paths, flags, io);
    const evaluator = evaluatorOn(workers, run.order);
    const shards = merge && readShards(shardPaths.length > 0 ? shardPaths : [run.folder], run.order.fingerprint);
    const found = shards ? mergeShards(shards.shards, strandsOf(run.order.options)) : await search(run, evaluator);
    const explored = shard && !layout ? undefined : await exploreFrom(run.surveyor, evaluator, found);
    return { run, explored, shardFolders: shards?.folders ?? [] };
  });
  if (!explored) return;
  printDiagnostics(io, explored.diagnostics);
  const exploration = await layOutFront(run, explored, shardFolders);
  if (!shard) report(run, { ...explored, exploration });
}

async function prepare(paths: readonly string[], flags: ExploreFlags, io: Io): Promise<ExploreRun> {
  if (paths.length === 0) {
    const help = flags.merge
      ? 'repeat the command of the shards, with --merge in place of --shard'
      : 'hlsc explore filter.vhd';
    fail('usage', 'explore needs the VHDL source of a design, or a data-flow graph', { help });
  }
  io.progress('reading the source');
  const { lib, lef = [], liberty, gds, calibration, modules, aspect, pins, pipeline } = flags;
  const job = prepareJob(paths, { ...flags, pipeline: pipeline || undefined });
  if (flags.layout && (job.options.modules || job.files.some(isDot)))
    fail('usage', `--layout needs gates, which ${modules ? 'a module file' : 'a DOT graph'} does not have`);
  const vectors = flags.vectors === undefined ? undefined : readSource(flags.vectors);
  const args = [
    ...lef.flatMap((path) => flagged({ lef: path })),
    ...flagged({ lib, liberty, gds, calibration, modules, aspect, pins }),
  ];
  const options: ExploreOptions = { ...job.options, pipelines: pipeline !== false, vectors, args };
  const surveyor = await Surveyor.of(job.files, job.library, { ...options, progress: io.progress });
  const unsigned = { files: job.files, library: { lib, lef, liberty, gds, calibration }, options };
  return {
    flags,
    order: { ...unsigned, fingerprint: fingerprintOf(unsigned, job.library) },
    surveyor,
    folder: flags.out ?? join('build', surveyor.top),
    inputs: vectors ? [...job.inputs, vectors.name] : job.inputs,
    io,
  };
}

function evaluatorOn(workers: Workers, order: ExploreOrder): Evaluator<Detailed> {
  return {
    search: (strand) => workers('search', order, strand),
    build: (choice) => workers('describe', order, choice),
  };
}

/** The first round. A shard runs and writes its share; but to know which points to lay out, it needs all the rest too. */
async function search(
  { flags, order, surveyor, folder, inputs, io }: ExploreRun,
  evaluator: Evaluator,
): Promise<Candidate[]> {
  const { shard, layout, json } = flags;
  const all = strandsOf(order.options);
  const strands = shard && !layout ? shareOf(all, shard) : all;
  const found = await firstRound(surveyor, evaluator, strands);
  if (shard) {
    const results = strands.map(({ weight }, index) => ({ weight, designs: found[index] }));
    const content: Shard = {
      format: 1,
      shard,
      fingerprint: order.fingerprint,
      strands: layout ? shareOf(results, shard) : results,
    };
    const text = `${JSON.stringify(content)}\n`;
    writeOutputs(folder, new Map([[shardName(shard), text]]), inputs);
    const count = sumBy(content.strands, ({ designs }) => designs.length);
    const summary = `shard ${shard.index}/${shard.count}: ${counted(count, 'design')} in ${join(folder, shardName(shard))}\n`;
    io.out(json ? text : summary);
  }
  return found.flat();
}

function report(
  { flags, folder, inputs, io }: ExploreRun,
  { exploration, front, reference }: Explored<Detailed>,
): void {
  const json = writeExplorationJson(exploration);
  const details = { front: front.map(({ detail }) => detail), reference: reference?.detail };
  const files = new Map([
    ['explore.json', json],
    ['explore.csv', writeExplorationCsv(exploration)],
    ['explore.html', explorePage(exploration, details)],
  ]);
  writeOutputs(folder, files, inputs);
  io.out(flags.json ? json : explorationSummaryOf(exploration, `${join(folder, '/')}: ${[...files.keys()].join(' ')}`));
}
