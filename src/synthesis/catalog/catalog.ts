import type { Estimate } from '../../estimate/estimate.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Bound } from '../bind/bind.ts';
import type { BindingPrices, Scheduled } from '../bind/binding.ts';
import type { Kind } from '../clock/paths.ts';
import type { Dataflow, Op } from '../dataflow.ts';
import type { Resources } from '../schedule/resources.ts';
import type { Schedule } from '../schedule/schedule.ts';
import { operationName } from '../units/classes.ts';
import type { UnitStyle } from '../units/style.ts';

/** The hardware that one graph can be built from, and its prices: modules generated in a library, or a module file's. */
export interface Catalog {
  readonly dataflow: Dataflow;
  readonly groups: readonly Group[];
  readonly prices: BindingPrices;
  /** The shortest period worth trying, and the step between periods. */
  readonly floorNs: number;
  readonly stepNs: number;
  /** Whether the scheduler's delays are the final ones, so that a schedule meets the period that it was made for. */
  readonly delaysAreExact: boolean;
  /** `sizes` is by group. None if an operation would have no unit, or a stepwise unit's step does not fit the period. */
  readonly resources: (periodNs: number, sizes: readonly Size[]) => Resources | undefined;
  /** The register-to-register times of the operations that clock selection weighs. */
  readonly kinds: (sizes: readonly Size[]) => (op: Op) => Kind | undefined;
  /** The round figure to clock a design at. */
  readonly periodFor: (minPeriodNs: number) => number;
  /** A rough price from the schedule alone, where binding takes long enough for that to be worth having. */
  readonly sketch?: (scheduled: Scheduled) => Sketch;
  /** With a sketch: what no binding of the schedule comes below. */
  readonly lowerBound?: (scheduled: Scheduled) => Sketch;
  readonly estimate: (draft: Draft) => Estimate;
}

export type Sketch = Pick<Estimate, 'areaUm2' | 'minPeriodNs'>;

/** Operations whose units the search counts and styles together. */
export interface Group {
  /** Tells the group from the graph's others, and is the same for its like in another form of the graph. */
  readonly key: string;
  readonly name: string;
  readonly ops: readonly Op[];
  /** The fewest and the most units that are worth having. */
  readonly least: number;
  readonly most: number;
  /** Smallest first, then ever faster, then the stepwise ones. */
  readonly styles: readonly UnitStyle[];
}

export interface Size {
  readonly count: number;
  readonly style: UnitStyle;
}

/** A scheduled design, whose later stages are worked out only if its price depends on them. */
export interface Draft {
  readonly dataflow: Dataflow;
  readonly schedule: Schedule;
  readonly scheduled: () => Scheduled;
  readonly bound: () => Bound;
  readonly rtl: () => Rtl;
}

/** Limits on unit counts, by class or module name. */
export type UnitLimits = ReadonlyMap<string, number>;

export function failForWantOf(name: string, op: Op): never {
  fail('constraint', `--units ${name}=0 leaves no unit for this \`${operationName(op.node)}\``, {
    span: op.node.span,
    help: `the nearest limit that works is --units ${name}=1`,
  });
}
