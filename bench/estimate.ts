/**
 * The estimator against layouts of bench/designs, which it was never fitted to:
 * `npm run build && npx tsx bench/estimate.ts [SERIES...]`. The series named, or else all, are laid out afresh; the
 * others are taken from their last runs. `report` lays out nothing. It also draws docs/images/estimates.svg.
 */
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { groupBy, maxOf, range, sumBy } from '../src/support/collections.ts';
import { plot } from './estimate/plot.ts';
import { fromRoot, keptRuns, runSeries, SERIES, type Run, type SeriesName } from './estimate/runs.ts';

const names = Object.keys(SERIES) as SeriesName[];
const asked = process.argv.slice(2);
for (const name of names) if (asked.length === 0 || asked.includes(name)) await runSeries(name);
const series = names.map((name): [string, Run[]] => [name, keptRuns(name)]).filter(([, runs]) => runs.length > 0);

type Figure = 'areaUm2' | 'cellAreaUm2' | 'minPeriodNs';
const errorOf = (run: Run, figure: Figure) => run.estimate[figure] / run.layout[figure] - 1;
const percent = (share: number, decimals = 1) => `${(100 * share).toFixed(decimals)}%`;
const shareOf = <Item>(items: Item[], holds: (item: Item) => boolean) =>
  percent(items.filter(holds).length / items.length);

function errors(runs: Run[], figure: Figure) {
  const sizes = runs.map((run) => Math.abs(errorOf(run, figure)));
  return `${percent(sumBy(sizes, (size) => size) / sizes.length)}, ${percent(maxOf(sizes, (size) => size))}`;
}

/** Two architectures of one design in one series, the smaller layout first, that differ by more than 3%. */
function pairsOf(runs: Run[]) {
  return [...groupBy(runs, ({ design }) => design).values()].flatMap((alike) =>
    alike.flatMap((a) => alike.filter((b) => b.layout.areaUm2 > 1.03 * a.layout.areaUm2).map((b) => [a, b])),
  );
}

function rowsOf(runs: Run[], pairs: Run[][]) {
  const ranked = (cost: (estimate: Run['estimate']) => number) =>
    shareOf(pairs, ([a, b]) => cost(a.estimate) < cost(b.estimate));
  const inBand = (figure: Figure, band: 'area' | 'period') =>
    shareOf(runs, ({ layout, estimate }) => Math.abs(layout[figure] / estimate[figure] - 1) <= estimate.band[band]);
  const times = Math.exp(sumBy(runs, (run) => Math.log(run.layoutMs / run.estimateMs)) / runs.length);
  return {
    layouts: runs.length,
    cells: `${Math.min(...runs.map((run) => run.layout.cells))}-${maxOf(runs, (run) => run.layout.cells)}`,
    'die area: mean, worst': errors(runs, 'areaUm2'),
    'cell area': errors(runs, 'cellAreaUm2'),
    'least period': errors(runs, 'minPeriodNs'),
    'selected clock met': shareOf(runs, ({ met }) => met),
    'die area in its band': inBand('areaUm2', 'area'),
    'period in its band': inBand('minPeriodNs', 'period'),
    pairs: pairs.length,
    'ranked rightly': ranked(({ areaUm2 }) => areaUm2),
    ' by cell area': ranked(({ cellAreaUm2 }) => cellAreaUm2),
    ' by units and registers': ranked(({ partsUm2 }) => partsUm2.units + partsUm2.registers),
    'layout time / estimate': Math.round(times),
  };
}

for (const [name, runs] of series) {
  for (const run of runs) {
    const figures = (['areaUm2', 'cellAreaUm2', 'minPeriodNs'] as const).map((figure) =>
      percent(errorOf(run, figure)).padStart(7),
    );
    const label = `${name} ${run.design} ${run.architecture}`.padEnd(30);
    console.log(label, String(run.layout.cells).padStart(6), ...figures, run.met ? '' : 'lengthened');
  }
}
const columns = Object.entries({
  ...Object.fromEntries(series.map(([name, runs]) => [name, rowsOf(runs, pairsOf(runs))])),
  all: rowsOf(
    series.flatMap(([, runs]) => runs),
    series.flatMap(([, runs]) => pairsOf(runs)),
  ),
});
const labels = Object.keys(columns[0][1]) as (keyof ReturnType<typeof rowsOf>)[];
console.table(
  Object.fromEntries(
    labels.map((label) => [label, Object.fromEntries(columns.map(([name, rows]) => [name, rows[label]]))]),
  ),
);
writeFileSync(fromRoot('docs/images/estimates.svg'), plot(series));

if (asked.length === 0 || asked.includes('report')) {
  console.log('`hlsc estimate`, start-up included: the least of three runs');
  for (const example of readdirSync(fromRoot('examples')).filter((name) => name.endsWith('.vhd'))) {
    const seconds = range(3).map(() => {
      const start = performance.now();
      execFileSync(process.execPath, [fromRoot('dist/cli/main.js'), 'estimate', fromRoot(`examples/${example}`)], {
        stdio: 'ignore',
      });
      return (performance.now() - start) / 1000;
    });
    console.log(`  ${example.padEnd(16)}${Math.min(...seconds).toFixed(2)} s`);
  }
}
