import { describe, expect, it } from 'vitest';
import type { ChannelRouting, ChannelWire } from '../../../../src/layout/route/channel/channel.ts';
import { checkChannel } from '../../../../src/layout/route/channel/check.ts';

const h = (net: number, y: number, x1: number, x2: number): ChannelWire => ({ net, layer: 'h', x1, y1: y, x2, y2: y });
const v = (net: number, x: number, y1: number, y2: number): ChannelWire => ({ net, layer: 'v', x1: x, y1, x2: x, y2 });

const channel = { top: [1, 1, 0], bottom: [0, 2, 2] };
const wires = [h(1, 2, 0, 1), v(1, 0, 2, 3), v(1, 1, 2, 3), h(2, 1, 1, 2), v(2, 1, 0, 1), v(2, 2, 0, 1)];
const vias = [
  { net: 1, x: 0, y: 2 },
  { net: 1, x: 1, y: 2 },
  { net: 2, x: 1, y: 1 },
  { net: 2, x: 2, y: 1 },
];
const sound: ChannelRouting = { tracks: 2, firstColumn: 0, lastColumn: 2, wires, vias };

describe('the channel checker', () => {
  it('passes a sound routing', () => {
    expect(checkChannel(channel, sound)).toEqual([]);
  });

  it.each<[string, Partial<ChannelRouting>, string]>([
    ['a missing via', { vias: vias.slice(1) }, 'net 1 is open'],
    ['a missing wire', { wires: wires.slice(0, -1), vias: vias.slice(0, -1) }, 'net 2 is open'],
    ['loose metal', { wires: [...wires, h(1, 1, 0, 0)] }, 'net 1 is open'],
    ['a short on a track', { wires: [...wires, h(2, 2, 1, 2)] }, 'nets 1 and 2 are shorted at (1, 2)'],
    ['a short in a column', { wires: [...wires, v(2, 1, 1, 2)] }, 'nets 1 and 2 are shorted at (1, 2)'],
    ['a stray via', { vias: [...vias, { net: 1, x: 2, y: 2 }] }, 'net 1 has a via off its wires at (2, 2)'],
    ['a trunk on the pins', { wires: [...wires, h(1, 3, 0, 1)] }, 'net 1 has a wire out of place at (0, 3)'],
    ['a branch to no pin', { wires: [...wires, v(1, 0, 0, 2)] }, 'net 1 has a wire out of place at (0, 0)'],
    ['a trunk past the end', { wires: [...wires, h(2, 1, 2, 3)] }, 'net 2 has a wire out of place at (2, 1)'],
  ])('finds %s', (_, change, fault) => {
    expect(checkChannel(channel, { ...sound, ...change })).toContain(fault);
  });

  it('finds a net that does not leave by its end', () => {
    expect(checkChannel({ ...channel, left: [1] }, sound)).toEqual(['net 1 is open']);
  });
});
