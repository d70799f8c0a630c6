// Compares what hlsc makes of a design with the design itself in GHDL: npx tsx test/cosim/main.ts FILE... [options]

import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { readSource } from '../../src/cli/files.ts';
import { analyseVhdl, lowerVhdl } from '../../src/frontend/vhdl/compile.ts';
import { Failure } from '../../src/support/diagnostic.ts';
import type { SourceFile } from '../../src/support/source.ts';
import { inScratchFolder } from '../judges.ts';
import { cosimulate, type CosimOptions, type Subject } from './cosim.ts';
import { buildSubject, designCommand, type Flags } from './subject.ts';

const command = designCommand()
  .argument('<file...>')
  .option('--graph', 'stop after the front end')
  .option('--count <n>', 'transactions or cycles', Number, 300)
  .option('--std <93|08>', 'the standard for GHDL (default: 93, then 08)')
  .option('--every-input', 'with no clock: change every input in each transaction')
  .option('--models <file.v>', "the cells' Verilog models, if the library names none")
  .option('--keep <folder>', 'leave the benches here')
  .parse();
const flags = command.opts<
  Flags & CosimOptions & { graph?: boolean; std?: '93' | '08'; models?: string; keep?: string }
>();

function lowered(files: SourceFile[]): Subject {
  const options = { ...flags, generics: flags.generic };
  return { ...options, files, source: lowerVhdl(analyseVhdl(files), options).graph };
}

async function run(folder: string) {
  const files = command.args.map(readSource);
  const models = flags.models === undefined ? undefined : [resolve(flags.models)];
  const subject = flags.graph ? lowered(files) : await buildSubject(files, flags, models);
  const { faults, script, compared, stopped } = await cosimulate(folder, { ...subject, standard: flags.std }, flags);
  for (const { count, reason } of script.discards) console.log(`discarded ${count}: ${reason}`);
  if (stopped) console.log(`GHDL stopped early: ${stopped}`);
  console.log(
    faults.length > 0 ? `MISMATCH\n${faults.join('\n')}` : `MATCH: ${script.steps.length} rows, ${compared} values`,
  );
  process.exitCode = faults.length > 0 ? 4 : 0;
}

try {
  if (flags.keep) mkdirSync(flags.keep, { recursive: true });
  await (flags.keep ? run(flags.keep) : inScratchFolder(run));
} catch (error) {
  if (!(error instanceof Failure)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
