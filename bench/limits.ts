// The time and memory that hlsc takes to refuse an input past each limit: npx tsx bench/limits.ts [LIMIT...]
import { inScratchFolder } from '../test/judges.ts';
import { prepare, RUNAWAYS } from '../test/limits/cases.ts';
import { costOf, HLSC } from './process.ts';

const PATIENCE_S = 60;

const wanted = process.argv.slice(2);
await inScratchFolder((folder) => {
  for (const runaway of RUNAWAYS.filter(({ limit }) => wanted.length === 0 || wanted.includes(limit))) {
    const { code, stderr, cpuS, peakMb } = costOf([HLSC, ...prepare(runaway, folder)], PATIENCE_S);
    const fault =
      code === 1 && stderr.includes(runaway.message) ? '' : `  not refused so: ${stderr.slice(0, 200).split('\n')[0]}`;
    const name = `${runaway.limit}: ${runaway.what}`;
    console.log(`${name.padEnd(44)}${cpuS.toFixed(1).padStart(6)} s${peakMb.toFixed(0).padStart(6)} MB${fault}`);
  }
});
