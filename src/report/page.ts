import { groupBy, maxOf } from '../support/collections.ts';
import { escapeMarkup } from '../support/markup.ts';
import type { Report, ReportedOperation, ReportedPoint } from './report.ts';
import { formatArea, formatTime, headlinesOf } from './summary.ts';

const STYLE = `
:root { color-scheme: light dark; --bar: light-dark(#cfe0f5, #2b4a70); --rule: light-dark(#d5d9de, #3a4048); }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
h2 { font-size: 1.1rem; margin: 2rem 0 0.5rem; }
table { border-collapse: collapse; }
th, td { padding: 0.15rem 1.2rem 0.15rem 0; border-bottom: 1px solid var(--rule); text-align: left; }
meter { width: 16rem; }
.chart { overflow-x: auto; }
.chart text { font: 12px system-ui, sans-serif; fill: currentColor; }
.chart rect { fill: var(--bar); }
.chart line { stroke: var(--rule); }
img { width: 100%; }`;

/** report.html: the report's figures and its schedule. It runs no script, and loads only the layout's picture beside it. */
export function writePage(report: Report): string {
  const { top, schedule, estimate, layout } = report;
  const sections = [table(headlinesOf(report).map(([label, text]) => [label, text].map(escapeMarkup)))];
  if (estimate) {
    const rows = Object.entries(estimate.partsUm2).map(([name, areaUm2]) => [
      name,
      formatArea(areaUm2),
      `<meter value="${areaUm2}" max="${estimate.cellAreaUm2}"></meter>`,
    ]);
    sections.push('<h2>Estimated cell area</h2>', table(rows));
  }
  if (schedule && schedule.operations.length > 0)
    sections.push('<h2>Schedule</h2>', scheduleChart(schedule.operations));
  sections.push(
    `<h2>${layout ? 'Critical path' : 'Estimated critical path'}</h2>`,
    pathTable((layout ?? estimate)?.criticalPath ?? []),
  );
  if (layout)
    sections.push('<h2>Layout</h2>', `<img src="${encodeURIComponent(top)}.svg" alt="The placed and routed block">`);
  const title = escapeMarkup(`${top} on ${report.library}`);
  const head = [
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width">',
    `<title>${title}</title>`,
    `<style>${STYLE}\n</style>`,
  ];
  return ['<!doctype html>', '<html lang="en">', ...head, `<h1>${title}</h1>`, ...sections, '</html>\n'].join('\n');
}

/** The cells are markup. */
function table(rows: readonly (readonly string[])[]): string {
  const lines = rows.map(
    ([label, ...cells]) => `<tr><th scope="row">${label}</th>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`,
  );
  return `<table>\n${lines.join('\n')}\n</table>`;
}

function pathTable(path: readonly ReportedPoint[]): string {
  return table(
    path.map(({ name, arrivalNs, line }) => [
      escapeMarkup(name),
      formatTime(arrivalNs),
      line === null ? '' : `line ${line}`,
    ]),
  );
}

const [LABEL, COLUMN, ROW] = [80, 56, 24];

/** Units down, steps across. */
function scheduleChart(operations: readonly ReportedOperation[]): string {
  const units = [...groupBy(operations, ({ unit }) => unit)].sort(([a], [b]) =>
    a.localeCompare(b, 'en', { numeric: true }),
  );
  const steps = maxOf(operations, ({ step, cycles }) => step + cycles);
  const [width, height] = [LABEL + COLUMN * steps + 1, ROW * (units.length + 1)];
  const marks: string[] = [];
  for (let step = 0; step <= steps; step++) {
    const x = LABEL + COLUMN * step;
    marks.push(
      `<line x1="${x}" x2="${x}" y2="${height}"/>`,
      step < steps ? `<text x="${x + 5}" y="16">${step}</text>` : '',
    );
  }
  units.forEach(([unit, jobs], row) => {
    const y = ROW * (row + 1);
    marks.push(`<text y="${y + 16}">${escapeMarkup(unit)}</text>`);
    for (const { id, kind, step, cycles, line } of jobs) {
      const x = LABEL + COLUMN * step;
      const tip = escapeMarkup(`${kind} ${id}${line === null ? '' : `, line ${line}`}`);
      const bar = `<rect x="${x + 2}" y="${y + 2}" width="${COLUMN * cycles - 4}" height="${ROW - 4}" rx="3"/>`;
      marks.push(`<g><title>${tip}</title>${bar}<text x="${x + 7}" y="${y + 16}">${escapeMarkup(kind)}</text></g>`);
    }
  });
  const opening = `<svg width="${width}" height="${height}" role="img" aria-label="Units by steps">`;
  return `<div class="chart">${opening}\n${marks.join('\n')}\n</svg></div>`;
}
