import { existsSync } from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import type { Target } from '../../flow/build.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Io } from '../io.ts';
import { outOption, targetOption, withDesignOptions, type DesignFlags } from '../options.ts';

export interface ReportFlags extends DesignFlags {
  readonly out?: string;
  readonly json?: boolean;
  readonly explain?: boolean;
}

export interface BuildFlags extends ReportFlags {
  readonly target: Target;
}

export interface EstimateFlags extends ReportFlags {
  readonly floorplan?: string;
}

/** `hlsc FILE...`, the command that runs when no other is named. */
export function addBuildCommand(program: Command, io: Io): Command {
  const command = program
    .command('build', { isDefault: true })
    .description('synthesise a design; the word `build` may be left out')
    .argument('<file...>', 'VHDL files in any order, or a gate-level Verilog netlist')
    .addOption(targetOption('how far to go'))
    .addOption(outOption());
  return withDesignOptions(withReportOptions(command)).action(async (paths: string[], flags: BuildFlags) => {
    rejectStrayCommand(paths, program);
    const { runBuild } = await import('../actions/build.ts');
    await runBuild(paths, flags, io);
  });
}

/** Whatever is not a command in first place arrives here as a file. */
function rejectStrayCommand(paths: readonly string[], program: Command): void {
  const word = paths.find((path) => /^[a-z]+$/.test(path) && !existsSync(path));
  if (word === undefined) return;
  if (program.commands.some((command) => command.name() === word)) {
    fail('usage', `the command \`${word}\` comes first`, {
      help: `write \`hlsc ${word}\`, then the files and options`,
    });
  }
  if (word === paths[0]) {
    fail('usage', `\`${word}\` is neither a command nor a file`, { help: '`hlsc --help` lists the commands' });
  }
}

export function addEstimateCommand(program: Command, io: Io): void {
  const command = program
    .command('estimate')
    .description('the area and speed of a design, without building it')
    .argument('<file...>', 'VHDL files in any order, or a data-flow graph in DOT')
    .addOption(outOption('write the reports to this folder'))
    .option('--floorplan <file.svg>', 'draw a floorplan, with the expected congestion', svgPath);
  withDesignOptions(withReportOptions(command)).action(async (paths: string[], flags: EstimateFlags) => {
    const { runEstimate } = await import('../actions/build.ts');
    await runEstimate(paths, flags, io);
  });
}

/** In `--floorplan a.vhd b.vhd`, the first source must not become the picture. */
function svgPath(text: string): string {
  if (!/\.svg$/i.test(text)) throw new InvalidArgumentError('It must end in .svg.');
  return text;
}

function withReportOptions(command: Command): Command {
  return command
    .option('--json', 'print report.json, and nothing else, on standard output')
    .option('--explain', 'print each decision, with its alternatives and their costs');
}
