import { minBy, sumBy } from '../../../support/collections.ts';

/** The two things that a designer trades. */
export interface Tradeoff {
  readonly areaUm2: number;
  readonly timeNs: number;
}

/** The points that no other beats in both area and time, smallest first. Of equal points the first stays. */
export function frontOf<T extends Tradeoff>(points: readonly T[]): T[] {
  const front: T[] = [];
  for (const point of points.toSorted((a, b) => a.areaUm2 - b.areaUm2 || a.timeNs - b.timeNs)) {
    if (point.timeNs < (front.at(-1)?.timeNs ?? Infinity)) front.push(point);
  }
  return front;
}

/** The logarithm of the factor by which area and time would both have to shrink to reach the front. Negative beyond it. */
export function depthBehind(front: readonly Tradeoff[], { areaUm2, timeNs }: Tradeoff): number {
  let factor = 0;
  for (const other of front) {
    factor = Math.max(factor, Math.min(ratioOf(areaUm2, other.areaUm2), ratioOf(timeNs, other.timeNs)));
  }
  return Math.log(factor);
}

/** Where a point lies along the front: 0 at the smallest design, 1 at the fastest. */
export function positionOn(front: readonly Tradeoff[], point: Tradeoff): number {
  const [smallest, fastest] = [front[0], front[front.length - 1]];
  const along = ({ areaUm2, timeNs }: Tradeoff): number =>
    Math.log(ratioOf(areaUm2, smallest.areaUm2) * ratioOf(smallest.timeNs, timeNs));
  return front.length > 1 ? along(point) / along(fastest) : 0;
}

/** The index of the point with the least area times time. On logarithmic axes, that is where the curve bends through 45°. */
export function kneeOf(front: readonly Tradeoff[]): number {
  const products = front.map(({ areaUm2, timeNs }) => areaUm2 * timeNs);
  return products.indexOf(products.reduce((a, b) => Math.min(a, b)));
}

/** Up to `count` indexes, rising: the knee, the two ends, and then always the point farthest from all those taken. */
export function spacedOut(front: readonly Tradeoff[], count: number): number[] {
  if (front.length <= count) return [...front.keys()];
  const positions = front.map((point) => positionOn(front, point));
  const taken = [...new Set([kneeOf(front), 0, front.length - 1])].slice(0, count);
  const gapAt = (index: number): number => Math.min(...taken.map((at) => Math.abs(positions[index] - positions[at])));
  while (taken.length < count) taken.push(minBy(front.keys(), (index) => (taken.includes(index) ? 1 : -gapAt(index)))!);
  return taken.sort((a, b) => a - b);
}

/** The room between a front and a point that is worse in both respects, on logarithmic axes. */
export function hypervolumeOf(front: readonly Tradeoff[], worst: Tradeoff): number {
  return sumBy(front.entries(), ([index, point]) =>
    roomBetween(point, {
      areaUm2: Math.min(worst.areaUm2, front[index + 1]?.areaUm2 ?? Infinity),
      timeNs: worst.timeNs,
    }),
  );
}

/** Just beyond the largest design and the slowest. */
export function worstCornerOf(front: readonly Tradeoff[]): Tradeoff {
  return { areaUm2: 1.1 * front[front.length - 1].areaUm2, timeNs: 1.1 * front[0].timeNs };
}

/** The share of its hypervolume that thinning may cost a front, and the points that it leaves at least. */
const THINNING_LOSS = 0.005;
const FEWEST_POINTS = 12;

/** A front without the points that add next to nothing to their neighbours. Its ends stay, and so do the `needed` points. */
export function thinned<T extends Tradeoff>(front: readonly T[], needed: ReadonlySet<T>): T[] {
  const kept = [...front];
  if (kept.length <= FEWEST_POINTS) return kept;
  const gainOf = (index: number): number =>
    index === 0 || index === kept.length - 1 || needed.has(kept[index])
      ? Infinity
      : roomBetween(kept[index], { areaUm2: kept[index + 1].areaUm2, timeNs: kept[index - 1].timeNs });
  let allowance = THINNING_LOSS * hypervolumeOf(front, worstCornerOf(front));
  while (kept.length > FEWEST_POINTS) {
    const least = minBy(kept.keys(), gainOf)!;
    allowance -= gainOf(least);
    if (allowance < 0) break;
    kept.splice(least, 1);
  }
  return kept;
}

function roomBetween(point: Tradeoff, corner: Tradeoff): number {
  const side = (key: keyof Tradeoff): number => Math.max(0, Math.log(ratioOf(corner[key], point[key])));
  return side('areaUm2') * side('timeNs');
}

/** Either may be zero: a design of wires alone has no area, and a module file may price one at nothing. */
export function ratioOf(a: number, b: number): number {
  return (a + 1e-9) / (b + 1e-9);
}
