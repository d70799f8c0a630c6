/**
 * Combines items two at a time, always the two that come first, as Huffman's method does. `combine` must give an
 * item that comes no earlier than the one it gave before, which lets two queues stand in for a heap.
 */
export function combineEarliestFirst<T>(
  items: readonly T[],
  compare: (a: T, b: T) => number,
  combine: (a: T, b: T) => T,
): T {
  const given = items.toSorted(compare);
  const made: T[] = [];
  let nextGiven = 0;
  let nextMade = 0;
  const take = (): T => {
    const isGiven =
      nextMade === made.length || (nextGiven < given.length && compare(given[nextGiven], made[nextMade]) <= 0);
    return isGiven ? given[nextGiven++] : made[nextMade++];
  };
  for (let left = items.length; left > 1; left--) made.push(combine(take(), take()));
  return take();
}
