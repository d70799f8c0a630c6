/**
 * How closely layouts land on a period that they are given, and what that costs.
 *
 *     npx tsx bench/closure.ts [EXAMPLE...]
 *
 * Each design is first laid out for the least area, and then as fast as is worth 1% of area for 1% of period. The
 * targets lie between those two periods.
 */
import { fileURLToPath } from 'node:url';
import { readSource } from '../src/cli/files.ts';
import { buildChip } from '../src/flow/back-end/chip.ts';
import { synthesize } from '../src/flow/high-level/synthesize.ts';
import { sumBy } from '../src/support/collections.ts';
import { hasLibrary, libraryNamed } from '../test/libraries.ts';

const TECHNOLOGIES = [{ name: 'generic' }, { name: 'osu035' }, { name: 'sg13g2' }, { name: 'osu035', layers: 2 }];
/** From the least area's period, at 0, to the fast one, at 1. */
const TIGHTNESSES = [0.3, 0.55, 0.8];

const examples = process.argv.length > 2 ? process.argv.slice(2) : ['facet', 'filter', 'gcd', 'isqrt'];
const percent = (ratio: number) => `${(100 * (ratio - 1)).toFixed(1)}%`;

async function closeOnTargets(example: string, name: string, layers?: number) {
  const library = libraryNamed(name);
  const source = readSource(fileURLToPath(new URL(`../examples/${example}.vhd`, import.meta.url)));
  const { rtl } = await synthesize([source], library, { effort: 'low', layers });
  const [smallest, fast] = [Infinity, undefined].map((periodNs) => buildChip(rtl, library, { periodNs, layers }));
  return TIGHTNESSES.map((tightness) => {
    const periodNs = smallest.minPeriodNs ** (1 - tightness) * fast.minPeriodNs ** tightness;
    let routings = 0;
    const progress = (stage: string) => (routings += Number(stage === 'routing'));
    const chip = buildChip(rtl, library, { periodNs, layers, progress });
    const [landing, growth] = [chip.minPeriodNs / periodNs, chip.cellAreaUm2 / smallest.cellAreaUm2];
    return { tightness, met: chip.periodNs === periodNs, routings, landing, growth };
  });
}

const runs = [];
for (const example of examples) {
  for (const { name, layers } of TECHNOLOGIES.filter(({ name }) => hasLibrary(name))) {
    const row = await closeOnTargets(example, name, layers);
    const cells = row.map(({ landing, growth }) => `period ${percent(landing)}, area ${percent(growth)}`.padEnd(28));
    console.log(example.padEnd(10), `${name}${layers ? `, ${layers} layers` : ''}`.padEnd(18), ...cells);
    runs.push(...row);
  }
}
const met = runs.filter((run) => run.met);
const landings = met.map((run) => run.landing);
console.log(`${met.length} of ${runs.length} met, ${met.filter((run) => run.routings === 1).length} in one routing`);
console.log(
  `least period against the target: ${percent(sumBy(landings, (landing) => landing) / met.length)} on average,`,
  `from ${percent(Math.min(...landings))} to ${percent(Math.max(...landings))}`,
);
for (const tightness of TIGHTNESSES) {
  const alike = runs.filter((run) => run.tightness === tightness);
  console.log(`cell area at ${tightness}: ${percent(sumBy(alike, (run) => run.growth) / alike.length)} over the least`);
}
