import type { Command } from 'commander';
import type { Target } from '../../flow/build.ts';
import type { Io } from '../io.ts';
import { targetOption, withDesignOptions, type DesignFlags } from '../options.ts';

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
    .option('-o, --out <dir>', 'output folder (default: build/<top>)');
  return withDesignOptions(withReportOptions(command)).action(async (paths: string[], flags: BuildFlags) => {
    const { runBuild } = await import('../actions/build.ts');
    await runBuild(paths, flags, io);
  });
}

export function addEstimateCommand(program: Command, io: Io): void {
  const command = program
    .command('estimate')
    .description('the area and speed of a design, without building it')
    .argument('<file...>', 'VHDL files in any order, or a data-flow graph in DOT')
    .option('-o, --out <dir>', 'write the reports to this folder')
    .option('--floorplan <file.svg>', 'draw a floorplan, with the expected congestion');
  withDesignOptions(withReportOptions(command)).action(async (paths: string[], flags: EstimateFlags) => {
    const { runEstimate } = await import('../actions/build.ts');
    await runEstimate(paths, flags, io);
  });
}

function withReportOptions(command: Command): Command {
  return command
    .option('--json', 'print report.json, and nothing else, on standard output')
    .option('--explain', 'print each decision, with its alternatives and their costs');
}
