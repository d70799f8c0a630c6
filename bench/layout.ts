/**
 * How dense layouts are, and how their time grows: `npx tsx bench/layout.ts [density] [scaling] [low] [LIBRARY...]`.
 * Density is the die over the area of the logic cells, for every example built for area and for speed. Scaling lays
 * out one filter at about 2,000 and 20,000 cells, from the gates on: placement, timing, routing, checks and files.
 * `low` is the effort.
 */
import { readdirSync } from 'node:fs';
import { maxOf } from '../src/support/collections.ts';
import { hasLibrary, LIBRARY_NAMES } from '../test/libraries.ts';
import { layOutExample } from '../test/signoff/judge.ts';
import { cpuSeconds } from './cpu-time.ts';
import { geometricMean, printRow } from './qflow/runs.ts';

const ALPHAS = { area: 0.1, speed: 0.9 };
const LARGE_CELLS = 1000;
const TAPS = [8, 92];

const isAsked = (name: string) => process.argv.includes(name);
const libraries = LIBRARY_NAMES.some(isAsked) ? LIBRARY_NAMES.filter(isAsked).filter(hasLibrary) : ['osu035'];

/** With the CPU time of the layout, and of its routing alone. */
async function timedLayout(example: string, library: string, options: Parameters<typeof layOutExample>[2]) {
  const marks: { stage: string; at: number }[] = [];
  const progress = (stage: string) => void marks.push({ stage, at: cpuSeconds() });
  const { chip } = await layOutExample(example, library, {
    ...options,
    effort: isAsked('low') ? 'low' : 'normal',
    progress,
  });
  progress('done');
  const routing = marks.findIndex(({ stage }) => stage === 'routing');
  const { cells, areaUm2, cellAreaUm2 } = chip!.figures;
  return {
    cells,
    ratio: areaUm2 / cellAreaUm2,
    seconds: cpuSeconds() - marks.find(({ stage }) => stage === 'placing')!.at,
    routingSeconds: marks[routing + 1].at - marks[routing].at,
  };
}

async function density(library: string) {
  const files = readdirSync(new URL('../examples', import.meta.url));
  const runs = [];
  printRow(library, 'prefer', 'cells', 'die/cells', 'layout s', 'routing s');
  for (const example of files.flatMap((file) => /^(.*)\.vhd$/.exec(file)?.[1] ?? [])) {
    for (const [prefer, alpha] of Object.entries(ALPHAS)) {
      const run = await timedLayout(example, library, { alpha });
      printRow(example, prefer, run.cells, run.ratio.toFixed(3), run.seconds.toFixed(1), run.routingSeconds.toFixed(1));
      runs.push(run);
    }
  }
  const large = runs.filter(({ cells }) => cells > LARGE_CELLS);
  console.log(
    `geometric mean ${geometricMean(runs.map(({ ratio }) => ratio)).toFixed(3)};`,
    `at most ${maxOf(large, ({ ratio }) => ratio).toFixed(3)} above ${LARGE_CELLS} cells`,
  );
}

async function scaling(library: string) {
  const filter = (taps: number) => timedLayout('fir_rtl', library, { generics: { length: String(taps) } });
  // A first run warms the code up, so that the smaller design is not timed at a disadvantage.
  await filter(2);
  const runs = [];
  printRow(library, 'cells', 'die/cells', 'layout s', 'routing s');
  for (const taps of TAPS) {
    const run = await filter(taps);
    printRow('fir_rtl', run.cells, run.ratio.toFixed(3), run.seconds.toFixed(1), run.routingSeconds.toFixed(1));
    runs.push(run);
  }
  const [small, large] = runs;
  console.log(
    `${(large.cells / small.cells).toFixed(1)} x the cells in ${(large.seconds / small.seconds).toFixed(1)} x the time;`,
    `peak memory ${(process.resourceUsage().maxRSS / 1e6).toFixed(2)} GB`,
  );
}

const parts = [density, scaling];
for (const part of parts.filter(({ name }) => isAsked(name) || !parts.some((other) => isAsked(other.name)))) {
  for (const library of libraries) await part(library);
}
