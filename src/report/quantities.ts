/** Areas, times and shares, written alike in the terminal, the pictures and the pages. */
import { grouped } from '../support/words.ts';

export function formatArea(areaUm2: number): string {
  return `${grouped(areaUm2, areaUm2 < 100 ? 2 : 0)} µm²`;
}

export function formatTime(timeNs: number): string {
  return `${Number(timeNs.toPrecision(4))} ns`;
}

export function formatShare(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** How far an outcome is from its estimate, with its sign. */
export function formatChange(reached: number, expected: number): string {
  return `${reached < expected ? '' : '+'}${formatShare(reached / expected - 1)}`;
}
