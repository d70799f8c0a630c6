/** Takes one design, or a netlist, as far as its target: RTL, gates or a layout. */
import { readVerilog } from '../gates/verilog/read.ts';
import { moduleName } from '../rtl/names.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { writeVerilog } from '../rtl/verilog.ts';
import { encodeVhdl, writeVhdl } from '../rtl/vhdl.ts';
import { fail, type Diagnostic } from '../support/diagnostic.ts';
import type { SourceFile } from '../support/source.ts';
import type { Library } from '../technology/library.ts';
import { writeRtlSdc } from '../timing/formats/sdc.ts';
import type { ClockGoal } from './back-end/clock-goal.ts';
import { buildGates, type Logic } from './back-end/gates.ts';
import { buildReachable } from './back-end/reachable.ts';
import type { Build, BuildOptions } from './build.ts';
import type { Synthesis } from './high-level/synthesis.ts';

export function withoutFiles(synthesis: Synthesis, library: Library): Build & { synthesis: Synthesis } {
  const { rtl, periodNs, diagnostics } = synthesis;
  return { top: moduleName(rtl), library, periodNs, synthesis, diagnostics, files: new Map() };
}

/** Writes the RTL, and takes it on to the target. */
export function buildSynthesis(
  synthesis: Synthesis,
  library: Library,
  options: BuildOptions,
): Build & { synthesis: Synthesis } {
  const { target = 'rtl' } = options;
  const { rtl, periodNs } = synthesis;
  const top = moduleName(rtl);
  const files = new Map<string, string | Uint8Array>([
    [`${top}.v`, writeVerilog(rtl)],
    [`${top}_rtl.vhd`, encodeVhdl(writeVhdl(rtl))],
    [`${top}.sdc`, writeRtlSdc(rtl, library, periodNs)],
  ]);
  const base = { ...withoutFiles(synthesis, library), files };
  if (target === 'rtl') return base;
  const diagnostics = [...base.diagnostics, ...lostInitialValues(rtl)];
  return { ...withBackEnd({ ...base, diagnostics }, rtl, options, sizingGoal(synthesis, options)), synthesis };
}

/** A netlist that comes out too large at the speed that is preferred is laid out again, with the smallest gates. */
export function buildNetlist(files: readonly SourceFile[], library: Library, options: BuildOptions): Build {
  const { top, clockNs, alpha, maxAreaUm2 = Infinity, progress } = options;
  progress?.('reading the netlist');
  const netlist = readVerilog(files, library, top);
  const base: Omit<Build, 'periodNs'> = { top: netlist.name, library, diagnostics: [], files: new Map() };
  // A fixed clock already gets no more area than it needs.
  const sizings: ClockGoal[] = clockNs || alpha === 0 ? [{}] : [{}, { alpha: 0 }];
  let leastUm2 = Infinity;
  for (const sizing of sizings) {
    const result = withBackEnd(base, netlist, options, sizing);
    const { areaUm2 } = result.chip!.figures;
    if (areaUm2 <= maxAreaUm2) return result;
    leastUm2 = Math.min(leastUm2, areaUm2);
  }
  fail('constraint', `--max-area ${maxAreaUm2} cannot be met: this netlist takes ${Math.ceil(leastUm2)} µm²`);
}

/** The selected clock; but a limit on time may shorten it, at any price in area, and one on area may let it go. */
function sizingGoal(
  { periodNs, intervalCycles }: Synthesis,
  { clockNs, maxTimeNs, leastArea }: BuildOptions,
): ClockGoal {
  if (clockNs) return {};
  const allowedNs = maxTimeNs && Math.floor((100 * maxTimeNs) / intervalCycles) / 100;
  if (allowedNs) return { periodNs: leastArea ? allowedNs : Math.min(periodNs, allowedNs), alpha: 1 };
  return leastArea ? { alpha: 0 } : { periodNs };
}

/** With no period to meet, the gates are made as fast as the weight of time makes worth their area. */
function withBackEnd(base: Omit<Build, 'periodNs'>, logic: Logic, options: BuildOptions, sizing: ClockGoal): Build {
  const { target, clockNs, seed, effort, alpha, flatOut, layers, aspect, pins, progress } = options;
  const goal = { periodNs: clockNs, fixedClock: clockNs !== undefined, effort, alpha, flatOut, ...sizing };
  progress?.('mapping to gates');
  const chip =
    target === 'stdcell'
      ? buildReachable(logic, base.library, { ...goal, seed, layers, aspect, pins, progress })
      : undefined;
  const gates = chip ?? buildGates(logic, base.library, goal);
  const { periodNs, warnings, files } = gates;
  return {
    ...base,
    gates,
    chip,
    periodNs,
    diagnostics: [...base.diagnostics, ...warnings],
    files: new Map([...base.files, ...files]),
  };
}

function lostInitialValues({ registers }: Rtl): Diagnostic[] {
  return registers
    .filter(({ variable, reset }) => variable.initialWritten && !reset)
    .map(({ variable: { name, span } }) => ({
      severity: 'warning',
      message: `gates have no initial values and the reset does not reach \`${name}\`, so it starts unknown`,
      span,
      help: 'reset it in the source, or use --reset-all',
    }));
}
