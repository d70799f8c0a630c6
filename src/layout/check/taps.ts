import { groupBy } from '../../support/collections.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import { macroOf, outlineOf } from '../geometry.ts';
import type { Layout } from '../layout.ts';
import type { Report } from './artwork.ts';

/** Every point of a cell must be within the library's distance of the middle of a well tap in the same row. */
export function checkTaps({ cells, fillers }: Layout, lef: Lef, report: Report): void {
  if (!lef.taps) return;
  const { cell: tap, distance } = lef.taps;
  const taps = fillers.filter(({ cell }) => cell === tap).sort((a, b) => a.at.x - b.at.x);
  const tapsAt = groupBy(taps, ({ at }) => at.y);
  const half = macroOf(lef, tap).width / 2;
  for (const cell of cells) {
    const outline = outlineOf(cell, macroOf(lef, cell.cell));
    let coveredTo = outline.x1;
    for (const { at } of tapsAt.get(outline.y1) ?? []) {
      if (at.x + half - distance > coveredTo) break;
      coveredTo = Math.max(coveredTo, at.x + half + distance);
    }
    if (coveredTo < outline.x2) report(`cell ${cell.name} too far from a well tap`, outline);
  }
}
