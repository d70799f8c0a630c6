import { type Centres, type Floor, heightOf, totalOf, widthOf } from '../circuit.ts';
import { PoissonSolver } from './poisson.ts';

/** About one bin to a row is enough before annealing; a small floor gets up to two, at little cost. */
function binRowsFor({ rows }: Floor): number {
  return 2 ** Math.max(2, Math.round(Math.log2(1.2 * Math.max(rows, Math.min(2 * rows, 24)))));
}

/**
 * Cells as electric charges, which repel one another until they cover the floor evenly. Each is a rectangle one row
 * high, thinned out to a bin's size where it is smaller, so that the force on it changes smoothly as it moves.
 */
export class DensityField {
  // Fields that hold fractions start as NaN, so that the engine stores them as doubles throughout.
  readonly binWidth: number = NaN;
  readonly binHeight: number = NaN;
  /** In bins; together they fill the floor exactly. */
  readonly charge: Float64Array;
  private readonly columns: number;
  private readonly rows: number;
  private readonly halfWidth: Float64Array;
  private readonly halfHeight: number = NaN;
  private readonly grid: Float64Array;
  private readonly slopeX: Float64Array;
  private readonly slopeY: Float64Array;
  private readonly solver: PoissonSolver;

  constructor(floor: Floor, widths: Float64Array) {
    this.rows = binRowsFor(floor);
    this.binHeight = heightOf(floor) / this.rows;
    this.columns = Math.max(4, Math.round(widthOf(floor) / this.binHeight));
    this.binWidth = widthOf(floor) / this.columns;
    const bins = this.columns * this.rows;
    [this.grid, this.slopeX, this.slopeY] = [0, 0, 0].map(() => new Float64Array(bins));
    this.solver = new PoissonSolver(this.columns, this.rows, this.binWidth / this.binHeight);
    this.halfHeight = Math.max(1, this.rows / floor.rows) / 2;
    this.charge = new Float64Array(widths.length);
    this.halfWidth = new Float64Array(widths.length);
    this.resize(widths);
  }

  /** What turns a gradient into one that does not depend on the size of the bins. */
  get forceUnit(): number {
    return this.binWidth ** 2 * this.binHeight;
  }

  /** Gives each cell a share of the floor in proportion to its width. */
  resize(widths: Float64Array): void {
    const scale = this.grid.length / totalOf(widths);
    widths.forEach((width, cell) => {
      this.charge[cell] = width * scale;
      this.halfWidth[cell] = Math.min(this.columns, Math.max(1, this.charge[cell] / (2 * this.halfHeight))) / 2;
    });
  }

  /** Moves cells that reach over the floor's edge back inside. */
  confine({ x, y }: Centres): void {
    const { binWidth, binHeight, columns, rows, halfWidth, halfHeight } = this;
    for (let cell = 0; cell < x.length; cell++) {
      x[cell] = Math.max(halfWidth[cell] * binWidth, Math.min((columns - halfWidth[cell]) * binWidth, x[cell]));
      y[cell] = Math.max(halfHeight * binHeight, Math.min((rows - halfHeight) * binHeight, y[cell]));
    }
  }

  /** Writes the gradient of the field's energy, and returns the share of the charge that is in overfull bins. */
  gradient(centres: Centres, gradient: Centres): number {
    const { grid } = this;
    grid.fill(-1);
    this.visitBins(centres, undefined);
    let overflow = 0;
    for (let bin = 0; bin < grid.length; bin++) overflow += Math.max(0, grid[bin]);
    this.solver.solve(grid);
    this.differentiate();
    this.visitBins(centres, gradient);
    return overflow / grid.length;
  }

  /** Spreads each cell's charge over the bins under it or, given a gradient to write, gathers their slopes. */
  private visitBins({ x, y }: Centres, gradient: Centres | undefined): void {
    const { grid, slopeX, slopeY, columns, rows, charge, halfWidth, halfHeight, binWidth, binHeight } = this;
    for (let cell = 0; cell < x.length; cell++) {
      const left = x[cell] / binWidth - halfWidth[cell];
      const right = Math.min(columns, left + 2 * halfWidth[cell]);
      const bottom = y[cell] / binHeight - halfHeight;
      const top = Math.min(rows, bottom + 2 * halfHeight);
      const density = charge[cell] / (4 * halfWidth[cell] * halfHeight);
      let sumX = 0;
      let sumY = 0;
      for (let row = bottom | 0; row < top; row++) {
        const strip = density * ((top < row + 1 ? top : row + 1) - (bottom > row ? bottom : row));
        for (let column = left | 0; column < right; column++) {
          const share = strip * ((right < column + 1 ? right : column + 1) - (left > column ? left : column));
          const bin = row * columns + column;
          if (gradient) {
            sumX += share * slopeX[bin];
            sumY += share * slopeY[bin];
          } else grid[bin] += share;
        }
      }
      if (gradient) {
        gradient.x[cell] = sumX;
        gradient.y[cell] = sumY;
      }
    }
  }

  private differentiate(): void {
    const { grid, slopeX, slopeY, columns, rows } = this;
    const aspect = this.binWidth / this.binHeight;
    for (let row = 0, bin = 0; row < rows; row++) {
      const below = row > 0 ? columns : 0;
      const above = row < rows - 1 ? columns : 0;
      for (let column = 0; column < columns; column++, bin++) {
        slopeX[bin] = grid[column < columns - 1 ? bin + 1 : bin] - grid[column > 0 ? bin - 1 : bin];
        slopeY[bin] = (grid[bin + above] - grid[bin - below]) * aspect;
      }
    }
  }
}
