import { join } from 'node:path';
import { locateLibrary } from '../../src/cli/libraries.ts';
import { runTool } from '../judges.ts';
import { libraryOptions } from '../libraries.ts';

/** A file of the cells' Verilog models: the library's own, or else those that Yosys makes from its Liberty file. */
export async function modelsOf(name: string, folder: string) {
  const { verilog, liberty } = locateLibrary(libraryOptions(name));
  if (verilog) return verilog;
  await runTool('yosys', ['-q', '-p', `read_liberty -ignore_miss_func ${liberty}; write_verilog cells.v`], folder);
  return join(folder, 'cells.v');
}
