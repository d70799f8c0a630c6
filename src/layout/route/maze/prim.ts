import { UNREACHED } from './heap.ts';

/** The points in the order in which Prim's method adds them to a rectilinear spanning tree, starting from the first. */
export function primOrder(xs: readonly number[], ys: readonly number[]): number[] {
  const order: number[] = [];
  const distances: number[] = [];
  for (let point = 0; point < xs.length; point++) {
    order.push(point);
    distances.push(UNREACHED);
  }
  for (let done = 1; done + 1 < order.length; done++) {
    const last = order[done - 1];
    let nearest = done;
    for (let i = done; i < order.length; i++) {
      const point = order[i];
      distances[point] = Math.min(distances[point], Math.abs(xs[point] - xs[last]) + Math.abs(ys[point] - ys[last]));
      if (distances[point] < distances[order[nearest]]) nearest = i;
    }
    const next = order[nearest];
    order[nearest] = order[done];
    order[done] = next;
  }
  return order;
}
