import { moduleName } from '../../rtl/names.ts';
import { minBy } from '../../support/collections.ts';
import { fail, Failure, type Diagnostic } from '../../support/diagnostic.ts';
import type { SourceFile } from '../../support/source.ts';
import { cyclesOf } from '../../synthesis/schedule/schedule.ts';
import { QUICK } from '../../synthesis/search/care.ts';
import type { Priced } from '../../synthesis/search/design.ts';
import type { Effort, Goals } from '../../synthesis/search/goals.ts';
import type { Tradeoff } from '../../synthesis/search/pareto/front.ts';
import { fullPipelines, type Openings } from '../../synthesis/search/pareto/organisation.ts';
import { Spread } from '../../synthesis/search/pareto/spread.ts';
import { pointOf, readRecipe, recipeOf, writeRecipe } from '../../synthesis/search/recipe.ts';
import { search, type Found } from '../../synthesis/search/search.ts';
import { Space } from '../../synthesis/search/space.ts';
import { Trials } from '../../synthesis/search/trials.ts';
import { FIRST_VARIANT } from '../../synthesis/search/variants.ts';
import type { Library } from '../../technology/library.ts';
import { catalogsFor, exactSchedulerFor, type Catalogs } from '../high-level/catalogs.ts';
import { Circuits } from '../high-level/exact-timing.ts';
import type { Decisions, Synthesis, SynthesisOptions } from '../high-level/synthesis.ts';
import { goalsOf, implement, readBehaviour, synthesize, type Source } from '../high-level/synthesize.ts';
import { refuseLoops } from '../high-level/unmet-goals.ts';
import { isDot, isVerilog } from '../languages.ts';
import { candidateOf, type Candidate, type Choice } from './candidate.ts';
import type { DescribedPoint } from './result.ts';
import { tripsOf, type Trips } from './trips.ts';

/** An option that is given is fixed, and the others are explored. */
export interface ExploreOptions extends Omit<SynthesisOptions, 'design' | 'judgedLater'> {
  /** False rules pipelines out. */
  readonly pipelines?: boolean;
  /** Stimuli on which to measure the loops that depend on data. */
  readonly vectors?: SourceFile;
  /** What every point's `args` begin with: the options that name files, such as the library's. */
  readonly args?: readonly string[];
}

/** A piece of the search that depends on no other of its round. */
export interface Strand {
  /** From 0 to 1: the weight of time that it searches with, and how far along the front it works. */
  readonly weight: number;
  /** In the second round: the front of the first, and those of its designs to start from. */
  readonly known?: { readonly front: readonly Tradeoff[]; readonly seeds: readonly Choice[] };
}

/** A design that has been built in full, and has passed every stage's checker. */
export interface Built {
  readonly candidate: Candidate;
  readonly description: Pick<DescribedPoint, 'band' | 'units' | 'decisions'>;
}

/** In operations scheduled: what a strand may spend on spreading out, in each round. */
const SPREAD_WORK: Record<Effort, number> = { low: 5_000, normal: 9_000, high: 70_000 };
/** What a strand for speed may spend on the fastest pipelines, at any effort. */
const PIPELINES_WORK = 9_000;

/** Does the work of one exploration on one thread. What it gives depends only on what it is asked, never on what it did before. */
export class Surveyor {
  /** Those that were given, and `timing` if the source is folded. */
  readonly options: ExploreOptions;
  readonly trips: Trips;
  readonly top: string;
  readonly timing: 'free' | 'exact';
  /** Whether a clocked source is explored under free timing, so that it has an exact design to compare with. */
  readonly isFolded: boolean;
  readonly diagnostics: readonly Diagnostic[];

  static async of(files: readonly SourceFile[], library: Library, options: ExploreOptions): Promise<Surveyor> {
    if (files.some(isVerilog))
      fail('usage', 'a Verilog netlist has no choices left to explore', { help: 'lay it out with --target stdcell' });
    if (options.vectors && files.some(isDot)) fail('usage', 'a DOT graph has no behaviour to run --vectors on');
    return new Surveyor(files, await readFolded(files, options), library, options);
  }

