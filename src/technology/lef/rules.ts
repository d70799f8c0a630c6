/** The questions that placers, routers and checkers put to a LEF's rules. */
import { groupBy } from '../../support/collections.ts';
import type { AntennaRule, Lef, Macro, MacroPin, RoutingLayer, Site } from './lef.ts';

/** The least distance between two shapes, the wider of them `width` wide, that run side by side for `runLength`. */
export function spacingFor(layer: RoutingLayer, width: number, runLength: number): number {
  let spacing = layer.spacing;
  for (const rule of layer.wideSpacings) {
    if (width >= rule.width && Math.max(runLength, 0) >= rule.runLength) spacing = Math.max(spacing, rule.spacing);
  }
  return spacing;
}

/** The greatest ratio allowed to a conductor that reaches this much diffusion. */
export function antennaLimit(rule: AntennaRule, diffusionUm2: number): number {
  const points = rule.diffusionRatios;
  if (diffusionUm2 === 0 && rule.ratio < Infinity) return rule.ratio;
  if (points.length === 0) return Infinity;
  const next = points.findIndex((point) => point.diffusionUm2 > diffusionUm2);
  if (next <= 0) return points.at(next)!.ratio;
  const [low, high] = [points[next - 1], points[next]];
  const share = (diffusionUm2 - low.diffusionUm2) / (high.diffusionUm2 - low.diffusionUm2);
  return low.ratio + share * (high.ratio - low.ratio);
}

export function isSupply(pin: MacroPin): boolean {
  return pin.use === 'power' || pin.use === 'ground';
}

export function macroAreaUm2(lef: Lef, macro: Macro): number {
  return (macro.width * macro.height) / lef.dbuPerUm ** 2;
}

/** The site that rows are made of: the core site that is as high as the most cells, and the narrowest such. */
export function rowSite(lef: Lef): Site | undefined {
  const cells = [...lef.macros.values()].filter((macro) => macro.class === 'core');
  const byHeight = groupBy(cells, (macro) => macro.height);
  const users = (site: Site): number => byHeight.get(site.height)?.length ?? 0;
  const candidates = lef.sites.filter((site) => site.class === 'core' && users(site) > 0);
  return candidates.sort((a, b) => users(b) - users(a) || a.width - b.width)[0];
}
