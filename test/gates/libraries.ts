import { join } from 'node:path';
import { loadLibrary, locateLibrary, type LibraryOptions } from '../../src/cli/libraries.ts';
import { entryOf } from '../../src/support/collections.ts';
import type { Library } from '../../src/technology/library.ts';
import { hasOsu, hasSuite, runTool, suitePath } from '../judges.ts';

const SG13G2: LibraryOptions = {
  lef: ['tech', 'stdcell'].map((part) => suitePath(`pdk/sg13g2/sg13g2_${part}.lef`)),
  liberty: suitePath('pdk/sg13g2/sg13g2_stdcell_typ_1p20V_25C.lib'),
};

/** Those of the five libraries that are installed. */
export const LIBRARY_NAMES = [
  'generic',
  ...['osu050', 'osu035', 'osu018'].filter(hasOsu),
  ...(hasSuite('pdk/sg13g2') ? ['sg13g2'] : []),
];

const loaded = new Map<string, Library>();

export function libraryOptions(lib: string): LibraryOptions {
  return lib === 'sg13g2' ? SG13G2 : { lib };
}

export function libraryNamed(name: string) {
  return entryOf(loaded, name, () => loadLibrary(libraryOptions(name)));
}

/** A file of the cells' Verilog models: the library's own, or else those that Yosys makes from its Liberty file. */
export async function modelsOf(name: string, folder: string) {
  const { verilog, liberty } = locateLibrary(libraryOptions(name));
  if (verilog) return verilog;
  await runTool('yosys', ['-q', '-p', `read_liberty -ignore_miss_func ${liberty}; write_verilog cells.v`], folder);
  return join(folder, 'cells.v');
}
