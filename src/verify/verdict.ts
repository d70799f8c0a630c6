/** What a verification found, and how that is told to people and in JSON. */
import type { Rtl } from '../rtl/rtl.ts';
import { sumBy } from '../support/collections.ts';
import type { Diagnostic } from '../support/diagnostic.ts';
import { counted } from '../support/words.ts';
import type { Mismatch, Run } from './drive.ts';
import { discardNotes, type Script } from './script.ts';
import { known } from './ternary.ts';
import { formatValue } from './values.ts';

export interface Verdict extends Run {
  /** What was simulated last. `source` means that it is the source that differs from the user's vectors. */
  readonly level: 'source' | 'rtl' | 'gates';
  readonly script: Script;
  /** Output values that were compared, and those left out because they depend on how the gates power up. */
  readonly values: { readonly compared: number; readonly unknown: number };
  readonly vcd?: string;
}

const LEVELS = { source: 'the source', rtl: 'the RTL', gates: 'the gates' };

function stepNoun({ handshake, clock }: Rtl): string {
  return handshake ? 'transaction' : clock ? 'cycle' : 'vector';
}

/** What a verification that passed covered. */
export function summaryOf(rtl: Rtl, { level, script, cycles, latencyCycles, values }: Verdict): string[] {
  const subject = level === 'gates' ? 'the RTL and the gates match' : 'the RTL matches';
  const lines = [`${rtl.source.name}: ${subject} the source in ${counted(script.length, stepNoun(rtl))}`];
  const resets = new Set(script.steps.filter(({ stimulus }) => stimulus.reset).map(({ number }) => number)).size;
  lines.push(`  compared   ${counted(values.compared, 'output value')}`);
  if (latencyCycles) {
    lines.push(`  simulated  ${counted(cycles, 'cycle')}, latency ${[...new Set(latencyCycles)].join(' to ')}`);
  }
  if (rtl.reset) lines.push(`  resets     ${resets + Number(rtl.handshake !== undefined)}`);
  lines.push(`  discarded  ${discardedIn(script)} stimuli`);
  return lines;
}

/** A verdict as the `verification` part of a report. */
export function figuresOf({ level, mismatch, script, values }: Verdict): Record<string, unknown> {
  return {
    level,
    mismatch: mismatch ? { at: mismatch.step.number, what: mismatch.what } : null,
    stimuli: script.length,
    discarded: discardedIn(script),
    values,
  };
}

function discardedIn({ discards }: Script): number {
  return sumBy(discards, ({ count }) => count);
}

/** What a verification left out, and why. */
export function omissionsOf({ script, values }: Verdict): Diagnostic[] {
  const notes = discardNotes(script);
  if (values.unknown === 0) return notes;
  const message = `${counted(values.unknown, 'output value')} of the gates went unchecked, since registers with no reset power up unknown`;
  return [...notes, { severity: 'warning', message, help: '--reset-all extends the reset to every register' }];
}

/** The first failing transaction or cycle, with its inputs and what came out. */
export function mismatchError(rtl: Rtl, level: Verdict['level'], { step, what, outputs }: Mismatch): Diagnostic {
  const inputs = rtl.ports
    .filter(({ name }) => step.inputs.has(name))
    .map((port) => `  in   ${port.name} = ${formatValue(port, known(step.inputs.get(port.name)!))}`);
  const wrong = outputs.map(
    ({ port, actual, expected }) =>
      `  out  ${port.name} = ${formatValue(port, actual)}, expected ${formatValue(port, expected)}`,
  );
  const headline = `mismatch in ${LEVELS[level]} at ${stepNoun(rtl)} ${step.number}: ${what}`;
  return { severity: 'error', message: [headline, ...inputs, ...wrong].join('\n'), span: step.stimulus.span };
}
