export function sumBy<T>(items: Iterable<T>, value: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += value(item);
  return total;
}

/** The greatest value, and never less than `floor`. */
export function maxOf<T>(items: Iterable<T>, value: (item: T) => number, floor = 0): number {
  let greatest = floor;
  for (const item of items) greatest = Math.max(greatest, value(item));
  return greatest;
}

/** The first item of least value. */
export function minBy<T>(items: Iterable<T>, value: (item: T) => number): T | undefined {
  let best: T | undefined;
  let least = Infinity;
  for (const item of items) {
    const candidate = value(item);
    if (best === undefined || candidate < least) [best, least] = [item, candidate];
  }
  return best;
}

/** The entry for `key`, made on first use. */
export function entryOf<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export function groupBy<T, K>(items: Iterable<T>, key: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) entryOf(groups, key(item), () => []).push(item);
  return groups;
}

/** 0, 1, ..., count - 1. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}
