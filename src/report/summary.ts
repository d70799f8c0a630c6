import { counted, grouped } from '../support/words.ts';
import type { Report } from './report-schema.ts';

export function formatArea(areaUm2: number): string {
  return `${grouped(areaUm2, areaUm2 < 100 ? 2 : 0)} µm²`;
}

export function formatTime(timeNs: number): string {
  return `${Number(timeNs.toPrecision(4))} ns`;
}

/** The main facts of a report, each with a label. */
export function headlinesOf(report: Report): [label: string, text: string][] {
  const { clock, schedule, datapath, estimate, gates, layout } = report;
  const rows: [string, string][] = [];
  const megahertz = Number((1000 / clock.periodNs).toPrecision(3));
  const combinational = schedule && report.interface.clock === null;
  rows.push(
    combinational
      ? ['delay', `${formatTime(clock.periodNs)}, with no clock`]
      : ['clock', `${formatTime(clock.periodNs)} (${megahertz} MHz)`],
  );
  if (schedule && report.interface.timing === 'free') {
    const { cycles, intervalCycles, latencyCycles, provedOptimal } = schedule;
    rows.push([
      'schedule',
      `${counted(cycles, 'cycle')}${provedOptimal ? ', proved the fewest with these units' : ''}`,
    ]);
    const interval = `every ${counted(intervalCycles, 'cycle')} (${formatTime(intervalCycles * clock.periodNs)})`;
    rows.push(['transaction', `${interval}, latency ${counted(latencyCycles, 'cycle')}`]);
  }
  if (datapath) {
    const units = Object.entries(datapath.units).map(([name, count]) => `${count} ${name}`);
    const storage = `${counted(datapath.registerBits, 'register bit')}, ${counted(datapath.muxInputBits, 'multiplexer input bit')}`;
    rows.push(['datapath', `${units.join(', ') || 'no units'}; ${storage}`]);
  }
  if (layout)
    rows.push([
      'layout',
      `${counted(layout.cells, 'cell')}, ${Number((layout.wireLengthUm / 1000).toPrecision(3))} mm of wire`,
    ]);
  else if (gates) rows.push(['gates', counted(gates.cells, 'cell')]);

  const outcome = layout ?? gates;
  const beside = (
    format: (value: number) => string,
    expected: number | undefined,
    reached: number | undefined,
  ): string => {
    const stage = layout ? 'laid out' : 'in gates';
    if (expected === undefined) return `${format(reached!)} ${stage}`;
    return `${format(expected)} estimated${reached === undefined ? '' : `, ${format(reached)} ${stage}`}`;
  };
  rows.push(['die area', beside(formatArea, estimate?.areaUm2, layout?.areaUm2)]);
  rows.push(['cell area', beside(formatArea, estimate?.cellAreaUm2, outcome?.cellAreaUm2)]);
  rows.push(['least period', beside(formatTime, estimate?.minPeriodNs, outcome?.minPeriodNs)]);
  return rows;
}

/** The closing summary of a run. */
export function summaryOf(report: Report, more: readonly [string, string][] = []): string {
  const rows = [...headlinesOf(report), ...more].map(([label, text]) => `  ${label.padEnd(14)}${text}\n`);
  return `${report.top} on ${report.library}, ${report.interface.timing} timing\n${rows.join('')}`;
}
