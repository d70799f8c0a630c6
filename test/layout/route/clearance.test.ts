import { describe, expect, it } from 'vitest';
import { covered, mergesCleanly } from '../../../src/layout/route/clearance.ts';

const rect = (x1: number, y1: number, x2: number, y2: number) => ({ x1, y1, x2, y2 });

describe('covering', () => {
  it('may take several rectangles, and misses no hole', () => {
    const halves = [rect(0, 0, 5, 10), rect(5, 0, 10, 10)];
    expect(covered(rect(2, 2, 8, 8), halves)).toBe(true);
    expect(covered(rect(2, 2, 8, 8), [halves[0], rect(5, 0, 10, 4), rect(5, 5, 10, 10)])).toBe(false);
  });
});

describe('a pad on a pin, with a width and a spacing of 6', () => {
  const ell = [rect(0, 0, 6, 40), rect(0, 0, 40, 6)];
  const merges = (x: number, y: number) => mergesCleanly(rect(x, y, x + 8, y + 8), ell, 6, 6);

  it('may stick out of an arm, or fill the corner', () => {
    expect([merges(-1, 20), merges(0, 0), merges(-1, 12)]).toEqual([true, true, true]);
  });

  it('may not leave a notch beside the other arm', () => {
    expect(merges(0, 9)).toBe(false);
  });

  it('may not hang on by a corner, or lie apart', () => {
    expect([merges(4, 38), merges(20, 20)]).toEqual([false, false]);
  });
});
