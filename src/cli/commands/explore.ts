import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Share } from '../../flow/explore/shard.ts';
import type { Io } from '../io.ts';
import { jobsOption, outOption, wholeFrom, withDesignOptions, type DesignFlags } from '../options.ts';

/** These have no default, since they are searched unless they are given. */
type Searched = 'prefer' | 'controller' | 'interconnect';

export interface ExploreFlags extends Omit<DesignFlags, Searched | 'pipeline'>, Partial<Pick<DesignFlags, Searched>> {
  /** False for `--no-pipeline`. */
  readonly pipeline?: number | false;
  readonly out?: string;
  readonly json?: boolean;
  readonly vectors?: string;
  readonly layout?: number;
  readonly jobs: number;
  readonly shard?: Share;
  readonly merge?: readonly string[] | true;
}

export function addExploreCommand(program: Command, io: Io): void {
  const command = program
    .command('explore')
    .description('the trade-off between area and speed, with the command that builds each point')
    .usage('<file...> [options]')
    .argument('[file...]', 'VHDL files in any order, or a data-flow graph in DOT')
    .addOption(outOption())
    .option('--json', 'print explore.json, and nothing else, on standard output')
    .option('--vectors <file.csv>', 'measure the loops that depend on data on these inputs')
    .option('--layout <n>', 'lay out so many points of the front; finished layouts are kept', wholeFrom(0))
    .addOption(jobsOption())
    .option('--shard <k/n>', 'do only the Kth of N shares of the work, for --merge to gather', share)
    .addOption(
      new Option('--merge [path...]', 'finish from these shards or folders (default: the output folder)').conflicts(
        'shard',
      ),
    );
  withDesignOptions(command, { exploring: true })
    .optionsGroup('Goals:')
    .option('--no-pipeline', 'leave pipelines out')
    .action(async (paths: string[], flags: ExploreFlags) => {
      const { runExploration } = await import('../actions/explore/explore.ts');
      await runExploration(paths, flags, io);
    });
}

function share(text: string): Share {
  const [index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count))
    throw new InvalidArgumentError('It must be K/N with K from 1 to N, such as 2/8.');
  return { index, count };
}
