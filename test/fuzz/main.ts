// The long fuzz run: npm run fuzz -- [options]. A child process does the work, so that a hang is caught as a fault.

import { fork } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, Option } from 'commander';
import { inScratchFolder } from '../judges.ts';
import type { Program } from './program.ts';
import { attemptReader, damagedFile, READER_NAMES } from './readers.ts';
import {
  attempt,
  attemptMutant,
  caseOf,
  minimise,
  signatureOf,
  type Case,
  type Outcome,
  type Setting,
} from './trial.ts';

const flags = new Command('fuzz')
  .option('--from <seed>', 'the first seed', Number, 1)
  .option('--count <n>', 'how many seeds', Number, 5000)
  .option('--graph', 'test the front end alone')
  .option('--mutants', 'damage the programs, and only look for crashes and hangs')
  .addOption(new Option('--readers [names...]', 'the same, for the files that are not VHDL').choices(READER_NAMES))
  .option('--no-shrink', 'report faults as they are found')
  .option('--libraries <names>', 'those to try beside the default', (text) => text.split(','), ['osu035'])
  .option('--patience <seconds>', 'how long one program may take', Number, 120)
  .option('--verbose', 'print a line for each program')
  .option('--out <folder>', 'where failing programs go', 'build/fuzz')
  .parse()
  .opts();

interface Message {
  readonly seed: number;
  /** Absent while a fault is being shrunk. */
  readonly outcome?: Outcome;
}

/** Saves a program as one file, with what went wrong as a comment at its end. */
function save(seed: number, { files }: Program, notes: string) {
  mkdirSync(flags.out, { recursive: true });
  const path = join(flags.out, `${flags.mutants ? 'mutant' : 'seed'}${seed}.vhd`);
  writeFileSync(path, `${files.map(({ text }) => text).join('\n')}\n${notes.replace(/^/gm, '-- ')}\n`);
  return path;
}

function argsOf({ args, limits }: Case) {
  return [...args, ...limits].join(' ');
}

function send(message: Message) {
  return new Promise<void>((resolve) => process.send!(message, () => resolve()));
}

/** Crashes and refusals with one message have one cause, so only the first is shrunk. */
const explained = new Set<string>();

async function tryProgram(seed: number, setting: Setting) {
  let subject = caseOf(seed, setting.libraries);
  let outcome = await attempt(subject, seed, setting);
  if (outcome.kind === 'fault' && flags.shrink && !explained.has(signatureOf(outcome))) {
    if (/^(crash|refused)/.test(outcome.detail)) explained.add(signatureOf(outcome));
    await send({ seed });
    ({ subject, outcome } = await minimise(subject, outcome, seed, setting));
  }
  return { program: subject, outcome, args: argsOf(subject) };
}

/** The readers take turns. */
function readerOf(seed: number) {
  const names: string[] = flags.readers === true ? READER_NAMES : flags.readers;
  return names[seed % names.length];
}

function saveDamaged(seed: number) {
  mkdirSync(flags.out, { recursive: true });
  const path = join(flags.out, `${readerOf(seed)}${seed}`);
  writeFileSync(path, damagedFile(readerOf(seed), seed));
  return path;
}

async function tryReader(seed: number): Promise<Outcome> {
  const outcome = await attemptReader(readerOf(seed), seed);
  return outcome.kind === 'fault' ? { ...outcome, detail: `${saveDamaged(seed)} ${outcome.detail}` } : outcome;
}

async function work(setting: Setting) {
  for (let seed = flags.from; seed < flags.from + flags.count; seed++) {
    if (flags.readers) {
      await send({ seed, outcome: await tryReader(seed) });
      continue;
    }
    const { program, outcome, args } = flags.mutants
      ? { ...attemptMutant(seed), args: '' }
      : await tryProgram(seed, setting);
    const path = outcome.kind === 'fault' ? `${save(seed, program, `${args}\n${outcome.detail}`)} ` : '';
    await send({ seed, outcome: { ...outcome, detail: path + outcome.detail } });
  }
}

/** Runs a child from a seed on. It gives the seed at which the child died or hung, or the end of the range. */
function supervise(from: number, end: number, record: (seed: number, outcome: Outcome) => void) {
  const child = fork(fileURLToPath(import.meta.url), [
    ...process.argv.slice(2),
    `--from=${from}`,
    `--count=${end - from}`,
  ]);
  const alarm = (seconds: number) => setTimeout(() => child.kill('SIGKILL'), 1000 * seconds);
  let [next, timer] = [from, alarm(flags.patience)];
  child.on('message', ({ seed, outcome }: Message) => {
    clearTimeout(timer);
    timer = alarm(outcome ? flags.patience : 10 * flags.patience);
    if (outcome) record(seed, outcome);
    next = outcome ? seed + 1 : seed;
  });
  return new Promise<number>((resolve) =>
    child.on('close', () => {
      clearTimeout(timer);
      resolve(next);
    }),
  );
}

async function lead() {
  const end = flags.from + flags.count;
  const counts = { match: 0, void: 0, fault: 0 };
  const record = (seed: number, { kind, detail }: Outcome) => {
    counts[kind]++;
    if (kind !== 'match' || flags.verbose)
      console.log(`${seed} ${kind}: ${detail.split('\n').slice(0, 2).join(' | ').slice(0, 300)}`);
    if ((seed + 1 - flags.from) % 100 === 0 || seed + 1 === end) {
      console.log(
        `seeds ${flags.from} to ${seed}: ${counts.match} passed, ${counts.void} void, ${counts.fault} faults`,
      );
    }
  };
  for (let seed = flags.from; (seed = await supervise(seed, end, record)) < end;) {
    const subject = caseOf(seed, flags.libraries);
    const path = flags.readers ? saveDamaged(seed) : flags.mutants ? '' : save(seed, subject, argsOf(subject));
    record(seed, { kind: 'fault', detail: `${path} hang: no answer in time, or the process died` });
    if (++seed === end) break;
  }
  process.exitCode = counts.fault > 0 ? 1 : 0;
}

if (process.send) {
  await inScratchFolder((folder) => work({ folder, libraries: flags.libraries, reach: flags.graph ? 'graph' : 'all' }));
} else {
  await lead();
}
