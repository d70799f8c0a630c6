/**
 * Solves Poisson's equation on a grid with insulating walls: a fast cosine transform up the columns, which leaves one
 * tridiagonal system along each row. Grids are stored row by row, and the number of rows is a power of two.
 */
export class PoissonSolver {
  private readonly scratch: Float64Array;
  /** The reciprocal pivots of each row's system. */
  private readonly pivots: Float64Array;

  /** `binAspect` is a bin's width over its height. Lengths are in bin widths. */
  constructor(
    private readonly columns: number,
    private readonly rows: number,
    binAspect: number,
  ) {
    this.scratch = new Float64Array(columns * rows);
    this.pivots = new Float64Array(columns * rows);
    for (let row = 0; row < rows; row++) {
      const eigenvalue = (2 * binAspect * Math.sin((Math.PI * row) / (2 * rows))) ** 2;
      for (let column = 0, pivot = 0; column < columns; column++) {
        const neighbours = Number(column > 0) + Number(column < columns - 1);
        // The potential has no absolute level, so the last unknown of the constant mode is pinned at zero.
        pivot = row === 0 && column === columns - 1 ? 0 : 1 / (neighbours + eigenvalue - pivot);
        this.pivots[row * columns + column] = pivot;
      }
    }
  }

  /** Replaces charges that add up to zero with their potential. */
  solve(grid: Float64Array): void {
    const { columns, rows, pivots } = this;
    this.transform(grid, this.scratch, 0, rows);
    for (let row = 0; row < rows; row++) {
      const [first, last] = [row * columns, (row + 1) * columns - 1];
      const scale = (row === 0 ? 1 : 2) / rows;
      for (let at = first, carried = 0; at <= last; at++) {
        carried = (grid[at] * scale + carried) * pivots[at];
        grid[at] = carried;
      }
      for (let at = last - 1; at >= first; at--) grid[at] += pivots[at] * grid[at + 1];
    }
    this.transformBack(grid, this.scratch, 0, rows);
  }

  /** Lee's recursion for the DCT-II of `count` rows, on all columns at once. */
  private transform(data: Float64Array, spare: Float64Array, start: number, count: number): void {
    if (count === 1) return;
    const { columns } = this;
    const half = count >> 1;
    const middle = start + half * columns;
    for (let row = 0; row < half; row++) {
      const secant = 0.5 / Math.cos(((row + 0.5) * Math.PI) / count);
      const near = start + row * columns;
      const far = start + (count - 1 - row) * columns;
      for (let column = 0; column < columns; column++) {
        spare[near + column] = data[near + column] + data[far + column];
        spare[middle + row * columns + column] = (data[near + column] - data[far + column]) * secant;
      }
    }
    this.transform(spare, data, start, half);
    this.transform(spare, data, middle, half);
    for (let row = 0; row < half; row++) {
      const even = start + 2 * row * columns;
      const odd = middle + row * columns;
      for (let column = 0; column < columns; column++) {
        data[even + column] = spare[start + row * columns + column];
        data[even + columns + column] = spare[odd + column] + (row < half - 1 ? spare[odd + columns + column] : 0);
      }
    }
  }

  /** The transpose of `transform`: a DCT-III. */
  private transformBack(data: Float64Array, spare: Float64Array, start: number, count: number): void {
    if (count === 1) return;
    const { columns } = this;
    const half = count >> 1;
    const middle = start + half * columns;
    for (let row = 0; row < half; row++) {
      const even = start + 2 * row * columns;
      const odd = middle + row * columns;
      for (let column = 0; column < columns; column++) {
        spare[start + row * columns + column] = data[even + column];
        spare[odd + column] = data[even + columns + column] + (row > 0 ? data[even - columns + column] : 0);
      }
    }
    this.transformBack(spare, data, start, half);
    this.transformBack(spare, data, middle, half);
    for (let row = 0; row < half; row++) {
      const secant = 0.5 / Math.cos(((row + 0.5) * Math.PI) / count);
      const near = start + row * columns;
      const far = start + (count - 1 - row) * columns;
      for (let column = 0; column < columns; column++) {
        const difference = spare[middle + row * columns + column] * secant;
        data[near + column] = spare[near + column] + difference;
        data[far + column] = spare[near + column] - difference;
      }
    }
  }
}
