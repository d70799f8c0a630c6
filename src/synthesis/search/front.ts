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
    factor = Math.max(factor, Math.min(ratio(areaUm2, other.areaUm2), ratio(timeNs, other.timeNs)));
  }
  return Math.log(factor);
}

/** Where a point lies along the front: 0 at the smallest design, 1 at the fastest. */
export function positionOn(front: readonly Tradeoff[], point: Tradeoff): number {
  const [smallest, fastest] = [front[0], front[front.length - 1]];
  const along = ({ areaUm2, timeNs }: Tradeoff): number =>
    Math.log(ratio(areaUm2, smallest.areaUm2) * ratio(smallest.timeNs, timeNs));
  return front.length > 1 ? along(point) / along(fastest) : 0;
}

/** The index of the point with the least area times time. On logarithmic axes, that is where the curve bends through 45°. */
export function kneeOf(front: readonly Tradeoff[]): number {
  const products = front.map(({ areaUm2, timeNs }) => areaUm2 * timeNs);
  return products.indexOf(products.reduce((a, b) => Math.min(a, b)));
}

/** Up to `count` indexes, rising: the knee first, and then always the point farthest from all those taken. */
export function spacedOut(front: readonly Tradeoff[], count: number): number[] {
  const positions = front.map((point) => positionOn(front, point));
  const gaps = positions.map(() => Infinity);
  const taken: number[] = [];
  for (let next = front.length > 0 ? kneeOf(front) : 0; taken.length < Math.min(count, front.length);) {
    taken.push(next);
    for (const index of gaps.keys()) gaps[index] = Math.min(gaps[index], Math.abs(positions[index] - positions[next]));
    gaps[next] = -1;
    next = gaps.indexOf(gaps.reduce((a, b) => Math.max(a, b)));
  }
  return taken.sort((a, b) => a - b);
}

/** A module file may price a design at nothing. */
function ratio(a: number, b: number): number {
  return (a + 1e-9) / (b + 1e-9);
}
