import { behind, wholeDelay, type Delay } from '../../estimate/arrival.ts';
import { estimateRtl, type Estimate } from '../../estimate/estimate.ts';
import { modelOf } from '../../estimate/model.ts';
import type { ModuleCosts } from '../../estimate/modules.ts';
import { wireBitUm2 } from '../../estimate/wire-area.ts';
import { SMALLEST, type Architecture } from '../../rtl/rtl.ts';
import { entryOf, groupBy, sumBy } from '../../support/collections.ts';
import { swappedAtFirst, type BindingPrices, type Scheduled } from '../bind/binding.ts';
import type { Kind } from '../clock/paths.ts';
import { clockFor, stepFor } from '../clock/rounding.ts';
import type { Dataflow, Op } from '../dataflow.ts';
import { cyclesFor, type Option, type Pool, type Resources } from '../schedule/resources.ts';
import { stepwiseTiming } from '../units/hardware.ts';
import type { UnitStyle } from '../units/style.ts';
import type { Catalog, Draft, Group, Size, Sketch, UnitLimits } from './catalog.ts';
import { bulkOf, groupsOf } from './groups.ts';
import { lowerBoundOf } from './lower-bound.ts';
import { prototypeOf, type Prototype } from './prototype.ts';
import { storageUm2, tightPeriodNs } from './sketch.ts';

/** What an operation takes, before a clock cuts it into cycles. */
interface Timing {
  readonly delay: Delay;
  readonly readyNs: number;
}

export interface GeneratedOptions {
  readonly limits: UnitLimits;
  readonly bySize: boolean;
  readonly layers?: number;
}

/** Modules generated in a library's cells. The scheduler allows for multiplexers of the size that sharing will need. */
export class GeneratedCatalog implements Catalog {
  readonly groups: readonly Group[];
  readonly prices: BindingPrices;
  readonly floorNs: number;
  readonly stepNs: number;
  readonly delaysAreExact = false;
  /** From the clock edge out of one register, and through a multiplexer into the next. */
  private readonly overheadNs: number;
  private readonly prototypes = new Map<UnitStyle, Prototype>();
  private readonly alone = new Map<Architecture, Map<Op, Timing & { areaUm2: number }>>();

  constructor(
    readonly dataflow: Dataflow,
    private readonly costs: ModuleCosts,
    private readonly options: GeneratedOptions,
  ) {
    const { cellsUm2, delaysNs } = costs.model;
    this.groups = groupsOf(dataflow, costs, options.limits, options.bySize);
    this.overheadNs = delaysNs.register + costs.fanoutNs(3) + costs.column(3).delayNs;
    this.floorNs = this.overheadNs + costs.column(2).delayNs;
    this.stepNs = 5 * stepFor(this.floorNs);
    this.prices = {
      registerBitUm2: cellsUm2.flipFlop,
      muxInputBitUm2: costs.muxInputUm2,
      selectUm2: 2.5 * cellsUm2.and,
      wireBitUm2: wireBitUm2(modelOf(costs.library, options.layers)),
    };
  }

  resources(periodNs: number, sizes: readonly Size[]): Resources | undefined {
    const budgetNs = periodNs - this.overheadNs;
    if (budgetNs <= 0) return undefined;
    const options: Option[][] = [];
    const pools = this.groups.map((group, index) => this.poolOf(group, sizes[index]));
    for (const [index, group] of this.groups.entries()) {
      for (const op of group.ops) {
        const timing = this.timingIn(group, sizes[index], op);
        if (pools[index].style.form !== 'plain' && timing.readyNs + timing.delay.totalNs > budgetNs) return undefined;
        options[op.id] = [this.optionOf(timing, periodNs, pools[index])];
      }
    }
    for (const op of this.dataflow.ops) options[op.id] ??= [this.optionOf(this.ownUnit(op, SMALLEST), periodNs)];
    return { periodNs, budgetNs, nsPerBit: this.costs.nsPerBit, timesFalsePaths: true, pools, options };
  }

  kinds(sizes: readonly Size[]): (op: Op) => Kind | undefined {
    const kinds = new Map<number, Kind>();
    const kindOf = new Map<Op, Kind>();
    this.groups.forEach((group, index) => {
      for (const op of group.ops) {
        const { readyNs, delay } = this.timingIn(group, sizes[index], op);
        const steps = cyclesFor(this.overheadNs + readyNs + delay.totalNs, this.stepNs);
        const kind = entryOf(kinds, steps, () => ({ delaysNs: [steps * this.stepNs] }));
        kindOf.set(op, kind);
      }
    });
    return (op) => kindOf.get(op);
  }

