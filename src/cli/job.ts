import { existsSync } from 'node:fs';
import { readModuleFile } from '../estimate/module-file.ts';
import type { BuildOptions } from '../flow/build.ts';
import { fail } from '../support/diagnostic.ts';
import type { SourceFile } from '../support/source.ts';
import type { Library } from '../technology/library.ts';
import { readSource } from './files.ts';
import type { Io } from './io.ts';
import { loadLibrary, locateLibrary } from './libraries.ts';
import type { DesignFlags } from './options.ts';

/** A command line with its files read. */
export interface Job {
  readonly files: readonly SourceFile[];
  readonly library: Library;
  readonly options: BuildOptions;
  /** The paths of everything that the user gave. */
  readonly inputs: readonly string[];
}

export function prepareJob(paths: readonly string[], flags: Partial<DesignFlags>, io?: Io, loaded?: Library): Job {
  if (/^[a-z]+$/.test(paths[0] ?? '') && !existsSync(paths[0])) {
    fail('usage', `\`${paths[0]}\` is neither a command nor a file`, { help: '`hlsc --help` lists the commands' });
  }
  const files = [...new Set(paths)].map(readSource);
  checkSuffixes(paths);
  const modules = flags.modules === undefined ? undefined : readModuleFile(readSource(flags.modules));
  const pins = flags.pins === undefined ? undefined : readSource(flags.pins);
  const library = loaded ?? loadLibrary(flags);
  const { generic, prefer, clock, maxArea, maxTime, pipeline, ...named } = flags;
  const { layers } = flags;
  const metals = library.lef.routingLayers.length;
  if (layers !== undefined && layers > metals)
    fail('usage', `--layers ${layers}: library ${library.name} has ${metals} routing layers`);
  const options: BuildOptions = {
    ...named,
    modules,
    pins,
    generics: generic,
    alpha: prefer,
    clockNs: clock,
    maxAreaUm2: maxArea,
    maxTimeNs: maxTime,
    interval: pipeline,
    progress: io?.progress,
  };
  const { lef, liberty, gds, verilog, calibration } = locateLibrary(flags);
  const inputs = [...paths, ...lef, liberty, gds, verilog, calibration, flags.lib, flags.modules, flags.pins];
  return { files, library, options, inputs: inputs.filter((path) => path !== undefined) };
}

export function checkSuffixes(paths: readonly string[]): void {
  const stranger = paths.find((path) => !/\.(vhdl?|v|dot|gv)$/i.test(path));
  if (stranger !== undefined) {
    fail('input', `cannot tell what ${stranger} holds`, {
      help: 'name VHDL .vhd or .vhdl, a netlist .v, and a data-flow graph .dot',
    });
  }
}
