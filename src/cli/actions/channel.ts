/** What `hlsc channel` does: it routes one classic channel, and draws it. */
import { join, parse } from 'node:path';
import { densityOf } from '../../layout/route/channel/channel.ts';
import { readChannel } from '../../layout/route/channel/read.ts';
import { PATIENCE, routeChannel } from '../../layout/route/channel/route.ts';
import { drawChannel } from '../../layout/route/channel/svg.ts';
import type { ChannelFlags } from '../commands/channel.ts';
import { readSource, writeOutputs } from '../files.ts';
import type { Io } from '../io.ts';

export function runChannel(path: string, { out, effort, seed, json }: ChannelFlags, io: Io): void {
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
