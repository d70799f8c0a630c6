/**
 * The trade-off of area against time. A first round of strands searches independently, each with its own weight of
 * time. In a second round every strand starts from the front that all have found. The front's bindings are then
 * annealed for longer, and each of its designs is built in full. Results are gathered in the order of asking, so they
 * do not depend on who did the work, or when.
 */
import { groupBy, minBy, range } from '../../support/collections.ts';
import { fail, Failure, invariant, type Diagnostic } from '../../support/diagnostic.ts';
import type { SourceFile } from '../../support/source.ts';
import { breachesOf, costOf, excessOf, type Effort } from '../../synthesis/search/goals.ts';
import { frontOf, kneeOf, positionOn, spacedOut, thinned } from '../../synthesis/search/pareto/front.ts';
import type { Library } from '../../technology/library.ts';
import { serialQueue, withProgress } from '../concurrency.ts';
import { failureOf } from '../limits.ts';
import { argsOf, exploredPointOf } from './args.ts';
import type { Candidate, Choice } from './candidate.ts';
import type { DescribedPoint, Exploration } from './result.ts';
import { Surveyor, type Built, type ExploreOptions, type Strand } from './surveyor.ts';

/** Whoever does the work: one `Surveyor`, or one on each of many threads. `T` may carry more about each design. */
export interface Evaluator<T extends Built = Built> {
  readonly search: (strand: Strand) => Promise<Candidate[]>;
  readonly build: (choice?: Choice) => Promise<T>;
}

