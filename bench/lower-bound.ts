// The figures after scheduling against the estimate of the same schedule, for every design that the search binds:
// npx tsx bench/lower-bound.ts [FILE...]
import { readdirSync } from 'node:fs';
import { readSource } from '../src/cli/files.ts';
import { loadLibrary } from '../src/cli/libraries.ts';
import { catalogsFor } from '../src/flow/high-level/catalogs.ts';
import { goalsOf, readBehaviour } from '../src/flow/high-level/synthesize.ts';
import { scheduledOf, type Priced } from '../src/synthesis/search/design.ts';
import { search } from '../src/synthesis/search/search.ts';

const library = loadLibrary();
const given = process.argv.slice(2);
const designs: Priced[] = [];
for (const path of given.length > 0 ? given : readdirSync('examples').map((name) => `examples/${name}`)) {
  const { graphs } = await readBehaviour([readSource(path)], { timing: 'free' });
  for (const goals of [0.1, 0.5, 0.9].map((alpha) => goalsOf({ alpha }))) {
    designs.push(...search(graphs, catalogsFor(graphs, library, goals, {}).makeCatalog, goals).trials.designs);
  }
}

console.log(`${designs.length} designs; shares of the estimate`);
for (const kind of ['sketch', 'lowerBound'] as const) {
  const early = designs.map((design) => design.point.catalog[kind]!(scheduledOf(design)));
  for (const figure of ['areaUm2', 'minPeriodNs'] as const) {
    const shares = designs.map((design, index) => early[index][figure] / design[figure]).sort((a, b) => a - b);
    const [least, median, most] = [0, shares.length >> 1, -1].map((at) => shares.at(at)!.toFixed(2));
    const above = shares.filter((share) => share > 1).length;
    console.log(`${`${kind} ${figure}`.padEnd(24)}least ${least}, median ${median}, most ${most}; ${above} above`);
  }
}
