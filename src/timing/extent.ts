import { sumBy } from '../support/collections.ts';
import type { Point } from '../support/geometry.ts';
import type { Sink } from './circuit.ts';

/** The bounding box of a net's pins, and their number. */
export class Extent {
  x1 = Infinity;
  y1 = Infinity;
  x2 = -Infinity;
  y2 = -Infinity;
  pins = 0;

  add({ x, y }: Point): this {
    this.x1 = Math.min(this.x1, x);
    this.y1 = Math.min(this.y1, y);
    this.x2 = Math.max(this.x2, x);
    this.y2 = Math.max(this.y2, y);
    this.pins++;
    return this;
  }

  /** Becomes what the other is. */
  copy({ x1, y1, x2, y2, pins }: Extent): this {
    this.x1 = x1;
    this.y1 = y1;
    this.x2 = x2;
    this.y2 = y2;
    this.pins = pins;
    return this;
  }

  nearestTo({ x, y }: Point): Point {
    return { x: Math.min(Math.max(x, this.x1), this.x2), y: Math.min(Math.max(y, this.y1), this.y2) };
  }
}

export function extentOf(sinks: readonly Sink[]): Extent {
  const extent = new Extent();
  for (let index = 0; index < sinks.length; index++) extent.add(sinks[index].at);
  return extent;
}

export function centroidOf(sinks: readonly Sink[]): Point {
  const mean = (axis: 'x' | 'y'): number => Math.round(sumBy(sinks, (sink) => sink.at[axis]) / sinks.length);
  return { x: mean('x'), y: mean('y') };
}
