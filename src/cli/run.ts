import { Command, CommanderError } from 'commander';
import { Failure, type FailureKind } from '../support/diagnostic.ts';
import { addBuildCommand, addEstimateCommand } from './commands/build.ts';
import { addCalibrateCommand } from './commands/calibrate.ts';
import { addChannelCommand } from './commands/channel.ts';
import { addExampleCommand } from './commands/example.ts';
import { addExploreCommand } from './commands/explore.ts';
import { addLibraryCommand } from './commands/library.ts';
import { addVerifyCommand } from './commands/verify.ts';
import { VERSION } from './installation.ts';
import { printDiagnostics, type Io } from './io.ts';

const EXIT_CODES: Record<FailureKind, number> = { input: 1, usage: 2, constraint: 3, mismatch: 4 };
const BUG = 70;

const EXAMPLES = `
Examples:
  hlsc example filter                      copy filter.vhd here, to start from
  hlsc filter.vhd --target stdcell         a routed layout, in build/filter/
  hlsc filter.vhd --units mul=1 --clock 5  RTL with one multiplier, at 200 MHz
  hlsc estimate filter.vhd --prefer area   area and speed alone
  hlsc explore filter.vhd                  the trade-off between them
  hlsc verify filter.vhd --target gates    the gates against the source

Exit codes: 0 done, 1 faulty or unsupported input, 2 wrong usage,
3 limits cannot be met, 4 mismatch, 70 a bug in hlsc.`;

/** Runs one command line, and gives its exit code. */
export async function run(args: readonly string[], io: Io): Promise<number> {
  try {
    await programOf(io).parseAsync(args.length > 0 ? args : ['help'], { from: 'user' });
    return args.length > 0 ? 0 : EXIT_CODES.usage;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 && args.length > 0 ? 0 : EXIT_CODES.usage;
    if (error instanceof Failure) {
      printDiagnostics(io, error.diagnostics);
      return EXIT_CODES[error.kind];
    }
    const message = `this is a bug in hlsc: ${error instanceof Error ? error.message : String(error)}`;
    printDiagnostics(io, [
      { severity: 'error', message, help: 'please report it with the input; HLSC_DEBUG=1 shows where it arose' },
    ]);
    if (process.env.HLSC_DEBUG && error instanceof Error) io.err(`${error.stack}\n`);
    return BUG;
  }
}

/** By its letters `--library` is nearest to `--liberty`, but that is never what is meant. */
function withBetterGuess(error: string): string {
  return /'--library\b/.test(error) ? error.replace('--liberty', '--lib') : error;
}

function programOf(io: Io): Command {
  const program = new Command('hlsc')
    .description('High-level synthesis from behavioural VHDL to RTL, gates and a routed standard-cell layout.')
    .usage('[command] <file...> [options]')
    .version(VERSION)
    .enablePositionalOptions()
    .exitOverride()
    .hook('preAction', async () => (await import('./engine.ts')).tuneEngine())
    .configureOutput({ writeOut: io.out, writeErr: io.err, outputError: (text, write) => write(withBetterGuess(text)) })
    .showHelpAfterError('  help: `hlsc --help` lists the commands and options');
  const build = addBuildCommand(program, io);
  addEstimateCommand(program, io);
  addExploreCommand(program, io);
  addVerifyCommand(program, io);
  addLibraryCommand(program, io);
  addCalibrateCommand(program, io);
  addChannelCommand(program, io);
  addExampleCommand(program, io);
  for (const command of program.commands.filter((other) => other !== build)) {
    command.showHelpAfterError(`  help: \`hlsc ${command.name()} --help\` lists its options`);
  }
  return program.addHelpText(
    'after',
    () => `\nOptions of \`build\`:${build.helpInformation().split('\nOptions:')[1]}${EXAMPLES}`,
  );
}
