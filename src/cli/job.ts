import { readModuleFile } from '../estimate/module-file.ts';
import type { BuildOptions } from '../flow/build.ts';
import { languageOf } from '../flow/languages.ts';
import { fail } from '../support/diagnostic.ts';
import type { SourceFile } from '../support/source.ts';
import type { Library } from '../technology/library.ts';
import { readSource } from './files.ts';
import type { Io } from './io.ts';
import { filesOfLibrary, loadLibrary } from './libraries.ts';
import type { DesignFlags } from './options.ts';

/** A command line with its files read. */
export interface Job {
  readonly files: readonly SourceFile[];
  readonly library: Library;
  readonly options: BuildOptions;
  /** The paths of everything that the user gave. */
  readonly inputs: readonly string[];
}

export function prepareJob(paths: readonly string[], flags: Partial<DesignFlags>, io?: Io): Job {
  const files = [...new Set(paths)].map(readSource);
  checkSuffixes(paths);
  const library = loadLibrary(flags);
  const options = { ...optionsOf(flags, library), progress: io?.progress };
  const inputs = [...paths, ...filesOfLibrary(flags), flags.modules, flags.pins];
  return { files, library, options, inputs: inputs.filter((path) => path !== undefined) };
}

/** The flags under the flow's names, with the files that they name read. */
export function optionsOf(flags: Partial<DesignFlags>, library: Library): BuildOptions {
  const { generic, prefer, clock, maxArea, maxTime, pipeline, modules, pins, ...named } = flags;
  const metals = library.lef.routingLayers.length;
  if (flags.layers !== undefined && flags.layers > metals)
    fail('usage', `--layers ${flags.layers}: library ${library.name} has ${metals} routing layers`);
  return {
    ...named,
    modules: modules === undefined ? undefined : readModuleFile(readSource(modules)),
    pins: pins === undefined ? undefined : readSource(pins),
    generics: generic,
    alpha: prefer,
    clockNs: clock,
    maxAreaUm2: maxArea,
    maxTimeNs: maxTime,
    interval: pipeline,
  };
}

export function checkSuffixes(paths: readonly string[]): void {
  const stranger = paths.find((path) => languageOf(path) === undefined);
  if (stranger !== undefined) {
    fail('input', `cannot tell what ${stranger} holds`, {
      help: 'name VHDL .vhd or .vhdl, a netlist .v, and a data-flow graph .dot',
    });
  }
}
