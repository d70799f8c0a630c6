/** An exploration in words and characters. */
import type { DescribedPoint, Exploration, ExploredPoint } from '../flow/explore/result.ts';
import { maxOf, range } from '../support/collections.ts';
import { counted } from '../support/words.ts';
import { formatArea, formatTime } from './summary.ts';

/** The command line that builds a point, quoted for a POSIX shell. */
export function commandOf({ sources }: Pick<Exploration, 'sources'>, { args }: Pick<ExploredPoint, 'args'>): string {
  const paths = sources.map((path) => (path.startsWith('-') ? `./${path}` : path));
  const quoted = (word: string): string =>
    /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ['hlsc', ...paths, ...args].map(quoted).join(' ');
}

/** What the times rest on, as sentences. */
export function assumptionsOf({ assumptions: { loops, vectors }, sources, front, reference }: Exploration): string[] {
  const placeOf = ({ file, line }: (typeof loops)[number]): string =>
    `The loop at line ${line}${sources.length > 1 ? ` of ${file}` : ''}`;
  const sentences = loops.map((loop) =>
    vectors
      ? `${placeOf(loop)} makes ${counted(loop.trips, 'trip')} on average.`
      : `${placeOf(loop)} depends on data, and is taken once; --vectors FILE.csv measures it.`,
  );
  if (vectors)
    sentences.unshift(`Times are means over ${counted(vectors.transactions, 'transaction')} of ${vectors.file}.`);
  if (front.some(({ args }) => args.includes('--pipeline')))
    sentences.push("A pipeline's time is that between two transactions, not its latency.");
  if (reference) sentences.push('The source is folded: a transaction is one of its clock cycles.');
  return sentences;
}

export function unitsOf({ units }: DescribedPoint): string {
  return Object.entries(units)
    .sort()
    .map(([name, count]) => `${count} ${name}`)
    .join(', ');
}

/** What `hlsc explore` prints: the front as a table and as a plot, and the command that builds each point. */
export function explorationSummaryOf(exploration: Exploration, files: string): string {
  const { top, library, timing, evaluated, front, knee, reference } = exploration;
  const labelled = front.map((point, index): Labelled => [`${index === knee ? '* ' : ''}${index + 1}`, point]);
  if (reference) labelled.push(['E', reference]);
  const width = maxOf(labelled, ([label]) => label.length);
  const laidOut = labelled.filter(([, { layout }]) => layout);
  const sections = [
    [`${top} on ${library}, ${timing} timing: ${counted(evaluated, 'design')} estimated, ${front.length} on the front`],
    [
      ...tableOf(labelled),
      `  * the knee: the least area x time${reference ? '.  E: the source under exact timing' : ''}`,
    ],
    labelled.map(([label, point]) => `  ${label.padStart(width)}  ${commandOf(exploration, point)}`),
    plotOf(exploration),
    laidOut.length > 0 ? layoutTableOf(laidOut) : [],
    assumptionsOf(exploration).map((sentence) => `  ${sentence}`),
    [`  knee   ${commandOf(exploration, front[knee])}`, `  files  ${files}`],
  ];
  const text = sections.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
  // Control characters in a name must not reach the terminal as commands.
  return `${text.replace(/[^\P{Cc}\n]/gu, '?')}\n`;
}

type Labelled = [label: string, point: DescribedPoint];

function tableOf(points: readonly Labelled[]): string[] {
  const rows = points.map(([label, point]) => [
    label,
    formatArea(point.areaUm2),
    formatTime(point.timeNs),
    formatTime(point.periodNs),
    String(point.cycles),
    String(Number(point.intervalCycles.toFixed(1))),
    `${unitsOf(point) || 'none'}${point.args.includes('--pipeline') ? '; pipelined' : ''}`,
  ]);
  return aligned([['#', 'die area', 'time', 'clock', 'cycles', 'interval', 'units'], ...rows]);
}

function layoutTableOf(points: readonly Labelled[]): string[] {
  const change = (reached: number, expected: number): string =>
    `${reached < expected ? '' : '+'}${(100 * (reached / expected - 1)).toFixed(1)}%`;
  const rows = points.map(([label, { areaUm2, timeNs, layout }]) => {
    if (!layout || 'failure' in layout)
      return [label, formatArea(areaUm2), '-', '', formatTime(timeNs), '-', '', layout?.failure ?? ''];
    const area = [formatArea(areaUm2), formatArea(layout.areaUm2), change(layout.areaUm2, areaUm2)];
    return [
      label,
      ...area,
      formatTime(timeNs),
      formatTime(layout.timeNs),
      change(layout.timeNs, timeNs),
      layout.folder,
    ];
  });
  return aligned([['#', 'estimated', 'laid out', '', 'estimated', 'laid out', '', 'folder'], ...rows]);
}

/** Every column to the right, but for the last. */
function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => maxOf(rows, (row) => row[column].length));
  return rows.map(
    (row) =>
      `  ${row.map((cell, column) => (column < row.length - 1 ? cell.padStart(widths[column]) : cell)).join('  ')}`,
  );
}

const PLOT = { columns: 60, rows: 14 };

/** Time against area, both on logarithmic axes that just hold the front and the exact design. */
function plotOf({ front, knee, reference, dominated }: Exploration): string[] {
  const shown = reference ? [...front, reference] : front;
  if (shown.length < 2) return [];
  const area = axisOf(
    shown.map(({ areaUm2 }) => areaUm2),
    PLOT.columns,
  );
  const time = axisOf(
    shown.map(({ timeNs }) => timeNs),
    PLOT.rows,
  );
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