  private constructor(
    readonly files: readonly SourceFile[],
    private readonly source: Source,
    readonly library: Library,
    options: ExploreOptions,
  ) {
    const { graph } = source.graphs.behaviour;
    this.top = moduleName({ source: graph.interface });
    this.timing = graph.interface.timing;
    this.isFolded = this.timing === 'free' && graph.interface.clock !== undefined;
    this.options = this.isFolded ? { ...options, timing: 'free' } : options;
    this.trips = tripsOf(graph, options.vectors);
    this.diagnostics = [...source.diagnostics, ...this.trips.diagnostics];
    if (goalsOf(options).interval) refuseLoops(source.graphs.of(FIRST_VARIANT));
  }

  /** Every design that a strand estimates. */
  async search({ weight, known }: Strand): Promise<Candidate[]> {
    const { source, library, options } = this;
    const sized = goalsOf({ ...options, alpha: options.alpha ?? weight });
    const goals = { ...sized, alpha: weight, visitsOf: this.trips.visitsOf };
    if (this.timing === 'exact') return known ? [] : this.circuitsFor(sized);
    const catalogs = catalogsFor(source.graphs, library, sized, options);
    const candidateFor = (design: Priced): Candidate => {
      const { interval, controller, interconnect } = design.point;
      const recipe = writeRecipe(recipeOf(design, source.graphs, catalogs.wireNs), source.graphs.behaviour);
      return candidateOf(design, { alpha: sized.alpha, interval, controller, interconnect, design: recipe });
    };
    if (known) return this.revisit(known, catalogs, goals).map(candidateFor);
    // The very search of a plain synthesis comes first, so that none can beat the front.
    const found = search(source.graphs, catalogs.makeCatalog, goals, await exactSchedulerFor(goals));
    return found.design
      ? [{ ...candidateFor(found.design), plain: true }, ...this.spreadFrom(found).map(candidateFor)]
      : [];
  }

  /** The same design with a careful binding, unless it has one. With a module file it is the schedule that matters most. */
  polished(choice: Choice): Choice {
    const { behaviour } = this.source.graphs;
    const recipe = readRecipe(choice.design, behaviour);
    if (recipe.care?.attempt !== 0) return choice;
    const care = { attempt: 1, thorough: recipe.care.thorough || this.options.modules !== undefined };
    return { ...choice, design: writeRecipe({ ...recipe, care }, behaviour) };
  }

  /** Builds a design as its `args` would, whatever the limits. With no choice, it is the exact design of a folded source. */
  async build(choice?: Choice): Promise<Built & { readonly synthesis: Synthesis }> {
    const { alpha, interval, controller, interconnect } = choice ?? goalsOf(this.referenceOptions);
    const synthesis = await (choice
      ? implement(this.source, this.library, { ...optionsFor(choice, this.options), judgedLater: ['clockNs'] })
      : synthesize(this.files, this.library, this.referenceOptions));
    const { estimate, periodNs, cycles, design } = synthesis;
    const intervalCycles = this.meanInterval(synthesis);
    const timeNs = intervalCycles * Math.max(periodNs, estimate.minPeriodNs);
    const figures = { ...estimate, periodNs, cycles, intervalCycles, timeNs };
    const sizing: Decisions = this.options.modules ? [] : [['gate sizing', `for --prefer ${alpha}`]];
    return {
      synthesis,
      candidate: candidateOf(figures, { alpha, interval, controller, interconnect, design }),
      description: {
        band: estimate.band,
        units: Object.fromEntries(synthesis.unitCounts),
        decisions: Object.fromEntries([...synthesis.decisions(), ...sizing]),
      },
    };
  }

  /** The exact design is the source as it is written, so of the goals it takes only the weight of time. */
  get referenceOptions(): SynthesisOptions {
    const { top, architecture, generics, resetAll, layers, alpha, effort, seed } = this.options;
    return { top, architecture, generics, resetAll, layers, alpha, effort, seed, timing: 'exact' };
  }

  /** Throws what a plain synthesis would, where no strand could schedule anything. */
  async synthesizePlainly(): Promise<void> {
    await implement(this.source, this.library, this.options);
  }

