/** From RTL, or from another tool's netlist, to gates that meet their clock with a guess at their wires. */
import { readVerilog } from '../gates/read-verilog.ts';
import { synthesizeGates } from '../gates/synthesize.ts';
import type { Rtl } from '../rtl/rtl.ts';
import type { SourceFile } from '../support/source.ts';
import type { Library } from '../technology/library.ts';
import { analyzeTiming } from '../timing/analyze.ts';
import { buildClockTree } from '../timing/clock-tree.ts';
import type { TimedDesign } from '../timing/design.ts';
import { closeTiming } from '../timing/optimize/close.ts';
import { fixHold } from '../timing/optimize/hold.ts';
import { closureGoal, holdMarginNs, signOff, type ClockGoal, type SignedOff } from './sign-off.ts';

export interface Gates extends SignedOff {
  /** Sized and buffered, but without the clock tree and the hold buffers, which a layout makes afresh. */
  readonly logic: TimedDesign;
  /** The period that was asked for. */
  readonly targetNs?: number;
}

export interface GatesOptions extends ClockGoal {
  /** A layout will buffer the gates afresh, so a rough job does. */
  readonly forLayout?: boolean;
}

const ROUGH_ROUNDS = 4;

export function buildGates(rtl: Rtl, library: Library, goal: GatesOptions): Gates {
  return finishGates(synthesizeGates(rtl, library, closureGoal(goal)), library, goal);
}

export function buildGatesFromVerilog(
  files: readonly SourceFile[],
  library: Library,
  options: GatesOptions & { readonly top?: string },
): Gates {
  return finishGates({ netlist: readVerilog(files, library, options.top), multicycle: [] }, library, options);
}

function finishGates(
  { netlist, multicycle }: Pick<TimedDesign, 'netlist' | 'multicycle'>,
  library: Library,
  goal: GatesOptions,
): Gates {
  const closure = { ...closureGoal(goal), ...(goal.forLayout && { rounds: ROUGH_ROUNDS }) };
  const logic = closeTiming({ netlist, multicycle, clock: 'ideal' }, library, closure);
  const design = fixHold(buildClockTree(logic, library), library, holdMarginNs(library));
  return { ...signOff(netlist, design, analyzeTiming(design, library), library, goal), logic, targetNs: goal.periodNs };
}
