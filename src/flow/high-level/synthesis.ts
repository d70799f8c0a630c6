import type { Estimate } from '../../estimate/estimate.ts';
import type { ModuleFile } from '../../estimate/module-file.ts';
import type { Graph } from '../../ir/graph.ts';
import type { Controller, Rtl } from '../../rtl/rtl.ts';
import type { Diagnostic } from '../../support/diagnostic.ts';
import type { Span } from '../../support/source.ts';
import type { Binding, Scheduled } from '../../synthesis/bind/binding.ts';
import type { ClockCandidate } from '../../synthesis/clock/rank.ts';
import type { Goals, Limit } from '../../synthesis/search/goals.ts';
import type { Comparison } from '../../synthesis/search/search.ts';

export type Target = 'rtl' | 'gates' | 'stdcell';

export interface SynthesisOptions extends Partial<Omit<Goals, 'visitsOf'>> {
  readonly top?: string;
  readonly architecture?: string;
  readonly generics?: Readonly<Record<string, string>>;
  readonly timing?: 'free' | 'exact';
  readonly resetAll?: boolean;
  /** The decisions of one design, as exploration gives them. That design is then built, and no other is tried. */
  readonly design?: string;
  readonly modules?: ModuleFile;
  /** The metal layers that a layout would have. */
  readonly layers?: number;
  /** How far the design will be taken. Past RTL, one of too many cells is refused before the search. */
  readonly target?: Target;
  /** Limits that a later stage will judge. If the estimate passes one of these, the nearest design is given all the same. */
  readonly judgedLater?: readonly Limit[];
  readonly progress?: (stage: string) => void;
}

export interface Synthesis extends Implementation {
  /** What the source means, before any optimisation. */
  readonly source: Graph;
  /** Warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface Hardware {
  readonly rtl: Rtl;
  readonly periodNs: number;
  readonly estimate: Estimate;
  /** Cheapest first. */
  readonly clockCandidates: readonly ClockCandidate[];
  /** Every period that clock selection weighed, cheapest first. */
  readonly clockCosts?: readonly ClockCandidate[];
  readonly cycles: number;
  readonly latencyCycles: number;
  readonly intervalCycles: number;
  /** No schedule with these units at this clock is shorter. */
  readonly optimal: boolean;
  readonly operations: readonly ScheduledOperation[];
  /** By class or module name. */
  readonly unitCounts: ReadonlyMap<string, number>;
  readonly muxInputBits: number;
  /** What the RTL was made from. Under exact timing there is no schedule. */
  readonly bound?: { readonly scheduled: Scheduled; readonly binding: Binding; readonly controller: Controller };
}

/** The hardware that was chosen for a graph, and how. */
export interface Implementation extends Hardware {
  /** The `design` option that, with the same goals, makes this hardware again. */
  readonly design: string;
  readonly decisions: () => Decisions;
  /** How many designs were priced. */
  readonly evaluated: number;
  readonly comparison: () => Comparison | undefined;
}

/** What was decided, in words. */
export type Decisions = readonly (readonly [decision: string, text: string])[];

/** An operation on a unit. Steps count through all blocks. */
export interface ScheduledOperation {
  readonly id: string;
  readonly kind: string;
  readonly step: number;
  readonly cycles: number;
  readonly unit: string;
  readonly span?: Span;
}
