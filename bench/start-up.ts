// What short runs cost, beside a Node that does nothing: npm run build && npx tsx bench/start-up.ts
// The last column is the same run with V8's default settings in place of those in src/cli/engine.ts.
import { minBy, range } from '../src/support/collections.ts';
import { inScratchFolder } from '../test/judges.ts';
import { costOf, HLSC } from './process.ts';

const V8_DEFAULTS = [
  '--interrupt-budget=67584',
  '--max-inlined-bytecode-size-cumulative=920',
  '--semi-space-growth-factor=2',
];

function leastOf(runs: number, args: string[]) {
  return minBy(
    range(runs).map(() => costOf(args)),
    ({ wallS }) => wallS,
  )!;
}

await inScratchFolder((folder) => {
  const bare = leastOf(15, ['--eval', '0']);
  const row = (name: string, { wallS, cpuS }: typeof bare, more = '') =>
    console.log(
      `${name.padEnd(38)}${wallS.toFixed(2)} s wall ${cpuS.toFixed(2)} s CPU ${(wallS / bare.wallS).toFixed(1).padStart(5)}x${more}`,
    );
  row('node', bare);
  row('hlsc --help', leastOf(15, [HLSC, '--help']));
  for (const line of ['estimate examples/gcd.vhd', 'examples/gcd.vhd --target stdcell']) {
    const args = [HLSC, ...line.split(' '), '-o', folder];
    const untuned = leastOf(3, [...V8_DEFAULTS, ...args]);
    row(line, leastOf(3, args), `   untuned ${untuned.wallS.toFixed(2)} s wall ${untuned.cpuS.toFixed(2)} s CPU`);
  }
});
