import type { Rect } from '../../support/geometry.ts';

/**
 * Where a shape comes from. Rules are checked only where drawn wiring takes part: cells are taken as given. Of a pin's
 * shapes, only the outer ones, which reach their cell's outline, can meet another cell's.
 */
export type Origin = 'drawn' | 'inner pin' | 'outer pin' | 'obstruction';

const SHAPES_PER_BIN = 3;

/** The rectangles on one layer, known by their index, in a grid of bins. All are added before the first search. */
export class LayerShapes {
  readonly origins: Origin[] = [];
  /** The node that each shape is in the layout's connectivity. */
  readonly nodes: number[] = [];
  private corners = new Int32Array(1024);
  private bins: Bins | undefined;

  constructor(private readonly die: Rect) {}

  get count(): number {
    return this.nodes.length;
  }

  add({ x1, y1, x2, y2 }: Rect, origin: Origin, node: number): void {
    const at = 4 * this.count;
    if (at === this.corners.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.corners);
      this.corners = larger;
    }
    this.corners[at] = x1;
    this.corners[at + 1] = y1;
    this.corners[at + 2] = x2;
    this.corners[at + 3] = y2;
    this.origins.push(origin);
    this.nodes.push(node);
  }

  rect(shape: number): Rect {
    const { corners } = this;
    const at = 4 * shape;
    return { x1: corners[at], y1: corners[at + 1], x2: corners[at + 2], y2: corners[at + 3] };
  }

  /** The shapes that overlap or touch an area. */
  touching(area: Rect): number[] {
    const { corners } = this;
    const bins = (this.bins ??= new Bins(this.die, corners.subarray(0, 4 * this.count)));
    const { start, members, seenIn } = bins;
    const search = ++bins.searches;
    const found: number[] = [];
    const [left, right] = [bins.column(area.x1), bins.column(area.x2)];
    for (let row = bins.row(area.y1), top = bins.row(area.y2); row <= top; row++) {
      for (let at = start[row * bins.columns + left], end = start[row * bins.columns + right + 1]; at < end; at++) {
        const shape = members[at];
        if (corners[4 * shape] > area.x2 || corners[4 * shape + 2] < area.x1) continue;
        if (corners[4 * shape + 1] > area.y2 || corners[4 * shape + 3] < area.y1 || seenIn[shape] === search) continue;
        seenIn[shape] = search;
        found.push(shape);
      }
    }
    return found;
  }

  rectsTouching(area: Rect): Rect[] {
    return this.touching(area).map((shape) => this.rect(shape));
  }
}

/** Each bin's shapes are `members` from `start[bin]` up to `start[bin + 1]`. The outer bins reach to infinity. */
class Bins {
  readonly columns: number;
  readonly start: Int32Array;
  readonly members: Int32Array;
  readonly seenIn: Int32Array;
  searches = 0;
  private readonly rows: number;
  private readonly size: number;

  constructor(
    private readonly die: Rect,
    corners: Int32Array,
  ) {
    const count = corners.length / 4;
    const [width, height] = [die.x2 - die.x1 + 1, die.y2 - die.y1 + 1];
    this.size = Math.sqrt((width * height * SHAPES_PER_BIN) / (count + 1));
    this.columns = Math.ceil(width / this.size);
    this.rows = Math.ceil(height / this.size);
    this.seenIn = new Int32Array(count);
    const start = (this.start = new Int32Array(this.columns * this.rows + 1));
    this.visit(corners, (bin) => start[bin]++);
    for (let bin = 1; bin < start.length; bin++) start[bin] += start[bin - 1];
    const members = (this.members = new Int32Array(start[start.length - 1]));
    this.visit(corners, (bin, shape) => (members[--start[bin]] = shape));
  }

  column(x: number): number {
    return Math.max(0, Math.min(this.columns - 1, ((x - this.die.x1) / this.size) | 0));
  }

  row(y: number): number {
    return Math.max(0, Math.min(this.rows - 1, ((y - this.die.y1) / this.size) | 0));
  }

  private visit(corners: Int32Array, action: (bin: number, shape: number) => void): void {
    for (let at = 0; at < corners.length; at += 4) {
      const [left, right] = [this.column(corners[at]), this.column(corners[at + 2])];
      for (let row = this.row(corners[at + 1]), top = this.row(corners[at + 3]); row <= top; row++) {
        for (let column = left; column <= right; column++) action(row * this.columns + column, at >> 2);
      }
    }
  }
}
