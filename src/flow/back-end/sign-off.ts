/** What the gates and the layout have in common as results: the period that is reported, and its files and warnings. */
import { checkNetlist } from '../../gates/check.ts';
import type { Multicycle, Netlist } from '../../gates/netlist.ts';
import { writeNetlist } from '../../gates/verilog/write.ts';
import { sumBy } from '../../support/collections.ts';
import { fail, rejectFaults, type Diagnostic } from '../../support/diagnostic.ts';
import { counted } from '../../support/words.ts';
import { cellOf, type Library } from '../../technology/library.ts';
import type { TimingReport } from '../../timing/analyze.ts';
import type { CriticalPath } from '../../timing/critical-path.ts';
import type { TimedDesign } from '../../timing/design.ts';
import { writeSdc } from '../../timing/formats/sdc.ts';
import { checkSameLogic } from '../../timing/optimize/check.ts';
import { RETRY_MARGIN } from '../limits.ts';
import { GUARD_BAND, type ClockGoal } from './clock-goal.ts';

export interface SignedOff {
  readonly netlist: Netlist;
  readonly multicycle: readonly Multicycle[];
  /** Absent from a design without flip-flops. */
  readonly clockPort?: string;
  /** The period in the SDC, which is met. */
  readonly periodNs: number;
  readonly minPeriodNs: number;
  readonly cellAreaUm2: number;
  readonly criticalPath?: CriticalPath;
  readonly warnings: readonly Diagnostic[];
  readonly files: ReadonlyMap<string, string | Uint8Array>;
}

/** The goal's period if that is met, or else the first round figure that is. */
function periodMetNs({ minPeriodNs }: TimingReport, { periodNs = 0 }: ClockGoal): number {
  const safeNs = minPeriodNs * GUARD_BAND;
  if (periodNs > 0 && periodNs < Infinity && safeNs <= periodNs) return periodNs;
  const steps = safeNs < 1 ? 1000 : 100;
  return Math.max(1, Math.ceil(safeNs * steps)) / steps;
}

export function cellAreaOf(netlist: Netlist, library: Library): number {
  return sumBy(netlist.instances, (instance) => cellOf(library, instance.cell).areaUm2);
}

/** Checks a final design against the netlist that it was made from, and against its clock. */
export function signOff(
  original: Netlist,
  design: TimedDesign,
  timing: TimingReport,
  library: Library,
  goal: ClockGoal,
): SignedOff {
  const { netlist, multicycle } = design;
  const { minPeriodNs, criticalPath, holdSlackNs, overloadedNets } = timing;
  rejectFaults('buffered netlist', [
    ...checkNetlist(netlist, library),
    ...checkSameLogic(original, netlist, library),
    ...(holdSlackNs < 0 ? [`a hold check fails by ${-holdSlackNs} ns`] : []),
  ]);
  const periodNs = periodMetNs(timing, goal);
  if (goal.fixedClock && periodNs !== goal.periodNs) rejectClock(netlist.name, goal, periodNs, criticalPath);

  const warnings: Diagnostic[] = [];
  if (overloadedNets.length > 0) {
    const nets = `${counted(overloadedNets.length, 'net')}, such as \`${overloadedNets[0]}\``;
    warnings.push({ severity: 'warning', message: `a load or slew limit of ${library.name} is exceeded on ${nets}` });
  }
  const files = new Map([
    [`${netlist.name}.gates.v`, writeNetlist(netlist)],
    [`${netlist.name}.sdc`, writeSdc(design, library, timing.ports, periodNs)],
  ]);
  return {
    netlist,
    multicycle,
    clockPort: timing.ports.clock?.port,
    periodNs,
    minPeriodNs,
    cellAreaUm2: cellAreaOf(netlist, library),
    criticalPath,
    warnings,
    files,
  };
}

function rejectClock(top: string, { periodNs }: ClockGoal, reachedNs: number, path: CriticalPath | undefined): never {
  const modules = [...new Set(path?.steps.map((step) => step.module))].filter((module) => module !== top).join(', ');
  const where = path ? `, on the path from ${path.from} to ${path.to}${modules && ` through ${modules}`}` : '';
  fail('constraint', `the clock period of ${periodNs} ns cannot be met: ${reachedNs} ns was reached${where}`, {
    span: path?.steps.findLast((step) => step.span)?.span,
    help: `use --clock ${Math.ceil(100 * RETRY_MARGIN * reachedNs) / 100} or more, or leave the clock to hlsc`,
  });
}
