/** The layouts of the held-out designs. They take minutes, so each series is kept in a file. */
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { estimateRtl } from '../../src/estimate/estimate.ts';
import { sizingFor } from '../../src/estimate/sizing.ts';
import { synthesize } from '../../src/flow/high-level/synthesize.ts';
import { buildSynthesis } from '../../src/flow/targets.ts';
import { reportOf } from '../../src/report/report.ts';
import { range } from '../../src/support/collections.ts';
import { libraryNamed } from '../../test/libraries.ts';

export const fromRoot = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const WORK = process.env.HLSC_BENCH_DIR ?? fromRoot('build/estimate');

export const SERIES = {
  generic: { lib: 'generic', layers: undefined },
  osu035: { lib: 'osu035', layers: undefined },
  sg13g2: { lib: 'sg13g2', layers: undefined },
  'osu035-2': { lib: 'osu035', layers: 2 },
};
export type SeriesName = keyof typeof SERIES;

const UNCLOCKED = { area: { alpha: 0.1 }, balanced: { alpha: 0.5 }, speed: { alpha: 0.9 } };
const CLOCKED = { folded: { alpha: 0.1, timing: 'free' as const }, area: { alpha: 0.1 }, speed: { alpha: 0.9 } };

export type Run = Awaited<ReturnType<typeof run>>;

export function keptRuns(series: SeriesName): Run[] {
  const path = join(WORK, `${series}.json`);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : [];
}

export async function runSeries(series: SeriesName) {
  const runs: Run[] = [];
  mkdirSync(WORK, { recursive: true });
  for (const name of readdirSync(fromRoot('bench/designs')).sort()) {
    const file = { name, text: readFileSync(fromRoot(`bench/designs/${name}`), 'utf8') };
    for (const [architecture, options] of Object.entries(/rising_edge/.test(file.text) ? CLOCKED : UNCLOCKED)) {
      console.error(`${series}: ${name}, ${architecture}`);
      runs.push(await run(series, file, architecture, options));
      writeFileSync(join(WORK, `${series}.json`), JSON.stringify(runs));
    }
  }
}

async function run(
  series: SeriesName,
  file: { name: string; text: string },
  architecture: string,
  goals: { alpha: number },
) {
  const { lib, layers } = SERIES[series];
  const library = libraryNamed(lib);
  const options = { ...goals, layers, target: 'stdcell' as const };
  const synthesis = await synthesize([file], library, options);
  const estimateMs = Math.min(
    ...range(12).map(() => timed(() => estimateRtl(synthesis.rtl, { library, sizing: sizingFor(goals) }, layers))[1]),
  );
  const [built, layoutMs] = timed(() => buildSynthesis(synthesis, library, options));
  const { estimate, layout, clock } = reportOf(built);
  const figures = { estimate: { ...estimate!, criticalPath: [] }, layout: { ...layout!, criticalPath: [] } };
  return {
    design: file.name.replace('.vhd', ''),
    architecture,
    ...figures,
    met: !clock.lengthenedFromNs,
    estimateMs,
    layoutMs,
  };
}

function timed<Result>(work: () => Result): [Result, number] {
  const start = performance.now();
  return [work(), performance.now() - start];
}
