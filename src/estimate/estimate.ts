import type { Circuit } from '../gates/circuit.ts';
import { nodeOf } from '../gates/logic/network.ts';
import { lowerRtl } from '../gates/lower/lower.ts';
import { withControllerLogic } from '../rtl/controller.ts';
import type { Rtl } from '../rtl/rtl.ts';
import type { Span } from '../support/source.ts';
import { bandOf } from './band.ts';
import { figuresOf, type Figures } from './figures.ts';
import { gateGraphOf, type GateGraph } from './gate-graph.ts';
import { linksOf } from './links.ts';
import { modelOf, type Model } from './model.ts';
import type { ModuleCosts } from './modules.ts';
import { netsOf } from './nets.ts';
import { partsOfGates, type AreaParts } from './parts.ts';
import type { Sizing } from './sizing.ts';
import { dependsOnWires } from './wire-area.ts';

export interface Estimate {
  /** Of the die. */
  readonly areaUm2: number;
  readonly cellAreaUm2: number;
  readonly minPeriodNs: number;
  readonly parts: AreaParts;
  /** Whether the coefficients were fitted to layouts in this library. */
  readonly calibrated: boolean;
  /** About nine layouts in ten come within these shares of the die area and of the least period. */
  readonly band: Model['band'];
  /** From a register or a port to the register or port that sets the period. */
  readonly criticalPath: readonly PathPoint[];
  /** What the gates were taken to be sized for. A module file has no gates. */
  readonly sizing?: Sizing;
}

export interface PathPoint {
  readonly name: string;
  readonly arrivalNs: number;
  readonly span?: Span;
}

type Pricing = Pick<ModuleCosts, 'library' | 'sizing'>;

/** All that lies behind an estimate. */
export interface Priced {
  readonly circuit: Circuit;
  readonly graph: GateGraph;
  readonly model: Model;
  readonly figures: Figures;
}

/**
 * The area and least period of a design, wires included. Its modules are generated as the back end will generate them,
 * and priced gate by gate; nothing is mapped, placed or routed.
 */
export function estimateRtl(rtl: Rtl, costs: Pricing, layers?: number): Estimate {
  const priced = priceRtl(rtl, costs, layers);
  const { figures, model } = priced;

  return {
    areaUm2: figures.areaUm2,
    cellAreaUm2: figures.cellAreaUm2,
    minPeriodNs: figures.periodNs || model.delaysNs.register,
    parts: partsOfGates(priced, rtl),
    calibrated: model.calibrated,
    band: bandOf(figures, model, costs.sizing),
    criticalPath: pointsOf(priced),
    sizing: costs.sizing,
  };
}

export function priceRtl(rtl: Rtl, { library, sizing }: Pricing, layers?: number): Priced {
  const model = modelOf(library, layers);
  const circuit = lowerRtl(withControllerLogic(rtl));
  const gates = gateGraphOf(circuit);
  const graph = dependsOnWires(gates, model) ? { ...gates, links: linksOf(netsOf(circuit, gates)) } : gates;
  return { circuit, graph, model, figures: figuresOf(graph, model, sizing) };
}

/** The path's start, the last gate of each module and source line on it, and its end. */
function pointsOf({ circuit: { network, flops, ports }, figures: { path } }: Priced): PathPoint[] {
  if (path.length === 0) return [];
  const [first, last] = [path[0], path[path.length - 1]];
  const portAt = (node: number, side: 'in' | 'out'): string | undefined =>
    ports.find(({ direction, bits }) => direction === side && bits.some((bit) => nodeOf(bit) === node))?.name;
  const launch = flops.find(({ output }) => nodeOf(output) === first.node);
  const capture = flops.find(({ data }) => nodeOf(data) === last.node);

  const points: PathPoint[] = [];
  for (const { node, arrivalNs } of path.slice(1)) {
    const { module: name, span } = network.origins[node];
    if (points.at(-1)?.name === name && points.at(-1)?.span?.start === span?.start) points.pop();
    points.push({ name, arrivalNs, span });
  }
  const output = portAt(last.node, 'out');
  // The logic that loads a register or drives a port has its name, which the end gives already.
  while (points.length > 0 && points.at(-1)!.name === (capture?.origin.module ?? output)) points.pop();
  return [
    { name: launch?.name ?? portAt(first.node, 'in')!, arrivalNs: first.arrivalNs, span: launch?.origin.span },
    ...points,
    {
      name: capture?.name ?? output ?? 'reset',
      arrivalNs: last.arrivalNs,
      span: capture?.origin.span,
    },
  ];
}
