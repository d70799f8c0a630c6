/** `hlsc estimate --floorplan`. */
import { priceRtl } from '../../estimate/estimate.ts';
import { floorplanOf } from '../../estimate/floorplan/floorplan.ts';
import type { Build } from '../../flow/build.ts';
import { drawFloorplan } from '../../report/floorplan.ts';
import { fail } from '../../support/diagnostic.ts';
import { writeOutput } from '../files.ts';
import type { Job } from '../job.ts';

export function writeFloorplan(path: string, { top, synthesis }: Build, { library, options, inputs }: Job): void {
  const { rtl, estimate } = synthesis!;
  const { sizing } = estimate;
  if (!sizing) fail('usage', 'a module file has no gates or wires, so --modules cannot go with --floorplan');
  const priced = priceRtl(rtl, { library, sizing }, options.layers);
  const picture = drawFloorplan(floorplanOf(priced, rtl, options.aspect), `${top} on ${library.name}`);
  writeOutput(path, picture, inputs);
}
