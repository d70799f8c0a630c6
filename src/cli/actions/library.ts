/** What `hlsc library` does. */
import { describeLibrary } from '../../report/terminal/library.ts';
import { columns } from '../../report/terminal/tables.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Io } from '../io.ts';
import { loadLibrary, namedLibraries, type LibraryOptions } from '../libraries.ts';

export function runLibrary(name: string | undefined, flags: LibraryOptions, io: Io): void {
  if (name !== undefined && flags.lib !== undefined) fail('usage', 'name the library once: with --lib, or without');
  if (name !== undefined || Object.keys(flags).length > 0) {
    io.out(describeLibrary(loadLibrary({ lib: name, ...flags })));
    return;
  }
  const rows = namedLibraries().map(({ descriptor: { name, description = '', install }, files }) => [
    name,
    description,
    files ? 'installed' : `not installed${install ? `: ${install}` : ''}`,
  ]);
  io.out(columns(rows));
}
