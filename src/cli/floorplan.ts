/** `hlsc estimate --floorplan`. */
import { basename, dirname } from 'node:path';
import { priceRtl } from '../estimate/estimate.ts';
import { floorplanOf } from '../estimate/floorplan/floorplan.ts';
import { sizingFor } from '../estimate/sizing.ts';
import type { Build } from '../flow/build.ts';
import { drawFloorplan } from '../report/floorplan.ts';
import { fail } from '../support/diagnostic.ts';
import { writeOutputs } from './files.ts';
import type { Job } from './job.ts';

export function writeFloorplan(path: string, { top, synthesis }: Build, { library, options, inputs }: Job): void {
  if (options.modules) fail('usage', 'a module file has no gates or wires, so --modules cannot go with --floorplan');
  const { rtl } = synthesis!;
  const priced = priceRtl(rtl, { library, sizing: sizingFor({ alpha: 0.5, ...options }) }, options.layers);
  const picture = drawFloorplan(floorplanOf(priced, rtl, options.aspect), `${top} on ${library.name}`);
  writeOutputs(dirname(path), new Map([[basename(path), picture]]), inputs);
}
