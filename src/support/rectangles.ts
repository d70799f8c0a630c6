/** Arithmetic on rectangles. */
import type { Point, Rect } from './geometry.ts';

export function rectBetween(a: Point, b: Point): Rect {
  return { x1: Math.min(a.x, b.x), y1: Math.min(a.y, b.y), x2: Math.max(a.x, b.x), y2: Math.max(a.y, b.y) };
}

export function shifted(rect: Rect, by: Point): Rect {
  return { x1: rect.x1 + by.x, y1: rect.y1 + by.y, x2: rect.x2 + by.x, y2: rect.y2 + by.y };
}

export function grown(rect: Rect, margin: number): Rect {
  return { x1: rect.x1 - margin, y1: rect.y1 - margin, x2: rect.x2 + margin, y2: rect.y2 + margin };
}

/** The metal of a centre line, which reaches half its width past both ends. */
export function wireRect(from: Point, to: Point, width: number): Rect {
  return grown(rectBetween(from, to), width / 2);
}

/** The least rectangle around one or more others. */
export function boundsOf(rects: readonly Rect[]): Rect {
  return rects.reduce((a, b) => ({
    x1: Math.min(a.x1, b.x1),
    y1: Math.min(a.y1, b.y1),
    x2: Math.max(a.x2, b.x2),
    y2: Math.max(a.y2, b.y2),
  }));
}

export function centreOf(rect: Rect): Point {
  return { x: (rect.x1 + rect.x2) / 2, y: (rect.y1 + rect.y2) / 2 };
}

export function areaOf(rect: Rect): number {
  return (rect.x2 - rect.x1) * (rect.y2 - rect.y1);
}

export function narrowerSide(rect: Rect): number {
  return Math.min(rect.x2 - rect.x1, rect.y2 - rect.y1);
}

export function contains(outer: Rect, inner: Rect): boolean {
  return outer.x1 <= inner.x1 && outer.y1 <= inner.y1 && outer.x2 >= inner.x2 && outer.y2 >= inner.y2;
}

/** The parts of `rect` that none of `cover` covers, without overlap. */
export function uncovered(rect: Rect, cover: readonly Rect[]): Rect[] {
  let parts = [rect];
  for (const { x1, y1, x2, y2 } of cover) {
    const rest: Rect[] = [];
    for (const part of parts) {
      if (x1 >= part.x2 || x2 <= part.x1 || y1 >= part.y2 || y2 <= part.y1) {
        rest.push(part);
        continue;
      }
      const [bottom, top] = [Math.max(y1, part.y1), Math.min(y2, part.y2)];
      if (part.y1 < y1) rest.push({ x1: part.x1, y1: part.y1, x2: part.x2, y2: y1 });
      if (part.y2 > y2) rest.push({ x1: part.x1, y1: y2, x2: part.x2, y2: part.y2 });
      if (part.x1 < x1) rest.push({ x1: part.x1, y1: bottom, x2: x1, y2: top });
      if (part.x2 > x2) rest.push({ x1: x2, y1: bottom, x2: part.x2, y2: top });
    }
    parts = rest;
  }
  return parts;
}
