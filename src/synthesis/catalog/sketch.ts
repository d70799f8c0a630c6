import { AT_ONCE, later, shiftedDown, type Arrival } from '../../estimate/arrival.ts';
import { maxOf, sumBy } from '../../support/collections.ts';
import type { BindingPrices, Scheduled } from '../bind/binding.ts';
import { arrivalAfter } from '../schedule/chains.ts';
import { isShared } from '../schedule/resources.ts';
import { finishOf } from '../schedule/schedule.ts';

/** The share of all transferred bits that need a multiplexer input of their own, after a good binding. */
const DISTINCT_SHARE = 0.6;

/** Registers for the most bits that are alive at once, multiplexers in proportion to the transfers, and the states. */
export function storageUm2(scheduled: Scheduled, prices: BindingPrices): number {
  const { dataflow, schedule, storage } = scheduled;
  const shared = dataflow.ops.filter(({ id }) => isShared(schedule.slots[id].option.pool));
  const operandBits = sumBy(shared, ({ work }) =>
    sumBy(work.operands, ({ kind, width }) => (kind === 'constant' ? 0 : width)),
  );
  const loadedBits = sumBy(storage.loads, ({ value }) => value.window.width);
  const holdUm2 = storage.states.count > 1 ? prices.muxInputBitUm2 : 0;
  return (
    mostLiveBits(scheduled) * (prices.registerBitUm2 + holdUm2) +
    DISTINCT_SHARE * (operandBits + loadedBits) * (prices.muxInputBitUm2 + prices.wireBitUm2) +
    storage.states.count * (prices.registerBitUm2 + prices.selectUm2)
  );
}

export function mostLiveBits({ storage }: Scheduled): number {
  const liveBits = new Float64Array(storage.states.count);
  for (const { slots, window } of storage.values) for (const state of slots.members()) liveBits[state] += window.width;
  return maxOf(liveBits, (bits) => bits);
}

/** The period at which the schedule's fullest cycle would just fit. A multicycle chain spreads its slack over its cycles. */
export function tightPeriodNs({ dataflow, resources, schedule: { slots } }: Omit<Scheduled, 'storage'>): number {
  const arrivals: Arrival[] = [];
  const cycles: number[] = [];
  let slackNs = resources.budgetNs;
  for (const { id, inputs } of dataflow.ops) {
    const { step, option } = slots[id];
    let input = AT_ONCE;
    cycles[id] = option.holds;
    for (const { from, shiftBits } of inputs) {
      if (finishOf(slots[from.id]) < step) continue;
      if (arrivals[from.id].lastNs > input.lastNs) cycles[id] = cycles[from.id];
      input = later(input, shiftedDown(arrivals[from.id], shiftBits, resources.nsPerBit));
    }
    arrivals[id] = arrivalAfter(option, input);
    slackNs = Math.min(slackNs, (resources.budgetNs - arrivals[id].lastNs) / cycles[id]);
  }
  return resources.periodNs - slackNs;
}
