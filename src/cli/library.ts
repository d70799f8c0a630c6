import type { Command } from 'commander';
import { fail } from '../support/diagnostic.ts';
import type { Io } from './io.ts';
import type { LibraryOptions } from './libraries.ts';
import { withLibraryOptions } from './options.ts';

export function addLibraryCommand(program: Command, io: Io): void {
  const command = program
    .command('library')
    .description("list the cell libraries, or show one's layers, cells and modules")
    .argument('[name]', "a library's name, or a descriptor file");
  withLibraryOptions(command).action(async (name: string | undefined, flags: LibraryOptions) => {
    const [{ loadLibrary, namedLibraries }, { columns, describeLibrary }] = await Promise.all([
      import('./libraries.ts'),
      import('../report/library.ts'),
    ]);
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
  });
}
