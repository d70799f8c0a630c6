/** How rectangles of one layer lie to each other. Distances are the greater of x and y, which satisfies any metric. */
import type { Rect } from '../../support/geometry.ts';
import { contains, uncovered } from '../../support/rectangles.ts';

/** The distance between the projections on each axis; negative where they overlap. */
function gapsBetween(a: Rect, b: Rect): { dx: number; dy: number } {
  return { dx: Math.max(a.x1, b.x1) - Math.min(a.x2, b.x2), dy: Math.max(a.y1, b.y1) - Math.min(a.y2, b.y2) };
}

export function apart(a: Rect, b: Rect, spacing: number): boolean {
  return a.x1 - b.x2 >= spacing || b.x1 - a.x2 >= spacing || a.y1 - b.y2 >= spacing || b.y1 - a.y2 >= spacing;
}

/** The rectangle between the inner edges of two others: their overlap, or the gap that parts them. */
export function between(a: Rect, b: Rect): Rect {
  const left = Math.max(a.x1, b.x1);
  const right = Math.min(a.x2, b.x2);
  const bottom = Math.max(a.y1, b.y1);
  const top = Math.min(a.y2, b.y2);
  return { x1: Math.min(left, right), y1: Math.min(bottom, top), x2: Math.max(left, right), y2: Math.max(bottom, top) };
}

export function covered(rect: Rect, by: readonly Rect[]): boolean {
  const overlapping: Rect[] = [];
  for (let i = 0; i < by.length; i++) {
    if (apart(rect, by[i], 0)) continue;
    if (contains(by[i], rect)) return true;
    overlapping.push(by[i]);
  }
  return overlapping.length > 1 && uncovered(rect, overlapping).length === 0;
}

/** Whether `added` can become part of the piece of metal `piece` without making a notch or a neck. */
export function mergesCleanly(added: Rect, piece: readonly Rect[], width: number, spacing: number): boolean {
  const all = [added, ...piece];
  let held = false;
  for (const rect of piece) {
    if (apart(added, rect, spacing)) continue;
    const { dx, dy } = gapsBetween(added, rect);

    const faces = Math.min(dx, dy) < 0 && Math.max(dx, dy) > 0;
    if (dx <= 0 && dy <= 0 && Math.hypot(dx, dy) >= width) held = true;
    else if (faces ? !covered(between(added, rect), all) : !cornerFilled(added, rect, all)) return false;
  }
  return held;
}

/** For two rectangles that meet corner to corner, or nearly: whether metal joins them along one side of the corner. */
function cornerFilled(a: Rect, b: Rect, metal: readonly Rect[]): boolean {
  const { x1, y1, x2, y2 } = between(a, b);
  const rising = a.x1 + a.x2 < b.x1 + b.x2 === a.y1 + a.y2 < b.y1 + b.y2;
  const [above, below] = [
    { y1, y2: y2 + 1 },
    { y1: y1 - 1, y2 },
  ];
  return (
    covered({ x1: x1 - 1, x2, ...(rising ? above : below) }, metal) ||
    covered({ x1, x2: x2 + 1, ...(rising ? below : above) }, metal)
  );
}
