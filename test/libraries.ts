import { loadLibrary, type LibraryOptions } from '../src/cli/libraries.ts';
import { entryOf } from '../src/support/collections.ts';
import type { Library } from '../src/technology/library.ts';
import { hasOsu, hasSuite, suitePath } from './judges.ts';

export const LIBRARY_NAMES = ['generic', 'osu050', 'osu035', 'osu018', 'sg13g2'];

/** For `describe.runIf`: whether this library's files are here. */
export function hasLibrary(name: string) {
  return name === 'generic' || (name === 'sg13g2' ? hasSuite('pdk/sg13g2') : hasOsu(name));
}

/** `sg13g2` is given by its files, as any unknown library would be. */
export function libraryOptions(name: string): LibraryOptions {
  if (name !== 'sg13g2') return { lib: name };
  const file = (suffix: string) => suitePath(`pdk/sg13g2/sg13g2_${suffix}`);
  return {
    lef: [file('tech.lef'), file('stdcell.lef')],
    liberty: file('stdcell_typ_1p20V_25C.lib'),
    gds: file('stdcell.gds'),
  };
}

const loaded = new Map<string, Library>();

export function libraryNamed(name: string) {
  return entryOf(loaded, name, () => loadLibrary(libraryOptions(name)));
}
