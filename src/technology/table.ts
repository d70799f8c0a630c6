/** A function of two variables, sampled on a grid. An axis of one point means that its variable has no effect. */
export interface Table {
  /** Both ascending. */
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** The value at (xs[i], ys[j]) is at i * ys.length + j. */
  readonly values: Float64Array;
}

/** Bilinear interpolation; beyond the grid, the outermost cell's plane goes on. */
export function lookUp({ xs, ys, values }: Table, x: number, y: number): number {
  const columns = ys.length;
  let i = 0;
  while (i < xs.length - 2 && x > xs[i + 1]) i++;
  let j = 0;
  while (j < columns - 2 && y > ys[j + 1]) j++;

  const at = i * columns + j;
  const right = columns > 1 ? 1 : 0;
  const alongY = columns > 1 ? (y - ys[j]) / (ys[j + 1] - ys[j]) : 0;
  const low = values[at] + (values[at + right] - values[at]) * alongY;
  if (xs.length === 1) return low;
  const high = values[at + columns] + (values[at + columns + right] - values[at + columns]) * alongY;
  return low + ((high - low) * (x - xs[i])) / (xs[i + 1] - xs[i]);
}
