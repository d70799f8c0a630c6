import type { Command } from 'commander';
import type { PATIENCE } from '../../layout/route/channel/route.ts';
import type { Io } from '../io.ts';
import { effortOption, outOption, seedOption } from '../options.ts';

export interface ChannelFlags {
  readonly out?: string;
  readonly effort: keyof typeof PATIENCE;
  readonly seed: number;
  readonly json?: boolean;
}

export function addChannelCommand(program: Command, io: Io): void {
  program
    .command('channel')
    .description('route one classic channel instance')
    .argument('<file>', "two lines of net numbers, the top pins' and the bottom pins'; 0 is no pin")
    .addOption(outOption('folder for the drawing (default: build/<name of the file>)'))
    .addOption(effortOption('search effort'))
    .addOption(seedOption())
    .option('--json', 'print the routing as JSON, and nothing else')
    .action(async (path: string, flags: ChannelFlags) => {
      const { runChannel } = await import('../actions/channel.ts');
      runChannel(path, flags, io);
    });
}
