import { join } from 'node:path';
import { Option, type Command } from 'commander';
import type { Target } from '../flow/build.ts';
import type { ReportFlags } from './conclude.ts';
import type { Io } from './io.ts';
import { withDesignOptions } from './options.ts';

interface EstimateFlags extends ReportFlags {
  readonly floorplan?: string;
}

/** `hlsc FILE...`, the command that runs when no other is named. */
export function addBuildCommand(program: Command, io: Io): Command {
  const command = program
    .command('build', { isDefault: true })
    .description('synthesise a design; the word `build` may be left out')
    .argument('<file...>', 'VHDL files in any order, or a gate-level Verilog netlist')
    .addOption(new Option('--target <stage>', 'how far to go').choices(['rtl', 'gates', 'stdcell']).default('rtl'))
    .option('-o, --out <dir>', 'output folder (default: build/<top>)');
  return withDesignOptions(withReportOptions(command)).action(
    async (paths: string[], flags: ReportFlags & { target: Target }) => {
      const [{ prepareJob }, { build }, { conclude }] = await Promise.all([
        import('./job.ts'),
        import('../flow/build.ts'),
        import('./conclude.ts'),
      ]);
      const job = prepareJob(paths, flags, io);
      const result = await build(job.files, job.library, { ...job.options, target: flags.target });
      conclude(result, job, { ...flags, out: flags.out ?? join('build', result.top) }, io);
    },
  );
}

export function addEstimateCommand(program: Command, io: Io): void {
  const command = program
    .command('estimate')
    .description('the area and speed of a design, without building it')
    .argument('<file...>', 'VHDL files in any order, or a data-flow graph in DOT')
    .option('-o, --out <dir>', 'write the reports to this folder')
    .option('--floorplan <file.svg>', 'draw a floorplan, with the expected congestion');
  withDesignOptions(withReportOptions(command)).action(async (paths: string[], flags: EstimateFlags) => {
    const [{ prepareJob }, { estimate }, { conclude }] = await Promise.all([
      import('./job.ts'),
      import('../flow/build.ts'),
      import('./conclude.ts'),
    ]);
    const job = prepareJob(paths, flags, io);
    const result = await estimate(job.files, job.library, job.options);
    if (flags.floorplan !== undefined) (await import('./floorplan.ts')).writeFloorplan(flags.floorplan, result, job);
    conclude(result, job, flags, io);
  });
}

function withReportOptions(command: Command): Command {
  return command
    .option('--json', 'print report.json, and nothing else, on standard output')
    .option('--explain', 'print each decision, with its alternatives and their costs');
}
