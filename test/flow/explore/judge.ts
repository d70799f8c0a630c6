// Holds an exploration to what it promises, by the commands that a designer would use.
import { readSource } from '../../../src/cli/files.ts';
import type { Exploration, ExploredPoint } from '../../../src/flow/explore/result.ts';
import { synthesize } from '../../../src/flow/high-level/synthesize.ts';
import type { Report } from '../../../src/report/report-schema.ts';
import { costOf } from '../../../src/synthesis/search/goals.ts';
import { depthBehind } from '../../../src/synthesis/search/pareto/front.ts';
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

/**
 * By how much, as a logarithm, a plain build beats the front: in the cost that its weight stands for, against the
 * front's best; or in both area and time, against any one point. Not above 0 if it does neither.
 */
export async function plainGain({ sources, front, timing }: Exploration, library: Library, alpha: number) {
  const { estimate, periodNs, intervalCycles } = await synthesize(sources.map(readSource), library, { alpha, timing });
  const plain = { areaUm2: estimate.areaUm2, timeNs: periodNs * intervalCycles };
  const inCost = Math.min(...front.map((point) => costOf(point, { alpha }))) - costOf(plain, { alpha });
  return Math.max(inCost, ...front.map((point) => depthBehind([plain], point)));
}
