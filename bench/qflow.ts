/**
 * hlsc against qflow (Yosys, graywolf, qrouter) on osu035: `npm run build && npx tsx bench/qflow.ts [EXAMPLE...]`.
 * qflow starts from the Verilog that hlsc wrote, and its period is taken before wires. hlsc's time includes synthesis
 * from VHDL, and its period the routed wires and the clock tree.
 */
import { chosenExamples, geometricMean, printRow, runHlsc, runQflow } from './qflow/runs.ts';

const ratios: number[][] = [];
printRow('', 'cells', 'die um2', 'qflow um2', 'density', 'period ns', 'qflow ns', 'CPU s', 'qflow s', 'wall s');
for (const example of chosenExamples()) {
  const ours = await runHlsc(example);
  const theirs = await runQflow(example, ours.verilog, ours.clock);
  const both = (figure: 'periodNs' | 'cpuSeconds') => [ours, theirs].map((run) => run[figure].toFixed(2));
  printRow(
    example,
    ours.cells,
    ours.areaUm2.toFixed(0),
    theirs.areaUm2,
    theirs.density,
    ...both('periodNs'),
    ...both('cpuSeconds'),
    ours.wallSeconds.toFixed(2),
  );
  const area = ours.areaUm2 / theirs.areaUm2;
  ratios.push([
    area,
    (area * ours.periodNs) / theirs.periodNs,
    theirs.cpuSeconds / ours.cpuSeconds,
    theirs.cpuSeconds / ours.wallSeconds,
  ]);
}
const [area, product, speed, wallSpeed] = [0, 1, 2, 3].map((column) => geometricMean(ratios.map((row) => row[column])));
console.log(
  `\ngeometric means: die ${area.toFixed(2)} x, die x period ${product.toFixed(2)} x, ${speed.toFixed(1)} x as fast in CPU time, ${wallSpeed.toFixed(1)} x in wall time (qflow has one thread)`,
);
