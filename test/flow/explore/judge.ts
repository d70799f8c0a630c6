// Holds an exploration to what it promises, by the commands that a designer would use.
import { readSource } from '../../../src/cli/files.ts';
import type { Exploration, ExploredPoint } from '../../../src/flow/explore/result.ts';
import { synthesize } from '../../../src/flow/synthesize.ts';
import type { Report } from '../../../src/report/report-schema.ts';
import { depthBehind } from '../../../src/synthesis/search/front.ts';
import type { Library } from '../../../src/technology/library.ts';
import { hlsc } from '../../cli/hlsc.ts';

/** Runs a point's `args` through `hlsc verify`, or with no `count`, through `hlsc estimate`. */
export async function faultsOfPoint({ sources, assumptions }: Exploration, point: ExploredPoint, count?: number) {
  const command = count ? ['verify', '--count', String(count)] : ['estimate'];
  const { code, stdout, stderr } = await hlsc(...command, ...sources, ...point.args, '--json');
  if (code !== 0) return [`${point.args.join(' ')}: exit ${code}: ${stderr}`];
  const { estimate, clock, schedule } = JSON.parse(stdout) as Report;
  const rebuilt = {
    areaUm2: estimate!.areaUm2,
    periodNs: clock.periodNs,
    cycles: schedule!.cycles,
    ...(!assumptions.vectors && { timeNs: Number((schedule!.intervalCycles * clock.periodNs).toFixed(6)) }),
  };
  return Object.entries(rebuilt).flatMap(([key, value]) => {
    const promised = point[key as keyof typeof rebuilt];
    return value === promised ? [] : `${point.args.join(' ')}: ${key} is ${value}, not ${promised}`;
  });
}

/** By how much, as a logarithm, a plain build lies beyond the front. Not above 0 if some point is at least as good. */
export async function plainGain({ sources, front, timing }: Exploration, library: Library, alpha: number) {
  const { estimate, periodNs, intervalCycles } = await synthesize(sources.map(readSource), library, { alpha, timing });
  return -depthBehind(front, { areaUm2: estimate.areaUm2, timeNs: periodNs * intervalCycles });
}
