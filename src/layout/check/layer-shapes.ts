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
  /** Each shape's x1, y1, x2 and y2. */
  corners = new Int32Array(1024);
  private bins: Bins | undefined;
  private pairs: { reach: number; shapes: number[] } | undefined;

  constructor(private readonly die: Rect) {}

  get count(): number {
    return this.nodes.length;
  }

  /** Adds a rectangle, moved by `x` and `y`. */
  add({ x1, y1, x2, y2 }: Rect, origin: Origin, node: number, x = 0, y = 0): void {
    const at = 4 * this.nodes.length;
    if (at === this.corners.length) this.grow();
    const { corners } = this;
    corners[at] = x1 + x;
    corners[at + 1] = y1 + y;
    corners[at + 2] = x2 + x;
    corners[at + 3] = y2 + y;
    this.origins.push(origin);
    this.nodes.push(node);
  }

  rect(shape: number): Rect {
    const { corners } = this;
    const at = 4 * shape;
    return { x1: corners[at], y1: corners[at + 1], x2: corners[at + 2], y2: corners[at + 3] };
  }

  /** The clear distance between two shapes along x (axis 0) or y (1); negative where they run side by side. */
  gap(a: number, b: number, axis: number): number {
    const { corners } = this;
    const low = Math.max(corners[4 * a + axis], corners[4 * b + axis]);
    return low - Math.min(corners[4 * a + 2 + axis], corners[4 * b + 2 + axis]);
  }

  /** A shape's extent along an axis. */
  side(shape: number, axis: number): number {
    return this.corners[4 * shape + 2 + axis] - this.corners[4 * shape + axis];
  }

  area(shape: number): number {
    return this.side(shape, 0) * this.side(shape, 1);
  }

  /** The shapes that overlap or touch an area. */
  touching({ x1, y1, x2, y2 }: Rect): number[] {
    const bins = this.binned();
    return Array.from(bins.found.subarray(0, bins.search(x1, y1, x2, y2)));
  }

  /** Whether a single shape covers all of an area. */
  oneCovers({ x1, y1, x2, y2 }: Rect): boolean {
    const bins = this.binned();
    // Turned inside out, an area is touched by just the shapes that contain it.
    return bins.search(x2, y2, x1, y1) > 0;
  }

  rectsTouching(area: Rect): Rect[] {
    return this.touching(area).map((shape) => this.rect(shape));
  }

  /**
   * Shapes two by two, among them every pair within `reach` along both axes that has a drawn shape or an outer pin.
   * Each pair comes once, and a drawn shape first.
   */
  pairsWithin(reach: number): readonly number[] {
    if (this.pairs && this.pairs.reach >= reach) return this.pairs.shapes;
    const shapes: number[] = [];
    const bins = this.binned();
    for (let shape = 0; shape < this.origins.length; shape++) {
      const origin = this.origins[shape];
      if (origin === 'drawn' || origin === 'outer pin') this.addPairsOf(shape, bins, reach, shapes);
    }
    this.pairs = { reach, shapes };
    return shapes;
  }

  private addPairsOf(shape: number, bins: Bins, reach: number, pairs: number[]): void {
    const { corners, origins } = this;
    const at = 4 * shape;
    const count = bins.search(
      corners[at] - reach,
      corners[at + 1] - reach,
      corners[at + 2] + reach,
      corners[at + 3] + reach,
    );
    for (let i = 0; i < count; i++) {
      const other = bins.found[i];
      if (origins[other] === origins[shape] ? other > shape : origins[other] !== 'drawn') pairs.push(shape, other);
    }
  }

  private binned(): Bins {
    return (this.bins ??= new Bins(this.die, this.corners.subarray(0, 4 * this.count)));
  }

  private grow(): void {
    const larger = new Int32Array(4 * this.corners.length);
    larger.set(this.corners);
    this.corners = larger;
  }
}

/** Each bin's shapes are `members` from `start[bin]` up to `start[bin + 1]`. The outer bins reach to infinity. */
class Bins {
  /** What the last search found. */
  readonly found: Int32Array;
  private readonly start: Int32Array;
  private readonly members: Int32Array;
  private readonly seenIn: Int32Array;
  private searches = 0;
  private readonly columns: number;
  private readonly rows: number;
  /** A bin's side is 2 to this power. */
  private readonly shift: number;
  private readonly left: number;
  private readonly bottom: number;

  constructor(
    die: Rect,
    private readonly corners: Int32Array,
  ) {
    const count = corners.length >> 2;
    const [width, height] = [die.x2 - die.x1 + 1, die.y2 - die.y1 + 1];
    // `| 0` keeps these fields small integers for the engine.
    this.left = die.x1 | 0;
    this.bottom = die.y1 | 0;
    const binArea = (width * height * SHAPES_PER_BIN) / (count + 1);
    this.shift = Math.min(30, Math.max(0, Math.round(Math.log2(binArea) / 2))) | 0;
    this.columns = (width >> this.shift) + 1;
    this.rows = (height >> this.shift) + 1;
    this.found = new Int32Array(count);
    this.seenIn = new Int32Array(count);
    this.start = new Int32Array(this.columns * this.rows + 1);
    this.members = new Int32Array(0);
    this.deal(1);
    for (let bin = 1; bin < this.start.length; bin++) this.start[bin] += this.start[bin - 1];
    this.members = new Int32Array(this.start[this.start.length - 1]);
    this.deal(-1);
  }

  /** How many shapes overlap or touch an area. */
  search(x1: number, y1: number, x2: number, y2: number): number {
    const { corners, start, members, seenIn, found, columns } = this;
    const search = ++this.searches;
    const left = this.column(Math.min(x1, x2));
    const right = this.column(x2);
    let count = 0;
    for (let row = this.row(Math.min(y1, y2)), top = this.row(y2); row <= top; row++) {
      for (let at = start[row * columns + left], end = start[row * columns + right + 1]; at < end; at++) {
        const shape = members[at];
        if (corners[4 * shape] > x2 || corners[4 * shape + 2] < x1) continue;
        if (corners[4 * shape + 1] > y2 || corners[4 * shape + 3] < y1 || seenIn[shape] === search) continue;
        seenIn[shape] = search;
        found[count++] = shape;
      }
    }
    return count;
  }

  private column(x: number): number {
    return Math.max(0, Math.min(this.columns - 1, (x - this.left) >> this.shift));
  }

  private row(y: number): number {
    return Math.max(0, Math.min(this.rows - 1, (y - this.bottom) >> this.shift));
  }

  /** With a step of 1, counts each bin's shapes. With -1, lists them, from the bin's end back to its start. */
  private deal(step: number): void {
    const { corners, start, members, columns } = this;
    for (let at = 0; at < corners.length; at += 4) {
      const left = this.column(corners[at]);
      const right = this.column(corners[at + 2]);
      for (let row = this.row(corners[at + 1]), top = this.row(corners[at + 3]); row <= top; row++) {
        for (let bin = row * columns + left; bin <= row * columns + right; bin++) {
          start[bin] += step;
          if (step < 0) members[start[bin]] = at >> 2;
        }
      }
    }
  }
}
