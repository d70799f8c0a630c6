// The allocator against left-edge registers on first-fit units, on the same schedules: npx tsx bench/binding.ts
import { readdirSync } from 'node:fs';
import { readSource } from '../src/cli/files.ts';
import { loadLibrary } from '../src/cli/libraries.ts';
import { estimateRtl } from '../src/estimate/estimate.ts';
import { ModuleCosts } from '../src/estimate/modules.ts';
import { analyseVhdl, lowerVhdl } from '../src/frontend/vhdl/compile.ts';
import { GeneratedCatalog } from '../src/synthesis/catalog/generated.ts';
import { constructRtl } from '../src/synthesis/construct.ts';
import type { Goals } from '../src/synthesis/search/goals.ts';
import { search } from '../src/synthesis/search/search.ts';
import type { CatalogMaker } from '../src/synthesis/search/space.ts';
import { Graphs } from '../src/synthesis/search/variants.ts';
import { leftEdgeBinding } from '../test/synthesis/bind/baseline.ts';

const costs = ModuleCosts.of(loadLibrary());
const SETTINGS = {
  '--prefer area': { alpha: 0.1, units: new Map() },
  '--units mul=2,alu=2': {
    alpha: 0.5,
    units: new Map([
      ['mul', 2],
      ['alu', 2],
    ]),
  },
};

for (const [flags, setting] of Object.entries(SETTINGS)) {
  console.log(`\n${flags.padEnd(22)}multiplexer input bits      area ratio`);
  const goals: Goals = { ...setting, controller: 'fsm', interconnect: 'mux', effort: 'normal', seed: 1 };
  const ratios = readdirSync('examples').flatMap((name) => {
    const source = analyseVhdl([readSource(`examples/${name}`)]);
    const lower = (unroll?: ReadonlyMap<string, number>) => lowerVhdl(source, { timing: 'free', unroll });
    const graphs = new Graphs({ ...lower(), lower: (unroll) => lower(unroll).graph });
    const catalog: CatalogMaker = (dataflow, bySize) =>
      new GeneratedCatalog(dataflow, costs, { limits: goals.units, bySize });
    const design = search(graphs, catalog, goals).design!;
    const [ours, theirs] = [design.bound().binding, leftEdgeBinding(design.scheduled())].map((binding) => {
      const { rtl, muxInputBits } = constructRtl(design.scheduled(), binding, goals);
      return { bits: muxInputBits, areaUm2: estimateRtl(rtl, costs).areaUm2 };
    });
    const area = ours.areaUm2 / theirs.areaUm2;
    console.log(`${name.padEnd(22)}${`${ours.bits} against ${theirs.bits}`.padEnd(28)}${area.toFixed(3)}`);
    // A ratio to or of no multiplexer at all says nothing.
    return ours.bits > 0 && theirs.bits > 0 ? { bits: ours.bits / theirs.bits, area } : [];
  });
  const mean = (key: 'bits' | 'area') =>
    Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio[key]), 0) / ratios.length);
  console.log(`${'geometric mean'.padEnd(22)}${mean('bits').toFixed(3).padEnd(28)}${mean('area').toFixed(3)}`);
}
