/** Which cell ties a library's wells to the supplies, and how near to one its other cells must be. */
import { groupBy, maxOf, minBy } from '../support/collections.ts';
import { fail } from '../support/diagnostic.ts';
import type { Cell } from './cell.ts';
import type { Lef, Macro, Site, TapRule } from './lef/lef.ts';
import { isSupply } from './lef/rules.ts';

/** What a descriptor says. */
export interface TapChoice {
  readonly cell?: string;
  readonly distanceUm?: number;
}

/** The strictest open processes, sky130 and GF180 at 5 V, allow 15 µm. The rest is for the way across the row. */
export const SAFE_TAP_DISTANCE_UM = 14;
/** Where the flip-flops are too wide for that, the distance leaves them this much room, for the ways to their pins. */
const COARSE_ROOM = 1.25;

/** The cell that is named, or else the plainest of the LEF's well taps that the rails alone connect. */
export function findTap(lef: Lef, site: Site, choice: TapChoice, dontUse: readonly string[]): Macro | undefined {
  if (choice.cell !== undefined) {
    const macro = lef.macros.get(choice.cell) ?? fail('input', `the LEF has no tap cell \`${choice.cell}\``);
    const reason = whyNoTap(macro, site);
    return reason ? fail('input', `\`${macro.name}\` cannot be the tap cell, because ${reason}`) : macro;
  }
  const tap = [...lef.macros.values()]
    .filter((macro) => macro.subclass === 'welltap' && !dontUse.includes(macro.name) && !whyNoTap(macro, site))
    .sort((a, b) => a.pins.size - b.pins.size || a.width - b.width)
    .at(0);
  if (tap || choice.distanceUm === undefined) return tap;
  fail('input', 'a distance to well taps is given, but the LEF has no usable cell of CLASS CORE WELLTAP', {
    help: 'name the cell under `taps.cell` in the library descriptor',
  });
}

function whyNoTap({ class: kind, width, height, pins, unsupported }: Macro, site: Site): string | undefined {
  if (unsupported) return unsupported;
  if (kind !== 'core') return `its class in the LEF is ${kind}`;
  if (height !== site.height || width % site.width !== 0) return 'it is not one row high and whole sites wide';
  if (![...pins.values()].every(isSupply)) return 'it has signal pins';
  // A tap for body bias brings its well out on a third pin, which no rail reaches.
  const uses = [...pins.values()].filter(({ shapes }) => shapes.length > 0).map(({ use }) => use);
  const isOnRails = uses.length === 2 && uses[0] !== uses[1];
  return isOnRails ? undefined : 'it does not have just one power and one ground pin on metal';
}

/** The distance always leaves room between two taps for the narrowest of `cells`, and for a flip-flop of each kind. */
export function tapRuleFor(lef: Lef, tap: Macro, cells: readonly Cell[], { distanceUm }: TapChoice): TapRule {
  const kinds = groupBy(cells, ({ flipFlop }) => flipFlop && [flipFlop.edge, !flipFlop.clear, !flipFlop.preset].join());
  const needed = [...kinds.values()].map((kind) => minBy(kind, ({ widthDbu }) => widthDbu)!);
  const least = (maxOf(needed, ({ widthDbu }) => widthDbu) + tap.width) / 2;
  const rule = { cell: tap.name, width: tap.width, isAssumed: distanceUm === undefined };
  const distance = Math.round((distanceUm ?? SAFE_TAP_DISTANCE_UM) * lef.dbuPerUm);
  if (distance >= least) return { ...rule, distance };
  if (rule.isAssumed) return { ...rule, distance: Math.ceil(COARSE_ROOM * least) };
  const { name } = minBy(needed, ({ widthDbu }) => -widthDbu)!;
  fail('input', `the cell \`${name}\` is too wide to lie within ${distanceUm} µm of a well tap`, {
    help: `\`taps.distanceUm\` must be at least ${Math.ceil(least) / lef.dbuPerUm}, unless such cells are listed under \`dontUse\``,
  });
}

export function fitsBetweenTaps({ widthDbu }: Cell, { width, distance }: TapRule): boolean {
  return widthDbu + width <= 2 * distance;
}
