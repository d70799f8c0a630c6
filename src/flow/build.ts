import { fail, Failure, type Diagnostic } from '../support/diagnostic.ts';
import type { SourceFile } from '../support/source.ts';
import { breachesOf, type Breach, type Limit } from '../synthesis/search/goals.ts';
import type { Library } from '../technology/library.ts';
import type { Chip } from './back-end/chip.ts';
import type { Gates } from './back-end/gates.ts';
import type { Synthesis, SynthesisOptions, Target } from './high-level/synthesis.ts';
import { synthesize } from './high-level/synthesize.ts';
import { isDot, isVerilog } from './languages.ts';
import { failureOf, RETRY_MARGIN } from './limits.ts';
import { buildNetlist, buildSynthesis, withoutFiles } from './targets.ts';

export type { Target };

export interface BuildOptions extends SynthesisOptions {
  /** The last resort for a fixed clock: the fastest gates, whatever their area. */
  readonly flatOut?: boolean;
  /** The last resort for a limit on area: the smallest gates, whatever the selected clock. */
  readonly leastArea?: boolean;
  readonly aspect?: number;
  readonly pins?: SourceFile;
}

/** A design, taken as far as its target. */
export interface Build {
  readonly top: string;
  readonly library: Library;
  /** The period that the last stage meets. */
  readonly periodNs: number;
  /** Absent if the input was a netlist. */
  readonly synthesis?: Synthesis;
  readonly gates?: Gates;
  readonly chip?: Chip;
  /** Warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
  /** By name, without the reports. */
  readonly files: ReadonlyMap<string, string | Uint8Array>;
}

/** Designs tried, when the finished one passes a limit that its estimate met. */
const MOST_ATTEMPTS = 3;
/** The limits that each target judges by its own figures, so that an estimate alone never refuses them. */
const JUDGED: Record<Target, Limit[]> = {
  rtl: [],
  gates: ['clockNs', 'maxTimeNs'],
  stdcell: ['clockNs', 'maxTimeNs', 'maxAreaUm2'],
};
/** A fixed clock that the gates miss is tightened by this, and then to one that only the fastest design comes near. */
const TIGHTER_CLOCK = 0.88;
const TIGHTEST_CLOCK_NS = 0.001;
/** After a missed limit the estimate is asked to make up for the miss, and for a little more. */
const AIM_BELOW = 0.99;

/** Synthesises, and builds gates and a layout if asked to. The limits on area and time hold for the last stage. */
export async function build(
  files: readonly SourceFile[],
  library: Library,
  options: BuildOptions = {},
): Promise<Build> {
  refuseMisuse(files, options);
  if (files.some(isVerilog)) return buildNetlist(files, library, options);

  let aims: BuildOptions = { ...options, judgedLater: JUDGED[options.target ?? 'rtl'] };
  let synthesis = await synthesize(files, library, aims);
  for (let attempt = 1; ; attempt++) {
    const outcome = attemptBuild(synthesis, library, options, aims);
    if (!('failure' in outcome)) return outcome;
    if (attempt === MOST_ATTEMPTS || aims.flatOut) throw outcome.failure;
    // The same design is worth another try only with other gates, which a missed clock always comes to.
    const resized = outcome.aims.clockNs !== aims.clockNs || outcome.aims.leastArea !== aims.leastArea;
    const missed = synthesis.estimate;
    aims = outcome.aims;
    synthesis = await synthesize(files, library, aims).catch((error: unknown) => {
      // The tighter limits are hlsc's own, so the user hears of those that were asked for.
      throw error instanceof Failure ? outcome.failure : error;
    });
    const { areaUm2, minPeriodNs } = synthesis.estimate;
    if (!resized && areaUm2 === missed.areaUm2 && minPeriodNs === missed.minPeriodNs) throw outcome.failure;
  }
}

function refuseMisuse(files: readonly SourceFile[], options: BuildOptions): void {
  const { target = 'rtl', modules, maxTimeNs, maxCycles, interval, units, timing } = options;
  if (files.some(isDot)) fail('usage', 'a DOT graph has no behaviour to build', { help: 'use `hlsc estimate`' });
  if (modules && target !== 'rtl')
    fail('usage', `a module file has no gates, so --modules cannot go with --target ${target}`);
  if (!files.some(isVerilog)) return;
  if (!files.every(isVerilog)) fail('usage', 'VHDL and a Verilog netlist cannot be mixed');
  if (target !== 'stdcell') fail('usage', 'a Verilog netlist can only be laid out', { help: 'add --target stdcell' });
  if ([maxTimeNs, maxCycles, interval, units, timing].some((value) => value !== undefined)) {
    fail('usage', 'a Verilog netlist is not scheduled, so of the goals only --clock, --max-area and --prefer apply');
  }
}

/** The build; or why it misses the limits, and what the next synthesis should aim for to make up for that. */
function attemptBuild(
  synthesis: Synthesis,
  library: Library,
  options: BuildOptions,
  aims: BuildOptions,
): Build | { failure: Failure; aims: BuildOptions } {
  const { estimate: expected, intervalCycles } = synthesis;
  const periodNs = options.clockNs ?? synthesis.periodNs;
  const { flatOut, leastArea } = aims;
  try {
    const result = buildSynthesis({ ...synthesis, periodNs }, library, { ...options, flatOut, leastArea });
    const breaches = breachesOfBuild(result, options);
    if (breaches.length === 0) return result;
    const tighter = breaches.map(({ limit, asked, reached }) => {
      const promised = limit === 'maxAreaUm2' ? expected.areaUm2 : periodNs * intervalCycles;
      return [limit, (AIM_BELOW * promised * asked) / reached] as const;
    });
    const tooLarge = breaches.some(({ limit }) => limit === 'maxAreaUm2');
    return {
      failure: failureOf(breaches, expected, { margin: RETRY_MARGIN, effort: options.effort, design: options.design }),
      aims: { ...aims, ...Object.fromEntries(tighter), ...(tooLarge && { leastArea: true }) },
    };
  } catch (failure) {
    if (!(failure instanceof Failure && failure.kind === 'constraint' && options.clockNs)) throw failure;
    const hasRoom = aims.clockNs === options.clockNs && expected.minPeriodNs <= options.clockNs;
    const next = hasRoom
      ? { clockNs: TIGHTER_CLOCK * expected.minPeriodNs }
      : { clockNs: TIGHTEST_CLOCK_NS, flatOut: true };
    return { failure, aims: { ...aims, ...next } };
  }
}

/** A synthesis alone, with no files. */
export async function estimate(
  files: readonly SourceFile[],
  library: Library,
  options: SynthesisOptions = {},
): Promise<Build> {
  if (files.some(isVerilog))
    fail('usage', 'a Verilog netlist cannot be estimated', { help: 'lay it out with --target stdcell' });
  return withoutFiles(await synthesize(files, library, options), library);
}

function breachesOfBuild(
  { synthesis, chip, periodNs }: Build & { synthesis: Synthesis },
  { maxAreaUm2, maxTimeNs }: BuildOptions,
): Breach[] {
  const areaUm2 = (chip?.figures ?? synthesis.estimate).areaUm2;
  const figures = {
    areaUm2,
    periodNs,
    minPeriodNs: periodNs,
    timeNs: periodNs * synthesis.intervalCycles,
    cycles: synthesis.cycles,
  };
  return breachesOf(figures, { maxAreaUm2, maxTimeNs });
}
