import { Option, type Command } from 'commander';
import type { Target } from '../../flow/build.ts';
import type { Io } from '../io.ts';
import { outOption, targetOption, wholeFrom, withDesignOptions, type DesignFlags } from '../options.ts';

export interface VerifyFlags extends DesignFlags {
  readonly target: Target;
  readonly count: number;
  readonly vectors?: string;
  readonly vcd?: string | true;
  readonly testbench?: boolean;
  readonly out?: string;
  readonly json?: boolean;
}

const MOST_STIMULI = 200_000;

export function addVerifyCommand(program: Command, io: Io): void {
  const command = program
    .command('verify')
    .description('simulate the source against what was synthesised')
    .usage('<file...> [options]')
    .argument('[file...]', 'VHDL files in any order')
    .addOption(targetOption('what to simulate'))
    .option('--count <n>', 'random transactions or clock cycles to run', wholeFrom(1, MOST_STIMULI), 1000)
    .addOption(
      new Option('--vectors <file.csv>', 'run these inputs instead: a column for each port').conflicts('count'),
    )
    .option('--vcd [file]', 'write waveforms (default: <top>.vcd in the output folder)')
    .option('--testbench', 'write self-checking VHDL and Verilog test benches, and the design that they test')
    .addOption(outOption())
    .option('--json', 'print the report with the verdict, and nothing else, on standard output');
  withDesignOptions(command).action(async (paths: string[], flags: VerifyFlags) => {
    const { runVerify } = await import('../actions/verify.ts');
    await runVerify(paths, flags, io);
  });
}
