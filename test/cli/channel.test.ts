import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { inScratchFolder } from '../judges.ts';
import { hlsc } from './hlsc.ts';

function channel(text: string, ...options: string[]) {
  return inScratchFolder(async (folder) => {
    writeFileSync(join(folder, 'pins.txt'), text);
    const result = await hlsc('channel', join(folder, 'pins.txt'), '-o', folder, ...options);
    return { ...result, svg: result.code === 0 ? readFileSync(join(folder, 'pins.svg'), 'utf8') : '' };
  });
}

describe('hlsc channel', () => {
  it('prints the routing as JSON, with the bottom pins at 0 and the top ones above the last track', async () => {
    const { stdout, code } = await channel('7 0\r\n0, 7\r\n\r\n', '--json');
    const { wires, ...figures } = JSON.parse(stdout);
    expect([code, figures]).toEqual([0, { density: 1, tracks: 1, vias: 2 }]);
    expect(new Set(wires)).toEqual(
      new Set([
        { net: 7, layer: 'v', x1: 0, y1: 1, x2: 0, y2: 2 },
        { net: 7, layer: 'h', x1: 0, y1: 1, x2: 1, y2: 1 },
        { net: 7, layer: 'v', x1: 1, y1: 0, x2: 1, y2: 1 },
      ]),
    );
  });

  it('sums up, and draws every net and via', async () => {
    const { stdout, svg } = await channel('1 2\n2 1\n', '--effort', 'low');
    expect(stdout).toMatch(/^columns +2, and 1 beyond the ends\ndensity +2\ntracks +3\nvias +6\n/);
    expect([svg.match(/<title>/g)?.length, svg.match(/<circle/g)?.length]).toEqual([2, 6]);
  });

  it('needs no track for a channel with nothing to join', async () => {
    expect(JSON.parse((await channel('0 1\n0 2\n', '--json')).stdout)).toEqual({
      density: 0,
      tracks: 0,
      vias: 0,
      wires: [],
    });
  });

  it.each([
    ['', /has 2 lines of pins, and .* has 0/],
    ['1 2\n2 1\n3 3\n', /pins.txt:3:1: error: a channel has 2 lines/],
    ['1 2 3\n2 1\n', /pins.txt:2:1: error: the top has 3 columns and the bottom 2/],
    ['1 2\n2 -1\n', /pins.txt:2:3: error: `-1` is not a net's number/],
  ])('refuses %j', async (text, message) => {
    expect(await channel(text)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  });
});
