/**
 * What no binding of a schedule comes below. It counts only what every binding has: no multiplexer, controller or
 * wire. Logic still shrinks in its context, where constants and unused bits meet and sums merge, so each figure is
 * cut to a share that designs have been measured to stay above.
 */
import { ModuleCosts } from '../../estimate/modules.ts';
import { SMALLEST } from '../../rtl/rtl.ts';
import { groupBy, maxOf, sumBy } from '../../support/collections.ts';
import type { Library } from '../../technology/library.ts';
import type { Scheduled } from '../bind/binding.ts';
import type { Op } from '../dataflow.ts';
import { finishOf } from '../schedule/schedule.ts';
import type { Sketch } from './catalog.ts';
import { mostLiveBits } from './sketch.ts';

const AREA_SHARE = 0.9;
const DELAY_SHARE = 0.85;

/** The area that is given for speed, by gates that are all but as small and as fast as they can be. */
const SIZINGS = { smallest: { areaPerPeriod: 0.01 }, fastest: { areaPerPeriod: 10 } };

export function lowerBoundOf(scheduled: Scheduled, library: Library): Sketch {
  const smallest = ModuleCosts.of(library, SIZINGS.smallest);
  const registersUm2 = mostLiveBits(scheduled) * smallest.model.cellsUm2.flipFlop;
  return {
    areaUm2: AREA_SHARE * (registersUm2 + unitsUm2(scheduled, smallest)),
    minPeriodNs: DELAY_SHARE * slowestCycleNs(scheduled, ModuleCosts.of(library, SIZINGS.fastest)),
  };
}

/**
 * Operations that start in one step need a unit each; any others may come to share one, if only by reading the same
 * registers. No unit is smaller than its operation in the smallest architecture, or than one step of that.
 */
function unitsUm2({ dataflow, schedule: { slots } }: Scheduled, costs: ModuleCosts): number {
  const byPool = groupBy(dataflow.ops, ({ id }) => slots[id].option.pool);
  return sumBy(byPool, ([pool, ops]) => {
    if (!pool) return 0;
    const steps = pool.style.form === 'iterative' ? pool.style.steps : 1;
    const together = groupBy(ops, ({ id, block }) => `${block} ${slots[id].step}`);
    const areaOf = ({ work }: Op): number => costs.operation(work, SMALLEST).cellAreaUm2;
    return maxOf(together.values(), (apart) => sumBy(apart, areaOf)) / steps;
  });
}

/** A chain takes at least the whole of its slowest operation, and the way of one bit through each of the others. */
function slowestCycleNs({ dataflow, schedule: { slots } }: Scheduled, costs: ModuleCosts): number {
  const { register, xor } = costs.model.delaysNs;
  const chains = new Map<Op, { oneBitNs: number; leastNs: number }>();
  let slowestNs = register;
  for (const op of dataflow.ops) {
    const { step, option } = slots[op.id];
    const ownNs = option.pool ? costs.operation(op.work, option.pool.style.architecture).delayNs : 0;
    if (option.cycles > 1) {
      slowestNs = Math.max(slowestNs, (register + ownNs) / option.cycles);
      continue;
    }
    const chained = op.inputs.filter(({ from }) => finishOf(slots[from.id]) === step && chains.has(from));
    const oneBitBeforeNs = maxOf(chained, ({ from }) => chains.get(from)!.oneBitNs);
    const leastBeforeNs = maxOf(chained, ({ from }) => chains.get(from)!.leastNs);
    const oneBitNs = Math.min(ownNs, xor);
    const leastNs = Math.max(oneBitBeforeNs + ownNs, leastBeforeNs + oneBitNs);
    chains.set(op, { oneBitNs: oneBitBeforeNs + oneBitNs, leastNs });
    slowestNs = Math.max(slowestNs, register + leastNs);
  }
  return slowestNs;
}
