import { partsOfNetlist } from '../estimate/parts.ts';
import type { Chip } from '../flow/back-end/chip.ts';
import type { Gates } from '../flow/back-end/gates.ts';
import type { Build } from '../flow/build.ts';
import type { Synthesis } from '../flow/high-level/synthesis.ts';
import { portName } from '../rtl/names.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { sumBy } from '../support/collections.ts';
import { tidy } from '../support/rounding.ts';
import { positionOf, type Span } from '../support/source.ts';
import type { Report } from './report-schema.ts';

export function reportOf({ top, library, periodNs, synthesis, gates, chip }: Build): Report {
  const report: Report = {
    format: 1,
    top,
    library: library.name,
    interface: synthesis ? interfaceOf(synthesis.rtl) : netlistInterface(gates!),
    clock: {
      periodNs,
      lengthenedFromNs: synthesis && synthesis.periodNs < periodNs ? synthesis.periodNs : undefined,
      candidates: [...(synthesis?.clockCandidates ?? [])],
    },
    ...(synthesis && synthesisSections(synthesis)),
    gates:
      gates && !chip
        ? { cellAreaUm2: gates.cellAreaUm2, minPeriodNs: gates.minPeriodNs, cells: gates.netlist.instances.length }
        : undefined,
    layout: chip && {
      ...chip.figures,
      partsUm2: synthesis && partsOfNetlist(chip.netlist, synthesis.rtl, library),
      wiringUm2: chip.figures.areaUm2 - chip.figures.cellAreaUm2,
      criticalPath: laidOutPath(chip),
    },
  };
  return JSON.parse(
    JSON.stringify(report, (_, value: unknown) => (typeof value === 'number' ? tidy(value) : value)),
  ) as Report;
}

export function writeReport(report: Report): string {
  return `${JSON.stringify(report, undefined, 2)}\n`;
}

/** The last cell of each module and source line on the critical path. */
function laidOutPath({ criticalPath }: Chip): NonNullable<Report['layout']>['criticalPath'] {
  if (!criticalPath) return [];
  const { from, inputNs, steps } = criticalPath;
  const points = steps.map(({ module, arrivalNs, span }) => ({ name: module, arrivalNs, line: lineOf(span) }));
  if (inputNs !== undefined) points.unshift({ name: from, arrivalNs: inputNs, line: null });
  return points.filter(({ name, line }, index) => name !== points[index + 1]?.name || line !== points[index + 1].line);
}

function lineOf(span: Span | undefined): number | null {
  return span ? positionOf(span).line : null;
}

function interfaceOf({ source, clock, reset, handshake }: Rtl): Report['interface'] {
  const nameOf = (name: string | undefined): string | null => (name === undefined ? null : portName({ name }));
  return {
    timing: source.timing,
    clock: nameOf(clock?.port),
    reset: nameOf(reset?.port),
    resetActive: reset?.active ?? null,
    start: nameOf(handshake?.start),
    ready: nameOf(handshake?.ready),
    done: nameOf(handshake?.done),
    ports: source.ports.map((port) => ({
      name: portName(port),
      direction: port.direction,
      bits: port.type.bits,
      signed: port.signed,
    })),
  };
}

function netlistInterface({ netlist: { ports }, clockPort }: Gates): Report['interface'] {
  const roles = { clock: clockPort ?? null, reset: null, resetActive: null, start: null, ready: null, done: null };
  return {
    timing: 'exact',
    ...roles,
    ports: ports.map(({ name, direction, nets }) => ({ name, direction, bits: nets.length, signed: false })),
  };
}

function synthesisSections(synthesis: Synthesis): Pick<Report, 'schedule' | 'datapath' | 'estimate'> {
  const { rtl, cycles, latencyCycles, intervalCycles, optimal, muxInputBits } = synthesis;
  const { areaUm2, cellAreaUm2, minPeriodNs, parts, criticalPath, calibrated, band } = synthesis.estimate;
  const operations = synthesis.operations.map(({ span, ...operation }) => ({ ...operation, line: lineOf(span) }));
  const registerBits = sumBy(rtl.registers, ({ role, variable }) => (role === 'datapath' ? variable.width : 0));
  return {
    schedule: { cycles, latencyCycles, intervalCycles, provedOptimal: optimal, operations },
    datapath: { units: Object.fromEntries(synthesis.unitCounts), registerBits, muxInputBits },
    estimate: {
      areaUm2,
      cellAreaUm2,
      minPeriodNs,
      partsUm2: parts,
      wiringUm2: areaUm2 - cellAreaUm2,
      calibrated,
      band,
      criticalPath: criticalPath.map(({ name, arrivalNs, span }) => ({ name, arrivalNs, line: lineOf(span) })),
    },
  };
}
