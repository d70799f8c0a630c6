import type { Exploration } from '../../flow/explore/result.ts';
import { maxOf, range } from '../../support/collections.ts';
import { formatArea, formatTime } from '../quantities.ts';

const PLOT = { columns: 60, rows: 14 };

/** Time against area, both on logarithmic axes that just hold the front and the exact design. */
export function plotOf({ front, knee, reference, dominated }: Exploration): string[] {
  const shown = reference ? [...front, reference] : front;
  if (shown.length < 2) return [];
  const areasUm2 = shown.map(({ areaUm2 }) => areaUm2);
  const timesNs = shown.map(({ timeNs }) => timeNs);
  const area = axisOf(areasUm2, PLOT.columns);
  const time = axisOf(timesNs, PLOT.rows);
  const cells = range(PLOT.rows).map(() => Array<string>(PLOT.columns).fill(' '));
  const marks = { '.': dominated, o: front, E: reference ? [reference] : [], '*': [front[knee]] };
  for (const [mark, points] of Object.entries(marks)) {
    for (const { areaUm2, timeNs } of points) {
      const [row, column] = [time.cellOf(timeNs), area.cellOf(areaUm2)];
      if (cells[row]?.[column]) cells[row][column] = mark;
    }
  }
  const labels = cells.map((_, row) =>
    row === 0 ? formatTime(time.least) : row === PLOT.rows - 1 ? formatTime(time.most) : '',
  );
  const margin = maxOf(labels, ({ length }) => length) + 2;
  const least = formatArea(area.least);
  return [
    ...cells.map((row, index) => `${labels[index].padStart(margin)} |${row.join('')}`.trimEnd()).reverse(),
    `${' '.repeat(margin)} +${'-'.repeat(PLOT.columns)}`,
    `${' '.repeat(margin)}  ${least}${formatArea(area.most).padStart(PLOT.columns - least.length)}`,
    `${' '.repeat(margin)}  o the front   * its knee   . other designs   (logarithmic)`,
  ];
}

function axisOf(
  values: readonly number[],
  cells: number,
): { least: number; most: number; cellOf: (value: number) => number } {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  // A module file may price a design at nothing.
  const scaled = (value: number): number => Math.log(value + most / 1e6) - Math.log(least + most / 1e6);
  return { least, most, cellOf: (value) => Math.round(((cells - 1) * scaled(value)) / (scaled(most) || 1)) };
}
