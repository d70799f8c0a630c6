// Estimates against layouts of the examples: npx tsx bench/estimate.ts [LIBRARY] [LAYERS]
import { readdirSync } from 'node:fs';
import { readSource } from '../src/cli/files.ts';
import { build } from '../src/flow/build.ts';
import { libraryNamed } from '../test/libraries.ts';

const library = libraryNamed(process.argv[2] ?? 'generic');
const layers = process.argv[3] ? Number(process.argv[3]) : undefined;
const KEYS = ['areaUm2', 'cellAreaUm2', 'minPeriodNs'] as const;
const row = (label: string, errors: number[]) =>
  console.log(label.padEnd(28) + errors.map((error) => `${(100 * error).toFixed(1)}%`.padStart(13)).join(''));

console.log(''.padEnd(28) + KEYS.map((key) => key.padStart(13)).join(''));
const errors: number[][] = [];
for (const name of readdirSync('examples')) {
  const { synthesis, chip } = await build([readSource(`examples/${name}`)], library, { target: 'stdcell', layers });
  errors.push(KEYS.map((key) => synthesis!.estimate[key] / chip!.figures[key] - 1));
  row(name, errors.at(-1)!);
}
const sizes = KEYS.map((_, index) => errors.map((error) => Math.abs(error[index])));
row(
  'mean error',
  sizes.map((all) => all.reduce((a, b) => a + b) / all.length),
);
row(
  'worst error',
  sizes.map((all) => Math.max(...all)),
);
