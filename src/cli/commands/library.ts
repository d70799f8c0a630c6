import type { Command } from 'commander';
import type { Io } from '../io.ts';
import type { LibraryOptions } from '../libraries.ts';
import { withLibraryOptions } from '../options.ts';

export function addLibraryCommand(program: Command, io: Io): void {
  const command = program
    .command('library')
    .description("list the cell libraries, or show one's layers, cells and modules")
    .argument('[name]', "a library's name, or a descriptor file");
  withLibraryOptions(command).action(async (name: string | undefined, flags: LibraryOptions) => {
    const { runLibrary } = await import('../actions/library.ts');
    runLibrary(name, flags, io);
  });
}
