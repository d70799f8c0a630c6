import { Command } from 'commander';
import { optionsOf } from '../../src/cli/job.ts';
import { loadLibrary, locateLibrary } from '../../src/cli/libraries.ts';
import { withDesignOptions, type DesignFlags } from '../../src/cli/options.ts';
import { build, type BuildOptions, type Target } from '../../src/flow/build.ts';
import { entryOf } from '../../src/support/collections.ts';
import type { SourceFile } from '../../src/support/source.ts';
import type { Library } from '../../src/technology/library.ts';

export type Flags = DesignFlags & { readonly target: Target };

/** A command that takes the options of hlsc itself. */
export function designCommand() {
  return withDesignOptions(new Command()).option('--target <stage>', 'rtl, gates or stdcell', 'rtl');
}

export function flagsOf(args: readonly string[]) {
  return designCommand().exitOverride().parse(args, { from: 'user' }).opts<Flags>();
}

const libraries = new Map<string, Library>();

/** Builds a design as the command line would, for `cosimulate` or `verify`. A library is read once. */
export async function buildSubject(files: readonly SourceFile[], flags: Flags, models?: string[]) {
  const key = JSON.stringify([flags.lib, flags.lef, flags.liberty]);
  const library = entryOf(libraries, key, () => loadLibrary(flags));
  const options: BuildOptions = { ...optionsOf(flags, library), target: flags.target };
  const built = await build(files, library, options);
  const { source, rtl } = built.synthesis!;
  const signedOff = built.chip ?? built.gates;
  const gates = signedOff && {
    ...signedOff,
    library,
    verilog: built.files.get(`${built.top}.gates.v`) as string,
    models: models ?? [locateLibrary(flags).verilog!],
  };
  const { generics, architecture } = options;
  return { files, generics, architecture, source, rtl, gates, periodNs: built.periodNs, built };
}
