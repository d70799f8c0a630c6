import { priceRtl } from '../../estimate/estimate.ts';
import type { GateGraph } from '../../estimate/gate-graph.ts';
import { sizingFor, type Sizing } from '../../estimate/sizing.ts';
import { Failure, type Diagnostic } from '../../support/diagnostic.ts';
import type { Library } from '../../technology/library.ts';
import type { LayoutFigures } from '../back-end/chip.ts';
import { buildReachable } from '../back-end/reachable.ts';
import { synthesize } from '../high-level/synthesize.ts';
import { sampleAt } from './samples.ts';

/** A layout to make. */
export interface Trial {
  readonly sample: number;
  readonly layers?: number;
  /** With this, the period is made as short as is worth that area. Without, the selected clock is aimed at, as in a build. */
  readonly areaPerPeriod?: number;
}

/** A sample's gates, and what the back end made of them. It is plain data, which can pass between threads. */
export interface Observation extends Trial {
  readonly graph: GateGraph;
  readonly sizing: Sizing;
  readonly outcome: LayoutFigures;
}

/** A library may be unable to build a sample: one with no asynchronous reset, say. */
export async function observe(trial: Trial, library: Library): Promise<Observation | { refusal: Diagnostic }> {
  const { sample, layers, areaPerPeriod } = trial;
  const { file, options } = sampleAt(sample);
  try {
    const { rtl, periodNs } = await synthesize([file], library, { ...options, layers });
    const sizing = areaPerPeriod ? { areaPerPeriod } : sizingFor(options);
    const goal = areaPerPeriod ? { alpha: areaPerPeriod / (1 + areaPerPeriod) } : { periodNs };
    const { figures } = buildReachable(rtl, library, { ...goal, layers });
    return { ...trial, graph: priceRtl(rtl, { library, sizing }, layers).graph, sizing, outcome: figures };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { refusal: error.diagnostics[0] };
  }
}
