import type { AreaParts } from '../estimate/estimate.ts';
import type { Build } from '../flow/build.ts';
import type { LayoutFigures } from '../flow/chip.ts';
import type { Gates } from '../flow/gates.ts';
import type { Synthesis } from '../flow/synthesis.ts';

import { portName } from '../rtl/names.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { sumBy } from '../support/collections.ts';
import { positionOf, type Span } from '../support/source.ts';

/** report.json. A netlist has no schedule, datapath or estimate, and only a layout has `layout`. */
export interface Report {
  readonly format: 1;
  readonly top: string;
  readonly library: string;
  readonly interface: ReportedInterface;
  readonly clock: {
    readonly periodNs: number;
    readonly candidates: readonly { readonly periodNs: number; readonly cost: number }[];
  };
  readonly schedule?: {
    readonly cycles: number;
    readonly latencyCycles: number;
    readonly intervalCycles: number;
    readonly provedOptimal: boolean;
    readonly operations: readonly ReportedOperation[];
  };
  readonly datapath?: {
    readonly units: Readonly<Record<string, number>>;
    readonly registerBits: number;
    readonly muxInputBits: number;
  };
  readonly estimate?: {
    readonly areaUm2: number;
    readonly cellAreaUm2: number;
    readonly minPeriodNs: number;
    readonly partsUm2: AreaParts;
    readonly criticalPath: readonly ReportedPoint[];
  };
  readonly gates?: { readonly cellAreaUm2: number; readonly minPeriodNs: number; readonly cells: number };
  readonly layout?: LayoutFigures & { readonly criticalPath: readonly ReportedPoint[] };
}

interface ReportedInterface {
  readonly timing: 'free' | 'exact';
  readonly clock: string | null;
  readonly reset: string | null;
  readonly resetActive: 0 | 1 | null;
  readonly start: string | null;
  readonly ready: string | null;
  readonly done: string | null;
  readonly ports: readonly {
    readonly name: string;
    readonly direction: 'in' | 'out';
    readonly bits: number;
    readonly signed: boolean;
  }[];
}

export interface ReportedOperation {
  readonly id: string;
  readonly kind: string;
  readonly step: number;
  readonly cycles: number;
  readonly unit: string;
  readonly line: number | null;
}

export interface ReportedPoint {
  readonly name: string;
  readonly arrivalNs: number;
  readonly line: number | null;
}

export function reportOf({ top, library, periodNs, synthesis, gates, chip }: Build): Report {
  const report: Report = {
    format: 1,
    top,
    library: library.name,
    interface: synthesis ? interfaceOf(synthesis.rtl) : netlistInterface(gates!),
    clock: { periodNs, candidates: synthesis?.clockCandidates ?? [] },
    ...(synthesis && synthesisSections(synthesis)),
    gates:
      gates && !chip
        ? { cellAreaUm2: gates.cellAreaUm2, minPeriodNs: gates.minPeriodNs, cells: gates.netlist.instances.length }
        : undefined,
    layout: chip && {
      ...chip.figures,
      criticalPath: (chip.criticalPath?.steps ?? [])
        .filter(
          (step, index, steps) =>
            step.module !== steps[index + 1]?.module || lineOf(step.span) !== lineOf(steps[index + 1].span),
        )
        .map(({ module, arrivalNs, span }) => ({ name: module, arrivalNs, line: lineOf(span) })),
    },
  };
  return JSON.parse(
    JSON.stringify(report, (_, value: unknown) => (typeof value === 'number' ? tidy(value) : value)),
  ) as Report;
}

export function writeReport(report: Report): string {
  return `${JSON.stringify(report, undefined, 2)}\n`;
}

/** Without the noise of floating-point sums. */
function tidy(value: number): number {
  return Number(value.toFixed(6));
}

function lineOf(span: Span | undefined): number | null {
  return span ? positionOf(span).line : null;
}

function interfaceOf({ source, clock, reset, handshake }: Rtl): ReportedInterface {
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

function netlistInterface({ netlist: { ports }, clockPort }: Gates): ReportedInterface {
  const roles = { clock: clockPort ?? null, reset: null, resetActive: null, start: null, ready: null, done: null };
  return {
    timing: 'exact',
    ...roles,
    ports: ports.map(({ name, direction, nets }) => ({ name, direction, bits: nets.length, signed: false })),
  };
}

function synthesisSections(synthesis: Synthesis): Pick<Report, 'schedule' | 'datapath' | 'estimate'> {
  const { rtl, cycles, latencyCycles, intervalCycles, optimal, muxInputBits } = synthesis;
  const { areaUm2, cellAreaUm2, minPeriodNs, parts, criticalPath } = synthesis.estimate;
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
      criticalPath: criticalPath.map(({ name, arrivalNs, span }) => ({ name, arrivalNs, line: lineOf(span) })),
    },
  };
}
