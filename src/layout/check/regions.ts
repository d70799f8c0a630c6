/** Exact questions about the union of a few rectangles. */
import { sumBy } from '../../support/collections.ts';
import type { Rect } from '../../support/geometry.ts';
import { areaOf, rectBetween, uncovered } from '../../support/rectangles.ts';

function disjoint(rects: readonly Rect[]): Rect[] {
  return rects.flatMap((rect, index) => uncovered(rect, rects.slice(0, index)));
}

export function unionArea(rects: readonly Rect[]): number {
  return sumBy(disjoint(rects), areaOf);
}

export function unionPerimeter(rects: readonly Rect[]): number {
  const parts = disjoint(rects);
  const shared = (a: Rect, b: Rect): number => (a !== b && touch(a, b) ? -gapX(a, b) - gapY(a, b) : 0);
  return sumBy(parts, (a) => 2 * (a.x2 - a.x1 + a.y2 - a.y1) - sumBy(parts, (b) => shared(a, b)));
}

/** The clear distance along x; where it is negative, the length over which the two run side by side. */
export function gapX(a: Rect, b: Rect): number {
  return Math.max(a.x1, b.x1) - Math.min(a.x2, b.x2);
}

export function gapY(a: Rect, b: Rect): number {
  return Math.max(a.y1, b.y1) - Math.min(a.y2, b.y2);
}

export function touch(a: Rect, b: Rect): boolean {
  return gapX(a, b) <= 0 && gapY(a, b) <= 0;
}

/** The space between two rectangles, or their overlap. */
export function between(a: Rect, b: Rect): Rect {
  const inner = { x: Math.max(a.x1, b.x1), y: Math.max(a.y1, b.y1) };
  return rectBetween(inner, { x: Math.min(a.x2, b.x2), y: Math.min(a.y2, b.y2) });
}

/**
 * Whether two parts of a region face each other across less than `limit`, by Euclidean distance. They do not where the
 * rest of the region, which `around` gives near any area, fills the gap or buries the edges that would face.
 */
export function faceWithin(a: Rect, b: Rect, limit: number, around: (area: Rect) => readonly Rect[]): boolean {
  const dx = gapX(a, b);
  const dy = gapY(a, b);
  if (dx <= 0 && dy <= 0 && dx + dy < 0) return false;
  if (Math.max(dx, 0) ** 2 + Math.max(dy, 0) ** 2 >= limit ** 2) return false;
  const gap = between(a, b);
  const others = around(gap);
  if (dx < 0 || dy < 0) return uncovered(gap, others).length > 0;

  // Corner to corner: look just outside both corners, along each pair of edges and across the gap.
  const [towardX, towardY] = [a.x1 < b.x1 ? 0.5 : -0.5, a.y1 < b.y1 ? 0.5 : -0.5];
  const [ax, bx] = towardX > 0 ? [gap.x1, gap.x2] : [gap.x2, gap.x1];
  const [ay, by] = towardY > 0 ? [gap.y1, gap.y2] : [gap.y2, gap.y1];
  const isClear = (x: number, y: number): boolean => !others.some((r) => r.x1 < x && x < r.x2 && r.y1 < y && y < r.y2);
  const bothClear = (x: number, y: number): boolean => isClear(ax + x, ay + y) && isClear(bx - x, by - y);
  const overTop = (dy > 0 || dx === 0) && bothClear(-towardX, towardY);
  const overSide = (dx > 0 || dy === 0) && bothClear(towardX, -towardY);
  return (overTop || overSide) && (dx + dy === 0 || bothClear(towardX, towardY));
}
