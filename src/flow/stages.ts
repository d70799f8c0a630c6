import { moduleName } from '../rtl/names.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { writeVerilog } from '../rtl/verilog.ts';
import { writeVhdl } from '../rtl/vhdl.ts';
import { fail, type Diagnostic } from '../support/diagnostic.ts';
import type { SourceFile } from '../support/source.ts';
import type { Library } from '../technology/library.ts';
import { writeRtlSdc } from '../timing/sdc.ts';
import type { Build, BuildOptions } from './build.ts';
import { buildChip } from './chip.ts';
import { buildGates, buildGatesFromVerilog, type Gates, type GatesOptions } from './gates.ts';
import type { Synthesis } from './synthesis.ts';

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
  const { target = 'rtl', progress } = options;
  const { rtl, periodNs } = synthesis;
  const top = moduleName(rtl);
  const files = new Map<string, string | Uint8Array>([
    [`${top}.v`, writeVerilog(rtl)],
    [`${top}_rtl.vhd`, writeVhdl(rtl)],
    [`${top}.sdc`, writeRtlSdc(rtl, library, periodNs)],
  ]);
  const base = { ...withoutFiles(synthesis, library), files };
  if (target === 'rtl') return base;
  progress?.('mapping to gates');
  const isLimited = options.clockNs ?? options.maxTimeNs ?? options.maxAreaUm2;
  const gates = buildGates(rtl, library, gateGoal(options, isLimited ? periodNs : undefined));
  return {
    ...withBackEnd({ ...base, diagnostics: [...base.diagnostics, ...lostInitialValues(rtl)] }, gates, options),
    synthesis,
  };
}

export function buildNetlist(files: readonly SourceFile[], library: Library, options: BuildOptions): Build {
  options.progress?.('reading the netlist');
  const gates = buildGatesFromVerilog(files, library, { ...gateGoal(options, options.clockNs), top: options.top });
  const result = withBackEnd(
    { top: gates.netlist.name, library, periodNs: gates.periodNs, diagnostics: [], files: new Map() },
    gates,
    options,
  );
  const { areaUm2 } = result.chip!.figures;
  if (areaUm2 > (options.maxAreaUm2 ?? Infinity)) {
    fail('constraint', `--max-area ${options.maxAreaUm2} cannot be met: this netlist takes ${Math.ceil(areaUm2)} µm²`);
  }
  return result;
}

/** Without a period to meet, the gates are made as fast as the weight of time makes worth their area. */
function gateGoal({ target, clockNs, effort, alpha }: BuildOptions, periodNs: number | undefined): GatesOptions {
  const forLayout = target === 'stdcell';
  return { periodNs, effort, alpha, forLayout, fixedClock: !forLayout && clockNs !== undefined };
}

function withBackEnd(base: Build, gates: Gates, options: BuildOptions): Build {
  const { seed, effort, alpha, layers, aspect, pins, progress } = options;
  const fixedClock = options.clockNs !== undefined;
  const chip =
    options.target === 'stdcell'
      ? buildChip(gates, base.library, { fixedClock, seed, effort, alpha, layers, aspect, pins, progress })
      : undefined;
  const { periodNs, warnings, files } = chip ?? gates;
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
