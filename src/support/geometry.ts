/** In integer database units, y upward. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** In integer database units, with x1 <= x2 and y1 <= y2. */
export interface Rect {
  readonly x1: number;
  readonly y1: number;
  readonly x2: number;
  readonly y2: number;
}

/** Along the axes, as wires run. */
export function distance(a: Point, b: Point): number {
  return Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
}

export const ORIGIN: Point = { x: 0, y: 0 };
