/**
 * Half-perimeter wire length against graywolf's, on qflow's own gate netlists and in rows of the same number and length:
 * `npm run build && npx tsx bench/placement.ts [EXAMPLE...]`. It shares the kept runs of bench/qflow.ts.
 */
import { readFileSync } from 'node:fs';
import { loadLibrary } from '../src/cli/libraries.ts';
import { macroOf } from '../src/layout/geometry.ts';
import { place } from '../src/layout/place/place.ts';
import { sumBy } from '../src/support/collections.ts';
import { halfPerimeterUm } from '../test/layout/place/measure.ts';
import { readQflowDef } from './qflow/def.ts';
import { chosenExamples, geometricMean, printRow, runHlsc, runQflow } from './qflow/runs.ts';

const EFFORTS = ['low', 'normal', 'high'] as const;
const library = loadLibrary({ lib: 'osu035' });

const ratios: number[][] = [];
printRow('', 'cells', 'graywolf um', ...EFFORTS.flatMap((effort) => [effort, 'CPU s']));
for (const example of chosenExamples()) {
  const { verilog, clock } = await runHlsc(example);
  const { def } = await runQflow(example, verilog, clock);
  const { netlist, placement } = readQflowDef(readFileSync(def, 'utf8'), library);
  const { rows, rowWidthDbu } = placement;
  const shape = {
    utilization: sumBy(netlist.instances, ({ cell }) => macroOf(library.lef, cell).width) / (rows.length * rowWidthDbu),
    aspect: (rows.length * library.site.height) / rowWidthDbu,
  };
  const theirs = halfPerimeterUm(netlist, placement, library);
  const runs = EFFORTS.map((effort) => {
    const before = process.cpuUsage();
    const ours = place(netlist, library, { ...shape, effort });
    const { user, system } = process.cpuUsage(before);
    return { ratio: halfPerimeterUm(netlist, ours, library) / theirs, seconds: (user + system) / 1e6 };
  });
  const figures = runs.flatMap(({ ratio, seconds }) => [ratio.toFixed(3), seconds.toFixed(2)]);
  printRow(example, netlist.instances.length, theirs.toFixed(0), ...figures);
  ratios.push(runs.map(({ ratio }) => ratio));
}
printRow(
  'mean',
  '',
  '',
  ...EFFORTS.flatMap((_, column) => [geometricMean(ratios.map((row) => row[column])).toFixed(3), '']),
);
