// Compares what hlsc makes of a design with the design itself in GHDL: npx tsx test/cosim/main.ts FILE... [options]

import { mkdirSync, readFileSync } from 'node:fs';
import { Command } from 'commander';
import { analyseVhdl, lowerVhdl } from '../../src/frontend/vhdl/compile.ts';
import { decodeSource } from '../../src/support/decode.ts';
import { Failure } from '../../src/support/diagnostic.ts';
import { inScratchFolder } from '../judges.ts';
import { cosimulate } from './cosim.ts';

const command = new Command('cosim')
  .argument('<files...>')
  .option('--top <name>')
  .option('--architecture <name>')
  .option('--timing <kind>')
  .option('-g, --generic <NAME=VALUE>', '', (text: string, all: string[]) => [...all, text], [])
  .option('--graph', 'stop after the front end')
  .option('--count <n>', 'transactions or cycles', Number, 300)
  .option('--seed <n>', '', Number, 1)
  .option('--std <93|08>', 'default: 93, then 08')
  .option('--every-input', 'change every input in each transaction')
  .option('--keep <folder>', 'leave the benches here')
  .parse();
const flags = command.opts();

async function run(folder: string) {
  const files = command.args.map((path) => decodeSource(path, readFileSync(path)));
  const generics = Object.fromEntries(flags.generic.map((text: string) => text.split(/=(.*)/s)));
  const { graph } = lowerVhdl(analyseVhdl(files), { ...flags, generics });
  const subject = { files, generics, architecture: flags.architecture, standard: flags.std, source: graph };
  const { faults, script, compared, stopped } = await cosimulate(folder, subject, {
    ...flags,
    count: flags.count,
    seed: flags.seed,
  });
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
