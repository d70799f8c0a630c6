import { sumBy } from '../../support/collections.ts';
import type { Sink } from '../circuit.ts';
import { extentOf } from '../extent.ts';

/** Cuts across the longer side again and again, so that each of the `count` groups has the same share of the load. */
export function neighbourhoods(
  sinks: readonly Sink[],
  count: number,
  loadOf: (sink: Sink) => number,
): (readonly Sink[])[] {
  if (count === 1) return [sinks];
  const { x1, y1, x2, y2 } = extentOf(sinks);
  const [along, across] = x2 - x1 >= y2 - y1 ? (['x', 'y'] as const) : (['y', 'x'] as const);
  const sorted = sinks.toSorted((a, b) => a.at[along] - b.at[along] || a.at[across] - b.at[across]);
  const first = count >> 1;
  let leftPf = (sumBy(sinks, loadOf) * first) / count;
  let cut = 0;
  while (cut < first || (cut < sinks.length - (count - first) && leftPf > loadOf(sorted[cut]) / 2)) {
    leftPf -= loadOf(sorted[cut++]);
  }
  return [
    ...neighbourhoods(sorted.slice(0, cut), first, loadOf),
    ...neighbourhoods(sorted.slice(cut), count - first, loadOf),
  ];
}
