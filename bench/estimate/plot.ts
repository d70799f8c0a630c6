/** Estimate against layout, for the die and for the period: the values above, and the errors below. */
import { scaleLinear, scaleLog } from 'd3-scale';
import type { Run } from './runs.ts';

const COLOURS = ['#2a6fbb', '#d9711c', '#2b9348', '#8e44ad'];
const [WIDTH, TALL, SHORT, LEFT, GAP] = [340, 300, 150, 64, 56];

type Series = [name: string, runs: Run[]][];
type Scale = { (value: number): number; range(): number[] };

export function plot(series: Series) {
  const panels = [
    column(series, 'Die area, mm²', (figures) => figures.areaUm2 / 1e6, 5),
    column(series, 'Least period, ns', (figures) => figures.minPeriodNs, 8),
  ].map((marks, index) => `<g transform="translate(${LEFT + index * (WIDTH + LEFT + 16)} 60)">${marks}</g>`);
  const legend = series.map(
    ([name], index) =>
      `<circle cx="${LEFT + 4 + 130 * index}" cy="16" r="4" fill="${COLOURS[index]}"/>` +
      `<text x="${LEFT + 14 + 130 * index}" y="20">${name.replace('-2', ', two layers')}</text>`,
  );
  const [width, height] = [2 * (WIDTH + LEFT + 16), 60 + TALL + GAP + SHORT + 44];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="sans-serif" font-size="12">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...legend,
    ...panels,
    '</svg>\n',
  ].join('\n');
}

function column(
  series: Series,
  title: string,
  figure: (figures: Run['estimate'] | Run['layout']) => number,
  limit: number,
) {
  const runs = series.flatMap(([, some]) => some);
  const values = runs.flatMap((run) => [figure(run.estimate), figure(run.layout)]);
  const domain = [Math.min(...values) / 1.2, Math.max(...values) * 1.2];
  const [x, y] = [scaleLog(domain, [0, WIDTH]), scaleLog(domain, [TALL, 0])];
  const errorOf = (run: Run) => 100 * (figure(run.estimate) / figure(run.layout) - 1);
  const most = 1.1 * Math.max(limit, ...runs.map((run) => Math.abs(errorOf(run))));
  const cells = scaleLog([300, 25_000], [0, WIDTH]);
  const error = scaleLinear([-most, most], [SHORT, 0]);
  const dots = (place: (run: Run) => number[]) =>
    series.flatMap(([, some], index) =>
      some.map((run) => {
        const [cx, cy] = place(run).map((value) => value.toFixed(1));
        return `<circle cx="${cx}" cy="${cy}" r="2.6" fill="${COLOURS[index]}" fill-opacity=".7"/>`;
      }),
    );
  const round = x.ticks().filter((tick) => /^[0.]*[13]0*$/.test(String(tick)));
  return [
    `<text y="-10" font-weight="bold">${title}</text>`,
    axes(x, round, 'laid out', y, round, 'estimated'),
    `<path d="M0 ${TALL}L${WIDTH} 0" stroke="#667"/>`,
    ...dots((run) => [x(figure(run.layout)), y(figure(run.estimate))]),
    `<g transform="translate(0 ${TALL + GAP})">`,
    `<rect y="${error(limit).toFixed(1)}" width="${WIDTH}" height="${(error(-limit) - error(limit)).toFixed(1)}" fill="#eef3f8"/>`,
    axes(cells, [500, 1000, 2000, 5000, 10_000, 20_000], 'cells', error, error.ticks(5), 'error, %'),
    ...dots((run) => [cells(run.layout.cells), error(errorOf(run))]),
    '</g>',
  ].join('\n');
}

function axes(x: Scale, xTicks: number[], xLabel: string, y: Scale, yTicks: number[], yLabel: string) {
  const [height] = y.range();
  return [
    ...xTicks.map((tick) => {
      const at = x(tick).toFixed(1);
      return `<path d="M${at} 0v${height}" stroke="#dde"/><text x="${at}" y="${height + 15}" text-anchor="middle">${tick}</text>`;
    }),
    ...yTicks.map((tick) => {
      const at = y(tick).toFixed(1);
      return `<path d="M0 ${at}h${WIDTH}" stroke="#dde"/><text x="-6" y="${at}" dy="4" text-anchor="end">${tick}</text>`;
    }),
    `<rect width="${WIDTH}" height="${height}" fill="none" stroke="#99a"/>`,
    `<text x="${WIDTH / 2}" y="${height + 32}" text-anchor="middle">${xLabel}</text>`,
    `<text transform="translate(-42 ${height / 2}) rotate(-90)" text-anchor="middle">${yLabel}</text>`,
  ].join('\n');
}
