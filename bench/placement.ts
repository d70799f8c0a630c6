/**
 * Half-perimeter wire length against graywolf's, on qflow's own gate netlists and in rows of the same number and length:
 * `npm run build && npx tsx bench/placement.ts [EXAMPLE | FILE.def]...`. It shares the kept runs of bench/qflow.ts;
 * a DEF that qflow wrote on osu035 needs no run. Then the time and the length on square meshes, whose optimum is known.
 */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { loadLibrary } from '../src/cli/libraries.ts';
import type { Netlist } from '../src/gates/netlist.ts';
import { macroOf } from '../src/layout/geometry.ts';
import type { PlaceOptions } from '../src/layout/place/options.ts';
import { place, type Technology } from '../src/layout/place/place.ts';
import { sumBy } from '../src/support/collections.ts';
import { mesh, technology } from '../test/layout/place/circuits.ts';
import { halfPerimeterUm } from '../test/layout/place/measure.ts';
import { cpuSeconds } from './cpu-time.ts';
import { readQflowDef } from './qflow/def.ts';
import { chosenExamples, geometricMean, printRow, runHlsc, runQflow } from './qflow/runs.ts';

const EFFORTS = ['low', 'normal', 'high'] as const;
const library = loadLibrary({ lib: 'osu035' });

function timedPlace(netlist: Netlist, technology: Technology, options: PlaceOptions, referenceUm: number) {
  const started = cpuSeconds();
  const placement = place(netlist, technology, options);
  const seconds = cpuSeconds() - started;
  return { ratio: halfPerimeterUm(netlist, placement, technology) / referenceUm, seconds };
}

async function qflowDef(example: string) {
  const { verilog, clock } = await runHlsc(example);
  return (await runQflow(example, verilog, clock)).def;
}

const ratios: number[][] = [];
printRow('', 'cells', 'graywolf um', ...EFFORTS.flatMap((effort) => [effort, 'CPU s']));
for (const example of chosenExamples()) {
  const def = example.endsWith('.def') ? example : await qflowDef(example);
  const { netlist, placement } = readQflowDef(readFileSync(def, 'utf8'), library);
  const { rows, rowWidthDbu } = placement;
  const shape = {
    utilization: sumBy(netlist.instances, ({ cell }) => macroOf(library.lef, cell).width) / (rows.length * rowWidthDbu),
    aspect: (rows.length * library.site.height) / rowWidthDbu,
  };
  const theirs = halfPerimeterUm(netlist, placement, library);
  const runs = EFFORTS.map((effort) => timedPlace(netlist, library, { ...shape, effort }, theirs));
  const figures = runs.flatMap(({ ratio, seconds }) => [ratio.toFixed(3), seconds.toFixed(2)]);
  printRow(basename(example, '.def'), netlist.instances.length, theirs.toFixed(0), ...figures);
  ratios.push(runs.map(({ ratio }) => ratio));
}
const means = EFFORTS.map((_, column) => geometricMean(ratios.map((row) => row[column])));
printRow('mean', '', '', ...means.flatMap((mean) => [mean.toFixed(3), '']));

console.log();
printRow('', 'cells', 'optimum um', 'normal', 'CPU s');
for (const side of [45, 142]) {
  const optimumUm = 2 * side * (side - 1) * 10;
  const { ratio, seconds } = timedPlace(mesh(side), technology, { utilization: 1 }, optimumUm);
  printRow('mesh', side * side, optimumUm, ratio.toFixed(3), seconds.toFixed(2));
}
