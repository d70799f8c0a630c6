/** A call's sources and options, as a job. Options go through the command line's parser, so both take the same. */
import { Command, CommanderError } from 'commander';
import * as z from 'zod';
import { checkSuffixes, optionsOf, type Job } from '../cli/job.ts';
import { libraryFrom, loadLibrary } from '../cli/libraries.ts';
import { withDesignOptions, type DesignFlags } from '../cli/options.ts';
import { readModuleFile } from '../estimate/module-file.ts';
import { flagged } from '../flow/explore/args.ts';
import { entryOf } from '../support/collections.ts';
import { sourceOf } from '../support/decode.ts';
import { fail } from '../support/diagnostic.ts';
import { describeIssue, keyOf } from '../support/json.ts';
import type { Library } from '../technology/library.ts';
import type { BuildOptions, ExploreOptions, LibrarySources, Options, Sources } from './types.ts';

type AnyOptions = Omit<BuildOptions, 'pipeline'> & ExploreOptions;

const text = z.string();
const number = z.number();

/** Only the kinds of values, for callers that have no types. The parser judges the values. */
const common = {
  top: text,
  architecture: text,
  generics: z.record(text, z.union([text, number, z.boolean()])),
  timing: text,
  resetAll: z.boolean(),
  library: z.union([
    text,
    z.strictObject({
      lef: z.array(text).min(1),
      liberty: text,
      gds: z.instanceof(Uint8Array).optional(),
      calibration: text.optional(),
    }),
  ]),
  modules: text,
  prefer: z.union([text, number]),
  clockNs: number,
  maxAreaUm2: number,
  maxTimeNs: number,
  maxCycles: number,
  units: z.record(text, number),
  pipeline: number,
  controller: text,
  interconnect: text,
  effort: text,
  seed: number,
  layers: number,
  args: z.array(text),
  onProgress: z.instanceof(Function),
} satisfies Record<keyof Options, z.ZodType>;

const SHAPES = {
  estimate: common,
  build: { ...common, target: z.enum(['rtl', 'gates', 'stdcell']), aspect: number, pins: text },
  explore: { ...common, pipeline: z.union([number, z.literal(false)]), vectors: text },
};

export function jobOf(call: keyof typeof SHAPES, sources: Sources, options: AnyOptions): Omit<Job, 'inputs'> {
  const shape = z.object({ sources: z.record(text, text), options: z.strictObject(SHAPES[call]).partial() });
  const issue = shape.safeParse({ sources, options }, { error: describeIssue }).error?.issues[0];
  if (issue) fail('usage', `\`${keyOf(issue.path)}\`: ${issue.message}`);
  const files = Object.entries(sources).map(([name, content]) => sourceOf(name, content));
  if (files.length === 0) fail('usage', 'there are no sources');
  checkSuffixes(Object.keys(sources));

  const { library, modules, pins, resetAll, pipeline, target, onProgress } = options;
  const flags = flagsOf(options, call === 'explore');
  const cells = typeof library === 'object' ? givenLibrary(library) : namedLibrary(flags);
  return {
    library: cells,
    files,
    options: {
      ...optionsOf(flags, cells),
      ...(modules !== undefined && { modules: readModuleFile(sourceOf('modules', modules)) }),
      ...(pins !== undefined && { pins: sourceOf('pins', pins) }),
      ...(resetAll !== undefined && { resetAll }),
      ...(pipeline === false && { interval: undefined }),
      target,
      progress: onProgress,
    },
  };
}

function flagsOf(options: AnyOptions, exploring: boolean): DesignFlags {
  const command = withDesignOptions(new Command(), { exploring })
    .helpOption(false)
    .exitOverride()
    .configureOutput({ writeErr: () => {} });
  try {
    return command.parse(argsOf(options), { from: 'user' }).opts<DesignFlags>();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return fail('usage', error.message.replace(/^error: /, ''));
  }
}

function argsOf(options: AnyOptions): string[] {
  const { top, architecture, timing, prefer, controller, interconnect, effort, seed, layers, aspect } = options;
  const { args = [], generics = {}, units = {}, library, pipeline } = options;
  return [
    ...args,
    ...flagged({ top, architecture, timing, prefer, controller, interconnect, effort, seed, layers, aspect }),
    ...flagged({
      lib: typeof library === 'string' ? library : undefined,
      pipeline: pipeline === false ? undefined : pipeline,
      clock: options.clockNs,
      'max-area': options.maxAreaUm2,
      'max-time': options.maxTimeNs,
      'max-cycles': options.maxCycles,
    }),
    ...Object.entries(generics).flatMap(([name, value]) => flagged({ generic: `${name}=${value}` })),
    ...Object.entries(units).flatMap(([name, count]) => flagged({ units: `${name}=${count}` })),
  ];
}

function givenLibrary({ lef, liberty, gds, calibration }: LibrarySources): Library {
  return libraryFrom({
    lef: lef.map((content, index) => sourceOf(`lef[${index}]`, content)),
    liberty: sourceOf('liberty', liberty),
    gds,
    calibration: calibration === undefined ? undefined : sourceOf('calibration', calibration),
  });
}

const named = new Map<string | undefined, Library>();

/** One that is known by name is read once, and keeps what has been measured in it. A user's own files may change. */
function namedLibrary(flags: DesignFlags): Library {
  const { lib, lef, liberty, gds, calibration } = flags;
  const isOwn = /\.json$/i.test(lib ?? '') || [lef, liberty, gds, calibration].some((path) => path !== undefined);
  return isOwn ? loadLibrary(flags) : entryOf(named, lib, () => loadLibrary({ lib }));
}