export interface Explored<T extends Built = Built> {
  readonly exploration: Exploration;
  /** As the exploration's. */
  readonly front: readonly T[];
  readonly reference?: T;
  /** Warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Each has the three that `--prefer` has names for. */
const WEIGHTS: Record<Effort, readonly number[]> = {
  low: [0.1, 0.5, 0.9],
  normal: [0, 0.1, 0.3, 0.5, 0.7, 0.9, 1],
  high: range(11).map((tenths) => tenths / 10),
};
const MOST_SEEDS = 12;

/** Explores on this thread. */
export async function explore(
  files: readonly SourceFile[],
  library: Library,
  options: ExploreOptions = {},
): Promise<Explored> {
  const surveyor = await Surveyor.of(files, library, options);
  const queue = serialQueue();
  const evaluator: Evaluator = {
    search: (strand) => queue(() => surveyor.search(strand)),
    build: (choice) => queue(() => surveyor.build(choice)),
  };
  const found = await firstRound(surveyor, evaluator, strandsOf(options));
  return exploreFrom(surveyor, evaluator, found.flat());
}

/** Those of the first round. A fixed weight sizes the gates of all, and is among them. */
export function strandsOf({ effort = 'normal', alpha }: ExploreOptions): Strand[] {
  const weights = new Set([...WEIGHTS[effort], ...(alpha === undefined ? [] : [alpha])]);
  return [...weights].map((weight) => ({ weight }));
}

/** What each strand finds. */
export function firstRound(
  { options }: Surveyor,
  evaluator: Evaluator,
  strands: readonly Strand[],
): Promise<Candidate[][]> {
  return withProgress('searching', options, strands, (strand) => evaluator.search(strand));
}

/** From all that the first round has found, in the order of its strands, to the result. */
export async function exploreFrom<T extends Built>(
  surveyor: Surveyor,
  evaluator: Evaluator<T>,
  found: readonly Candidate[],
): Promise<Explored<T>> {
  const { options } = surveyor;
  const strands = secondRound(frontOf(withinLimits(found, options)), options);
  const refined = await withProgress('refining', options, strands, (strand) => evaluator.search(strand));
  const { all, front } = await polishFront(surveyor, evaluator, [...found, ...refined.flat()]);
  const { reference, notes } = await referenceOf(surveyor, evaluator);

  const base = [...(options.args ?? []), ...argsOf(options)];
  const shown = new Set(front.map(({ candidate }) => keyOf(candidate)));
  const dominated = withinLimits(all, options).filter((candidate) => !shown.has(keyOf(candidate)));
  const exploration: Exploration = {
    format: 1,
    top: surveyor.top,
    library: surveyor.library.name,
    sources: surveyor.files.map(({ name }) => name),
    timing: surveyor.timing,
    evaluated: all.length,
    front: front.map((built) => described(built, base)),
    knee: kneeOf(front.map(({ candidate }) => candidate)),
    reference: reference && described(reference, [...(options.args ?? []), ...argsOf(surveyor.referenceOptions)]),
    assumptions: surveyor.trips.assumptions,
    dominated: dominated.sort((a, b) => a.areaUm2 - b.areaUm2).map((candidate) => exploredPointOf(candidate, base)),
  };
  return { exploration, front, reference, diagnostics: [...surveyor.diagnostics, ...notes] };
}

/** Polishes the designs on the front, and builds those that stay on it. `all` are the distinct designs, these included. */
async function polishFront<T extends Built>(
  surveyor: Surveyor,
  evaluator: Evaluator<T>,
  searched: readonly Candidate[],
): Promise<{ all: Candidate[]; front: T[] }> {
  const { options } = surveyor;
  const legal = withinLimits(searched, options);
  if (legal.length === 0) await failOnLimits(surveyor, searched);
  const outline = outlineOf(frontOf(legal), legal, options);
  const polished = await withProgress('polishing', options, outline, ({ choice }) =>
    evaluator.build(surveyor.polished(choice)),
  );
  const improved = polished.map(({ candidate }) => candidate);
  const all = distinct([...improved, ...searched]);
  const finalists = new Set([...outline, ...improved].map(keyOf));
  const unbeaten = frontOf(withinLimits(all, options)).filter((candidate) => finalists.has(keyOf(candidate)));
  const front = await withProgress('checking', options, outlineOf(unbeaten, legal, options), async (candidate) => {
    const built = polished[improved.indexOf(candidate)] ?? (await evaluator.build(candidate.choice));
    invariant(keyOf(built.candidate) === keyOf(candidate), `--design ${candidate.choice.design} was not rebuilt alike`);
    return built;
  });
  return { all, front };
}

function withinLimits(candidates: readonly Candidate[], options: ExploreOptions): Candidate[] {
  return candidates.filter((candidate) => excessOf(candidate, options) === 0);
}

/** The points worth showing. They include the best for each weight, and a match for each plain synthesis. */
function outlineOf(front: readonly Candidate[], legal: readonly Candidate[], options: ExploreOptions): Candidate[] {
  const best = strandsOf(options).map(({ weight }) => minBy(front, (point) => costOf(point, { alpha: weight }))!);
  const matches = legal
    .filter(({ plain }) => plain)
    .map((plain) => front.filter(({ areaUm2, timeNs }) => areaUm2 <= plain.areaUm2 && timeNs <= plain.timeNs))
    .flatMap((atLeastAsGood) => (atLeastAsGood.some((point) => best.includes(point)) ? [] : atLeastAsGood.slice(-1)));
  return thinned(front, new Set([...best, ...matches]));
}

/** Each strand starts from designs all along the front, those nearest to its own part first. */
function secondRound(front: readonly Candidate[], options: ExploreOptions): Strand[] {
  const seeds = spacedOut(front, MOST_SEEDS).map((index) => front[index]);
  return (front.length > 0 ? strandsOf(options) : []).map(({ weight }) => {
    const away = (seed: Candidate): number => Math.abs(positionOn(front, seed) - weight);
    return { weight, known: { front, seeds: seeds.toSorted((a, b) => away(a) - away(b)).map(({ choice }) => choice) } };
  });
}

function keyOf({ areaUm2, timeNs, periodNs, cycles }: Candidate): string {
  return `${areaUm2} ${timeNs} ${periodNs} ${cycles}`;
}

/** Designs with the very same figures count as one, the first. */
function distinct(candidates: readonly Candidate[]): Candidate[] {
  return [...groupBy(candidates, keyOf).values()].map(([first]) => first);
}

function described({ candidate, description }: Built, base: readonly string[]): DescribedPoint {
  return { ...exploredPointOf(candidate, base), ...description };
}

async function failOnLimits(surveyor: Surveyor, searched: readonly Candidate[]): Promise<never> {
  const { options } = surveyor;
  const nearest = minBy(searched, (candidate) => excessOf(candidate, options));
  if (nearest) {
    const { synthesis } = await surveyor.build(nearest.choice);
    throw failureOf(breachesOf(nearest, options), synthesis.estimate, { effort: options.effort });
  }
  await surveyor.synthesizePlainly();
  fail('constraint', 'no design could be scheduled under these options');
}

async function referenceOf<T extends Built>(
  { isFolded, options }: Surveyor,
  evaluator: Evaluator<T>,
): Promise<{ reference?: T; notes: Diagnostic[] }> {
  if (!isFolded || options.modules) return { notes: [] };
  try {
    return { reference: await evaluator.build(), notes: [] };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const [{ message, span }] = error.diagnostics;
    return {
      notes: [{ severity: 'note', message: `there is no exact-timing design to compare with: ${message}`, span }],
    };
  }
}
