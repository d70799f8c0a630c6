import { expect, test } from 'vitest';
import { PoissonSolver } from '../../../../src/layout/place/global/poisson.ts';
import { Random } from '../../../../src/support/random.ts';

test("the potential's differences give back the charges", () => {
  const [columns, rows, aspect] = [11, 16, 1.3];
  const random = new Random(1);
  const raw = new Float64Array(columns * rows).map(() => random.fraction());
  const charges = raw.map((charge) => charge - raw.reduce((a, b) => a + b) / raw.length);
  const potential = charges.slice();
  new PoissonSolver(columns, rows, aspect).solve(potential);
  const at = (column: number, row: number) =>
    potential[Math.max(0, Math.min(rows - 1, row)) * columns + Math.max(0, Math.min(columns - 1, column))];
  charges.forEach((charge, bin) => {
    const [x, y] = [bin % columns, Math.floor(bin / columns)];
    const alongX = 2 * at(x, y) - at(x - 1, y) - at(x + 1, y);
    const alongY = 2 * at(x, y) - at(x, y - 1) - at(x, y + 1);
    expect(alongX + aspect ** 2 * alongY).toBeCloseTo(charge, 9);
  });
});
