import type { DescribedPoint, Exploration } from '../../flow/explore/result.ts';
import { maxOf } from '../../support/collections.ts';
import { counted } from '../../support/words.ts';
import { assumptionsOf, commandOf, unitsOf } from '../exploration-words.ts';
import { formatArea, formatChange, formatTime } from '../quantities.ts';
import { plotOf } from './front-plot.ts';
import { rightAligned } from './tables.ts';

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
  return rightAligned([['#', 'die area', 'time', 'clock', 'cycles', 'interval', 'units'], ...rows]);
}

function layoutTableOf(points: readonly Labelled[]): string[] {
  const rows = points.map(([label, { areaUm2, timeNs, layout }]) => {
    if (!layout || 'failure' in layout)
      return [label, formatArea(areaUm2), '-', '', formatTime(timeNs), '-', '', layout?.failure ?? ''];
    const area = [formatArea(areaUm2), formatArea(layout.areaUm2), formatChange(layout.areaUm2, areaUm2)];
    const time = [formatTime(timeNs), formatTime(layout.timeNs), formatChange(layout.timeNs, timeNs)];
    return [label, ...area, ...time, layout.folder];
  });
  return rightAligned([['#', 'estimated', 'laid out', '', 'estimated', 'laid out', '', 'folder'], ...rows]);
}
