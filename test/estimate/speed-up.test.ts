import { expect, it } from 'vitest';
import { leftOfSlope, leftOfStep, paidOnSlope, paidOnStep } from '../../src/estimate/speed-up.ts';
import { range, sumBy } from '../../src/support/collections.ts';

it.each([
  ['slope', leftOfSlope, paidOnSlope],
  ['step', leftOfStep, paidOnStep],
])('the area paid on a %s is the sum of each gain at its price', (_, left, paid) => {
  const step = 0.001;
  for (const worth of [0.2, 1, 6]) {
    const prices = range(Math.round(worth / step)).map((index) => index * step);
    const sum = sumBy(prices, (price) => (price + step / 2) * (left(price) - left(price + step)));
    expect(paid(worth)).toBeCloseTo(sum, 5);
  }
});