  periodFor(minPeriodNs: number): number {
    return clockFor(minPeriodNs);
  }

  sketch(scheduled: Scheduled): Sketch {
    const { dataflow, schedule } = scheduled;
    const units = groupBy(dataflow.ops, ({ id }) => schedule.slots[id].unit).values();
    const unitsUm2 = sumBy(units, (ops) => {
      const { pool } = schedule.slots[ops[0].id].option;
      return (
        pool?.areaUm2(ops.map((op) => ({ op, swapped: swappedAtFirst(op) }))) ?? this.ownUnit(ops[0], SMALLEST).areaUm2
      );
    });
    return { areaUm2: unitsUm2 + storageUm2(scheduled, this.prices), minPeriodNs: tightPeriodNs(scheduled) };
  }

  lowerBound(scheduled: Scheduled): Sketch {
    return lowerBoundOf(scheduled, this.costs.library);
  }

  estimate({ rtl }: Draft): Estimate {
    return estimateRtl(rtl(), this.costs, this.options.layers);
  }

  private poolOf(group: Group, { count, style }: Size): Pool {
    const { name, ops } = group;
    const limit = this.options.limits.get(name) ?? Infinity;
    let um2PerBulk: number | undefined;
    return {
      name,
      style,
      count: count < ops.length ? count : Infinity,
      limit: Math.min(limit, ops.length),
      areaUm2: (uses) => {
        if (uses.length === 1 && style.form === 'plain') return this.ownUnit(uses[0].op, style.architecture).areaUm2;
        um2PerBulk ??=
          this.prototype(group, style).areaUm2 / bulkOf(ops.map((op) => ({ op, swapped: swappedAtFirst(op) })));
        return um2PerBulk * bulkOf(uses);
      },
    };
  }

  private timingIn(group: Group, { count, style }: Size, op: Op): Timing {
    const { costs } = this;
    const ways = Math.ceil(group.ops.length / count);
    if (ways === 1 && style.form === 'plain') return this.ownUnit(op, style.architecture);
    const { delay, portBits } = this.prototype(group, style);
    if (ways === 1) return { delay, readyNs: 0 };
    return {
      delay: behind(delay, costs.column(ways).delayNs + costs.fanoutNs(3)),
      readyNs: costs.gateTreeNs(ways / 2) + Math.max(0, costs.fanoutNs(portBits) - costs.fanoutNs(3)),
    };
  }

  private optionOf({ delay, readyNs }: Timing, periodNs: number, pool?: Pool): Option {
    if (pool && 'steps' in pool.style) return { pool, ...stepwiseTiming(pool.style), holds: 1, delay, readyNs };
    const totalNs = readyNs + delay.totalNs;
    const cycles = cyclesFor(this.overheadNs + totalNs, periodNs);
    if (cycles === 1) return { pool, cycles, busy: 1, holds: 1, delay, readyNs };
    const rest = wholeDelay(Math.max(0, totalNs - (cycles - 1) * periodNs));
    return { pool, cycles, busy: cycles, holds: cycles, delay: rest, readyNs: 0 };
  }

  private prototype(group: Group, style: UnitStyle): Prototype {
    return entryOf(this.prototypes, style, () => prototypeOf(group.ops, style, this.costs));
  }

  /** An operation on hardware of its own. A condition takes time to reach all the bits that it selects. */
  private ownUnit(op: Op, architecture: Architecture): Timing & { areaUm2: number } {
    const { costs } = this;
    const byOp = entryOf(this.alone, architecture, () => new Map());
    return entryOf(byOp, op, () => {
      const { work, users } = op;
      const selects = work.kind === 'select';
      const { cellAreaUm2, delayNs } = selects ? costs.column(2) : costs.operation(work, architecture);
      const sinks = sumBy(users, ({ to }) =>
        to.work.kind === 'select' && to.work.operands[0] === op.node ? to.work.width : 1,
      );
      return {
        areaUm2: cellAreaUm2,
        delay: behind(costs.delayOf(work, architecture, delayNs), costs.fanoutNs(sinks)),
        readyNs: selects ? costs.fanoutNs(work.width) : 0,
      };
    });
  }
}
