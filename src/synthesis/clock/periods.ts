import { AT_ONCE, later, shiftedDown, type Arrival } from '../../estimate/arrival.ts';
import { maxOf } from '../../support/collections.ts';
import type { Catalog, Size } from '../catalog/catalog.ts';
import { arrivalAfter } from '../schedule/chains.ts';
import { criticalPaths, type Path } from './paths.ts';
import { rankPeriods } from './rank.ts';
import { roundedUp } from './rounding.ts';

/** The paths of all blocks that can be critical with these units. */
export function pathsOf(catalog: Catalog, sizes: readonly Size[]): Path[] {
  const kindOf = catalog.kinds(sizes);
  return catalog.dataflow.blocks.flatMap(({ ops }) => criticalPaths(ops, kindOf));
}

/** Periods within this ratio of each other mostly give the same schedule. */
const ALIKE = 1.06;
const RANKED = 5;
const MOST_RANKED = 400;
const CHAIN_PARTS = [1, 2, 3, 4, 6, 8];

/**
 * The periods worth scheduling for, most promising first: the five cheapest by `clockCost`, which knows nothing of
 * chaining, in turn with those that cut the longest chain into a few equal parts.
 */
export function promisingPeriods(catalog: Catalog, sizes: readonly Size[], alpha: number): number[] {
  const ranked = distinct(
    rankPeriods(pathsOf(catalog, sizes), alpha, catalog.stepNs, MOST_RANKED).map(({ periodNs }) => periodNs),
    RANKED,
  );
  const { chainNs, overheadNs } = longestChain(catalog, sizes);
  const chained = CHAIN_PARTS.map((parts) =>
    roundedUp(overheadNs + (chainNs / parts) * (parts > 1 ? 1.1 : 1), catalog.stepNs),
  );
  const inTurn = chained.flatMap((periodNs, index) => [...ranked.slice(index, index + 1), periodNs]);
  return distinct(
    inTurn.map((periodNs) => Math.max(periodNs, roundedUp(catalog.floorNs, catalog.stepNs))),
    Infinity,
  );
}

function distinct(periods: readonly number[], most: number): number[] {
  const kept: number[] = [];
  for (const periodNs of periods) {
    if (kept.length < most && kept.every((other) => Math.max(other / periodNs, periodNs / other) > ALIKE))
      kept.push(periodNs);
  }
  return kept;
}

/** Longer than any chain. */
const ENDLESS_NS = 1e7;

/** The longest chain of a block if all its operations were chained, and what a cycle takes besides. */
function longestChain(catalog: Catalog, sizes: readonly Size[]): { chainNs: number; overheadNs: number } {
  const resources = catalog.resources(ENDLESS_NS, sizes);
  if (!resources) return { chainNs: 0, overheadNs: 0 };
  const arrivals: Arrival[] = [];
  for (const { id, inputs } of catalog.dataflow.ops) {
    const operands = inputs.map(({ from, shiftBits }) => shiftedDown(arrivals[from.id], shiftBits, resources.nsPerBit));
    arrivals[id] = arrivalAfter(resources.options[id][0], operands.reduce(later, AT_ONCE));
  }
  const chainNs = maxOf(arrivals, ({ lastNs }) => lastNs);
  // Where an operation fills its cycle whatever the period, nothing chains.
  return { chainNs: chainNs < ENDLESS_NS ? chainNs : 0, overheadNs: ENDLESS_NS - resources.budgetNs };
}
