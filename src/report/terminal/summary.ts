import { counted } from '../../support/words.ts';
import { formatArea, formatChange, formatShare, formatTime } from '../quantities.ts';
import type { Report } from '../report-schema.ts';
import { labelledLines } from './tables.ts';

/** The main facts of a report, each with a label. */
export function headlinesOf(report: Report): [label: string, text: string][] {
  return [...timingRows(report), ...hardwareRows(report), ...figureRows(report)];
}

function timingRows(report: Report): [string, string][] {
  const { clock, schedule } = report;
  const rows: [string, string][] = [];
  const megahertz = Number((1000 / clock.periodNs).toPrecision(3));
  const lengthened = clock.lengthenedFromNs ? `, lengthened from ${formatTime(clock.lengthenedFromNs)}` : '';
  const combinational = schedule && report.interface.clock === null;
  rows.push(
    combinational
      ? ['delay', `${formatTime(clock.periodNs)}, with no clock`]
      : ['clock', `${formatTime(clock.periodNs)} (${megahertz} MHz)${lengthened}`],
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
  return rows;
}

function hardwareRows({ datapath, estimate, gates, layout }: Report): [string, string][] {
  const rows: [string, string][] = [];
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

  if (estimate) {
    const { units, registers, multiplexers, controller } = estimate.partsUm2;
    const parts = Object.entries({ units, registers, multiplexers, controller, wiring: estimate.wiringUm2 });
    const shares = parts
      .filter(([, areaUm2]) => areaUm2 > 0)
      .map(([name, areaUm2]) => `${Math.round((100 * areaUm2) / estimate.areaUm2)}% ${name}`);
    if (shares.length > 0) rows.push(['area split', shares.join(', ')]);
  }
  return rows;
}

/** Each estimate with its band, and beside it the outcome. */
function figureRows({ estimate, gates, layout }: Report): [string, string][] {
  const row = (format: (value: number) => string, expected?: number, reached?: number, band = 0): string => {
    const estimated = `${format(expected ?? 0)}${band > 0 ? ` ±${formatShare(band)}` : ''} estimated`;
    const outcome = `${format(reached ?? 0)} ${layout ? 'laid out' : 'in gates'}`;
    if (!expected || reached === undefined) return expected === undefined ? outcome : estimated;
    return `${estimated}, ${outcome} (${formatChange(reached, expected)})`;
  };
  const outcome = layout ?? gates;
  const rows: [string, string][] = [
    ['die area', row(formatArea, estimate?.areaUm2, layout?.areaUm2, estimate?.band.area)],
    ['cell area', row(formatArea, estimate?.cellAreaUm2, outcome?.cellAreaUm2)],
    ['least period', row(formatTime, estimate?.minPeriodNs, outcome?.minPeriodNs, estimate?.band.period)],
  ];
  if (estimate && !estimate.calibrated && estimate.band.area > 0) {
    rows.push(['estimate', "uncalibrated, from the library's physical data; see `hlsc calibrate`"]);
  }
  return rows;
}

const MOST_PATH_POINTS = 6;

/** The critical path on one line: of the layout if there is one, and with its middle left out if it is long. */
function pathRow({ estimate, layout }: Report): [string, string][] {
  const points = ((layout ?? estimate)?.criticalPath ?? []).filter(
    ({ name }, index, all) => name !== all[index - 1]?.name,
  );
  const names = points.map(({ name, line }) => (line === null ? name : `${name} (line ${line})`));
  if (names.length > MOST_PATH_POINTS) names.splice(MOST_PATH_POINTS - 3, names.length - MOST_PATH_POINTS + 1, '…');
  return names.length > 1 ? [['critical path', names.join(' → ')]] : [];
}

/** The closing summary of a run. */
export function summaryOf(report: Report, more: readonly [string, string][] = []): string {
  const rows = [...headlinesOf(report), ...pathRow(report), ...more];
  return `${report.top} on ${report.library}, ${report.interface.timing} timing\n${labelledLines(rows)}`;
}
