import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyseVhdl, lowerVhdl } from '../../src/frontend/vhdl/compile.ts';
import { checkGraph } from '../../src/ir/check.ts';
import { Failure, rejectFaults } from '../../src/support/diagnostic.ts';
import { Random } from '../../src/support/random.ts';
import { mismatchError } from '../../src/verify/verdict.ts';
import { verify } from '../../src/verify/verify.ts';
import { cosimulate, type Subject } from '../cosim/cosim.ts';
import { ghdlFlags } from '../cosim/source.ts';
import { buildSubject, flagsOf } from '../cosim/subject.ts';
import { runTool } from '../judges.ts';
import { Choices, shrink, type Trace } from './choices.ts';
import { mutate } from './mutate.ts';
import { anyOptions, type Options } from './options.ts';
import { anyProgram, charactersIn, type Program } from './program.ts';

export interface Case extends Program, Options {
  readonly trace: Trace;
}

export interface Outcome {
  /** `void` is a program that says nothing: GHDL cannot run it, or it has no legal stimulus. */
  readonly kind: 'match' | 'void' | 'fault';
  /** For a fault, its first word is the judge that found it. For a match, the options that were used. */
  readonly detail: string;
}

/** How far a trial goes: the front end against GHDL, the whole flow against `hlsc verify`, or against everything. */
export type Reach = 'graph' | 'verify' | 'all';

export interface Setting {
  readonly folder: string;
  readonly libraries: readonly string[];
  readonly reach: Reach;
}

const MOST_CHARACTERS = 6000;
const STIMULI = 48;
const SHRINKING_TRIALS = 600;

/** The case of a trace, or the first one from a seed that is small enough to be quick. */
export function caseOf(source: number | Trace, libraries: readonly string[]): Case {
  const decisions = typeof source === 'number' ? new Random(source) : source;
  for (;;) {
    const choose = new Choices(decisions);
    const program = choose.part('program', () => anyProgram(choose));
    if (typeof source === 'number' && charactersIn(program.files) > MOST_CHARACTERS) continue;
    return { ...program, ...choose.part('options', () => anyOptions(choose, program, libraries)), trace: choose.trace };
  }
}

function lowered({ files, timing }: Program): Subject {
  const { graph } = lowerVhdl(analyseVhdl(files), { top: 'top', timing });
  rejectFaults('graph', checkGraph(graph));
  return { files, source: graph };
}

/** With as many of the limits as can be met. */
async function built({ files, args, limits }: Case) {
  for (let kept = limits.length; ; kept -= 2) {
    const used = [...args, ...limits.slice(0, kept)];
    try {
      return { ...(await buildSubject(files, flagsOf(used))), used };
    } catch (error) {
      if (kept === 0 || !(error instanceof Failure) || error.kind !== 'constraint') throw error;
    }
  }
}

async function judge(subject: Case, seed: number, { folder, reach }: Setting): Promise<Outcome> {
  const design = reach === 'graph' ? undefined : await built(subject);
  if (design) {
    const { mismatch, level } = verify(design, { seed, stimuli: STIMULI });
    if (mismatch)
      return {
        kind: 'fault',
        detail: `verify: ${mismatchError(design.rtl, level, mismatch).message}\nwith ${design.used.join(' ')}`,
      };
  }
  const match = { kind: 'match', detail: design?.used.join(' ') ?? '' } as const;
  if (reach === 'verify') return match;
  const options = { seed, count: STIMULI, skipVhdl: seed % 3 > 0 };
  const { faults } = await cosimulate(folder, { ...(design ?? lowered(subject)), standard: subject.standard }, options);
  if (faults.length === 0) return match;
  return {
    kind: faults[0].startsWith('source') ? 'void' : 'fault',
    detail: `${faults.join('\n')}\nwith ${match.detail}`,
  };
}

async function ghdlAccepts({ files, standard }: Program, folder: string) {
  for (const { name, text } of files) writeFileSync(join(folder, name), text);
  const args = ['-c', ...ghdlFlags(standard), ...files.map(({ name }) => name), '-r', 'top', '--stop-time=1ns'];
  return (await runTool('ghdl', args, folder)).code === 0;
}

export function crash(error: unknown): Outcome {
  return { kind: 'fault', detail: `crash: ${error instanceof Error ? error.stack : error}` };
}

export async function attempt(subject: Case, seed: number, setting: Setting): Promise<Outcome> {
  try {
    return await judge(subject, seed, setting);
  } catch (error) {
    if (!(error instanceof Failure)) return crash(error);
    const unverifiable = /^error: (nothing was|the gates were not) verified/.test(error.message);
    if (unverifiable && subject.args.includes('gates')) {
      return attempt({ ...subject, args: subject.args.map((arg) => (arg === 'gates' ? 'rtl' : arg)) }, seed, setting);
    }
    const excused = unverifiable || !(await ghdlAccepts(subject, setting.folder));
    return { kind: excused ? 'void' : 'fault', detail: `refused: ${error.diagnostics[0].message}\n${error.message}` };
  }
}

/** A damaged program may compile or be refused, but nothing else. */
export function attemptMutant(seed: number): { program: Program; outcome: Outcome } {
  const random = new Random(~seed);
  const whole = anyProgram(new Choices(new Random(seed)));
  const damaged = random.pick(whole.files);
  const files = whole.files.map((file) => (file === damaged ? { ...file, text: mutate(file.text, random) } : file));
  const program = { ...whole, files };
  try {
    lowered(program);
    return { program, outcome: { kind: 'match', detail: 'compiled' } };
  } catch (error) {
    return { program, outcome: error instanceof Failure ? { kind: 'match', detail: 'refused' } : crash(error) };
  }
}

/** What two faults of one cause are likely to share. */
export function signatureOf({ kind, detail }: Outcome) {
  const [line] = detail.split('\n');
  return `${kind} ${/^(crash|refused)/.test(line) ? line.replace(/`[^`]*`|\w*\d\w*/g, '_').slice(0, 60) : line.split(':')[0]}`;
}

/** The smallest case found that fails in the same way, by the cheapest trial that shows the fault. */
export async function minimise(failing: Case, fault: Outcome, seed: number, setting: Setting) {
  const failsAlike = (outcome: Outcome) => signatureOf(outcome) === signatureOf(fault);
  let { reach } = setting;
  if (failsAlike(await attempt(failing, seed, { ...setting, reach: 'graph' }))) reach = 'graph';
  else if (failsAlike(await attempt(failing, seed, { ...setting, reach: 'verify' }))) reach = 'verify';
  const textOf = ({ files, args, limits }: Case) => [...files.map(({ text }) => text), ...args, ...limits].join(' ');
  const tried = new Set<string>();
  let best = { subject: failing, outcome: fault };
  await shrink(failing.trace, async (trace) => {
    if (tried.size >= SHRINKING_TRIALS) return undefined;
    const subject = caseOf(trace, setting.libraries);
    const text = textOf(subject);
    if (text.length >= textOf(best.subject).length || tried.has(text)) return undefined;
    tried.add(text);
    const outcome = await attempt(subject, seed, { ...setting, reach });
    if (!failsAlike(outcome)) return undefined;
    best = { subject, outcome };
    return subject.trace;
  });
  return best;
}
