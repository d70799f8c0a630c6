import { describe, expect, it } from 'vitest';
import type { Channel } from '../../../../src/layout/route/channel/channel.ts';
import { routeLeftEdge } from '../../../../src/layout/route/channel/left-edge.ts';
import { spaceTrunks } from '../../../../src/layout/route/channel/spacing.ts';
import { stackOf } from '../../../../src/layout/route/choose-stack.ts';
import { libraryNamed } from '../../../libraries.ts';

/** Wires of 0.6 µm and pads of 0.8 µm, 0.6 µm apart. */
const { lef } = libraryNamed('generic');
const stack = { ...stackOf(lef, 2), lef };

function pitchIn(channel: Channel, column: number) {
  const { heightAt } = spaceTrunks(routeLeftEdge(channel), stack);
  return heightAt(column, 2) - heightAt(column, 1);
}

describe('grid-free spacing', () => {
  it('pays for via to via only where two vias share a column', () => {
    expect(pitchIn({ top: [1, 0, 1], bottom: [2, 2, 0] }, 0)).toBe(1400);
    expect(pitchIn({ top: [1, 0, 0, 1], bottom: [0, 2, 2, 0] }, 1)).toBe(1300);
  });

  it('is as high as its trunks and their pads', () => {
    expect(spaceTrunks(routeLeftEdge({ top: [1, 0, 0, 1], bottom: [0, 2, 2, 0] }), stack).height).toBe(2100);
    expect(spaceTrunks(routeLeftEdge({ top: [1], bottom: [1] }), stack).height).toBe(0);
  });
});