  private meanInterval({ bound, intervalCycles }: Synthesis): number {
    const { visitsOf } = this.trips;
    if (!bound || !visitsOf || bound.scheduled.schedule.pipeline) return intervalCycles;
    const { dataflow, schedule } = bound.scheduled;
    return cyclesOf(dataflow, schedule, visitsOf(dataflow.graph)) + 1;
  }

  private get openings(): Openings {
    const { pipelines = true, interval, controller, interconnect } = this.options;
    // A DOT graph leaves out what one transaction hands to the next, so nothing tells whether two may overlap.
    const mayOverlap = pipelines && !this.source.graphs.behaviour.asGiven;
    return { pipeline: mayOverlap && !interval, controller: !controller, interconnect: !interconnect };
  }

  /** Out from all that a search has passed on its way. */
  private spreadFrom({ space, trials }: Found): Priced[] {
    const { goals } = trials;
    // No chain of single changes leads there in the time that a large design has, and sketches underrate short stages.
    trials.allow(PIPELINES_WORK, 1);
    for (const point of this.openings.pipeline && goals.alpha > 0.5 ? fullPipelines(space) : []) {
      const plan = trials.planAt(point);
      if (plan && trials.spent < 1) trials.designOf(plan);
    }
    const spread = new Spread(space, trials.allow(SPREAD_WORK[goals.effort]), this.openings, goals.alpha, []);
    for (const plan of trials.plans.toReversed()) if (trials.spent < 0.5) spread.consider(plan, trials.designs[0]);
    spread.run();
    return trials.designs;
  }

  /** Other strands' designs, with this strand's gate sizing, and out from those that reach the front. */
  private revisit({ front, seeds }: NonNullable<Strand['known']>, { makeCatalog }: Catalogs, goals: Goals): Priced[] {
    const { graphs } = this.source;
    const space = new Space(graphs, makeCatalog, goals);
    const trials = new Trials(goals, QUICK).allow(SPREAD_WORK[goals.effort]);
    const spread = new Spread(space, trials, this.openings, goals.alpha, front);
    for (const seed of seeds) {
      if (trials.spent > 0.5) break;
      const point = pointOf(readRecipe(seed.design, graphs.behaviour), space, seed);
      // Gates that are sized for less speed need a longer period for the same schedule.
      const ratios = seed.alpha > goals.alpha ? [1, 1.1] : [1];
      const plans = ratios.flatMap(
        (ratio) => trials.planAt({ ...point, targetNs: space.scaledPeriod(point, ratio) }) ?? [],
      );
      const plan = minBy(plans, ({ cycles }) => cycles);
      if (plan) trials.designOf(plan);
    }
    spread.run();
    return trials.designs;
  }

  private circuitsFor(goals: Goals): Candidate[] {
    const circuits = new Circuits(this.source.graphs, this.library, goals, this.options);
    const best = circuits.best();
    const { alpha, controller, interconnect } = goals;
    return [...circuits.all]
      .flatMap((circuit) => circuits.architecturesOf(circuit))
      .filter((circuit) => !circuits.hasTooManyUnits(circuit))
      .map((circuit) => ({
        ...candidateOf({ ...circuit, intervalCycles: 1 }, { alpha, controller, interconnect, design: circuit.design }),
        plain: circuit === best,
      }));
  }
}

/** The options that a point's `args` stand for. */
export function optionsFor(choice: Choice, options: ExploreOptions): SynthesisOptions {
  const unlimited = { maxAreaUm2: undefined, maxTimeNs: undefined, maxCycles: undefined };
  return { ...options, ...unlimited, ...choice, interval: choice.interval, progress: undefined };
}

/** Under free timing, unless exact timing is asked for, or is the only one that the source allows. */
async function readFolded(files: readonly SourceFile[], options: ExploreOptions): Promise<Source> {
  try {
    return await readBehaviour(files, { ...options, timing: options.timing ?? 'free' });
  } catch (error) {
    if (!(error instanceof Failure) || options.timing) throw error;
    const { graphs, diagnostics } = await readBehaviour(files, options);
    const [{ message, span }] = error.diagnostics;
    const note = `this source is explored under exact timing, since it cannot be folded: ${message}`;
    return { graphs, diagnostics: [...diagnostics, { severity: 'note', message: note, span }] };
  }
}
