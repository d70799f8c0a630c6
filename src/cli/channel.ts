/** `hlsc channel`: routes one classic channel, and draws it. */
import { join, parse } from 'node:path';
import { Option, type Command } from 'commander';
import type { PATIENCE } from '../layout/route/channel/route.ts';
import type { Io } from './io.ts';
import { wholeFrom } from './options.ts';

interface ChannelFlags {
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
    .option('-o, --out <dir>', 'folder for the drawing (default: build/<name of the file>)')
    .addOption(new Option('--effort <level>', 'search effort').choices(['low', 'normal', 'high']).default('normal'))
    .option('--seed <n>', 'random seed', wholeFrom(0), 1)
    .option('--json', 'print the routing as JSON, and nothing else')
    .action((path: string, flags: ChannelFlags) => routeFile(path, flags, io));
}

async function routeFile(path: string, { out, effort, seed, json }: ChannelFlags, io: Io): Promise<void> {
  const { densityOf } = await import('../layout/route/channel/channel.ts');
  const { readChannel } = await import('../layout/route/channel/read.ts');
  const { PATIENCE, routeChannel } = await import('../layout/route/channel/route.ts');
  const { drawChannel } = await import('../layout/route/channel/svg.ts');
  const { readSource, writeOutputs } = await import('./files.ts');
  const channel = readChannel(readSource(path));
  io.progress('routing');
  const routing = routeChannel(channel, { patience: PATIENCE[effort], seed });
  const { name } = parse(path);
  const folder = out ?? join('build', name);
  writeOutputs(folder, new Map([[`${name}.svg`, drawChannel(channel, routing)]]), [path]);

  const { tracks, wires, firstColumn, lastColumn } = routing;
  const [density, vias] = [densityOf(channel), routing.vias.length];
  if (json) return io.out(`${JSON.stringify({ density, tracks, vias, wires })}\n`);
  const beyond = lastColumn - firstColumn + 1 - channel.top.length;
  const lines = [
    `columns  ${channel.top.length}${beyond > 0 ? `, and ${beyond} beyond the ends` : ''}`,
    `density  ${density}`,
    `tracks   ${tracks}`,
    `vias     ${vias}`,
    `wrote    ${join(folder, `${name}.svg`)}`,
  ];
  io.out(`${lines.join('\n')}\n`);
}
