/**
 * Lays out every example for area and for speed, on every library and on two layers, and puts each result before the
 * outside judges. Arguments narrow the run: `npx tsx bench/signoff.ts gcd filter osu035 two-layers speed`.
 */
import { readdirSync } from 'node:fs';
import { sumBy } from '../src/support/collections.ts';
import { hasLibrary, LIBRARY_NAMES } from '../test/libraries.ts';
import { judge, layOutExample } from '../test/signoff/judge.ts';

const ALPHAS = new Map([
  ['area', 0.1],
  ['speed', 0.9],
]);
const TWO_LAYERS = 'two-layers';

function chosen(all: string[]) {
  const named = all.filter((name) => process.argv.includes(name));
  return named.length > 0 ? named : all;
}

async function signOff(example: string, technology: string, prefer: string) {
  const [library, layers] = technology === TWO_LAYERS ? ['osu035', 2] : [technology, undefined];
  if (!hasLibrary(library)) return undefined;
  const label = `${example.padEnd(10)} ${technology.padEnd(10)} ${prefer.padEnd(6)}`;
  try {
    const before = process.cpuUsage();
    const built = await layOutExample(example, library, { alpha: ALPHAS.get(prefer), layers });
    const { user, system } = process.cpuUsage(before);
    const { faults, periodError } = await judge(built, library);
    const { cells, areaUm2, cellAreaUm2, minPeriodNs } = built.chip!.figures;
    const figures = [
      cells,
      areaUm2.toFixed(0),
      (areaUm2 / cellAreaUm2).toFixed(3),
      built.synthesis!.periodNs.toFixed(2),
    ];
    figures.push(minPeriodNs.toFixed(2), `${(100 * periodError).toFixed(2)}%`, ((user + system) / 1e6).toFixed(1));
    console.log(label, ...figures.map((figure) => String(figure).padStart(9)), faults.join('; ') || 'clean');
    return { technology, clean: faults.length === 0, periodError, dieOverCells: areaUm2 / cellAreaUm2 };
  } catch (error) {
    console.log(label, String(error));
    return { technology, clean: false, periodError: NaN, dieOverCells: NaN };
  }
}

const examples = readdirSync(new URL('../examples', import.meta.url)).flatMap(
  (file) => /^(.*)\.vhd$/.exec(file)?.[1] ?? [],
);
const technologies = chosen([...LIBRARY_NAMES, TWO_LAYERS]);
const headings = ['cells', 'die um2', 'die/cells', 'plan ns', 'least ns', 'OpenSTA', 'CPU s'];
console.log(' '.repeat(28), ...headings.map((heading) => heading.padStart(9)));
const results = [];
for (const example of chosen(examples)) {
  for (const technology of technologies) {
    for (const prefer of chosen([...ALPHAS.keys()])) results.push(await signOff(example, technology, prefer));
  }
}

for (const technology of technologies) {
  const runs = results.flatMap((result) => (result?.technology === technology ? [result] : []));
  const errors = runs.map((run) => 100 * run.periodError);
  const ratio = Math.exp(sumBy(runs, (run) => Math.log(run.dieOverCells)) / runs.length);
  if (runs.length === 0) continue;
  console.log(
    `${technology}: ${runs.filter((run) => run.clean).length} of ${runs.length} clean; die ${ratio.toFixed(3)} x cells;`,
    `OpenSTA's period ${Math.min(...errors).toFixed(2)}% to ${Math.max(...errors).toFixed(2)}% from ours`,
  );
}
if (results.some((result) => result?.clean === false)) process.exitCode = 1;
