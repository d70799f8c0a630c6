import { entryOf, maxOf, minBy, sumBy } from '../../support/collections.ts';
import type { Rect } from '../../support/geometry.ts';
import type { BlockGraph, Bundle } from './blocks.ts';

type Axis = 'x' | 'y';

/** Each side of a cut has at least this share of the area, unless one block is too large for that. */
const LEAST_SHARE = 0.35;
/** Later rounds cut again, knowing where the first put the blocks beyond each box. */
const ROUNDS = 3;

/**
 * A slicing floorplan by recursive min-cut, after Chotin: each box is cut across its longer side, in proportion to the
 * areas on the two sides. Blocks are made of cells, so they take any shape and leave no dead space. Blocks beyond the
 * box draw those that they are wired to towards their side.
 */
export function slice(graph: BlockGraph, die: Rect): Rect[] {
  let best = graph.blocks.map(() => die);
  for (let round = 0; round < ROUNDS; round++) {
    const boxes = sliceOnce(graph, die, best);
    if (round === 0 || bundledLength(graph, boxes) < bundledLength(graph, best)) best = boxes;
  }
  return best;
}

/** The half perimeters between the centres of the blocks, over all wires. */
export function bundledLength({ bundles }: BlockGraph, boxes: readonly Rect[]): number {
  const span = (blocks: readonly number[], axis: Axis): number => {
    const centres = blocks.map((block) => centre(boxes[block], axis));
    return Math.max(...centres) - Math.min(...centres);
  };
  return sumBy(bundles, ({ blocks, wires }) => wires * (span(blocks, 'x') + span(blocks, 'y')));
}

function sliceOnce(graph: BlockGraph, die: Rect, earlier: readonly Rect[]): Rect[] {
  const boxes = [...earlier];
  const areaOf = (members: readonly number[]): number => sumBy(members, (block) => graph.blocks[block].cellAreaUm2);
  const waiting = [{ members: [...boxes.keys()], box: die }];
  for (const { members, box } of waiting) {
    if (members.length === 1) boxes[members[0]] = box;
    if (members.length <= 1) continue;
    const axis = box.x2 - box.x1 >= box.y2 - box.y1 ? 'x' : 'y';
    const sides = new Bisection(graph, members, (block) => centre(boxes[block], axis) - centre(box, axis)).best();
    const [from, to] = [`${axis}1`, `${axis}2`] as const;
    const cut = Math.round(box[from] + ((box[to] - box[from]) * areaOf(sides[0])) / areaOf(members));
    for (const [side, edge] of [to, from].entries()) {
      const half = { ...box, [edge]: cut };
      waiting.push({ members: sides[side], box: half });
      // In the first round nothing is known of a block but the half that it has come to.
      if (earlier[0] === die) for (const block of sides[side]) boxes[block] = half;
    }
  }
  return boxes;
}

function centre(box: Rect, axis: Axis): number {
  return (box[`${axis}1`] + box[`${axis}2`]) / 2;
}

/** Fiduccia and Mattheyses's passes, over few enough blocks that gains need no buckets. */
class Bisection {
  private readonly sides = new Map<number, 0 | 1>();
  private readonly bundlesAt = new Map<number, Bundle[]>();
  /** The ends of each bundle on either side. */
  private readonly ends = new Map<Bundle, [number, number]>();
  /** Those that no move has changed since they were worked out. */
  private readonly gains = new Map<number, number>();
  private readonly totalUm2: number;
  private readonly leastUm2: number;
  private highUm2 = 0;

  /** `offsetOf` says how far to the high side of the cut a block is known to lie. */
  constructor(
    private readonly graph: BlockGraph,
    private readonly members: readonly number[],
    offsetOf: (block: number) => number,
  ) {
    this.totalUm2 = sumBy(members, (block) => this.areaOf(block));
    const restUm2 = this.totalUm2 - maxOf(members, (block) => this.areaOf(block));
    this.leastUm2 = 0.999 * Math.min(LEAST_SHARE * this.totalUm2, restUm2);
    for (const block of members) {
      this.sides.set(block, 0);
      this.bundlesAt.set(block, []);
    }
    for (const bundle of graph.bundles) {
      const inside = bundle.blocks.filter((block) => this.sides.has(block));
      const offsets = bundle.blocks.filter((block) => !this.sides.has(block)).map(offsetOf);
      const pulls = (sign: number): number => Number(offsets.some((offset) => sign * offset > 0));
      this.ends.set(bundle, [inside.length + pulls(-1), pulls(1)]);
      for (const block of inside) this.bundlesAt.get(block)!.push(bundle);
    }
  }

  best(): [number[], number[]] {
    const on = (side: number): number[] => this.members.filter((block) => this.sides.get(block) === side);
    while (this.highUm2 < this.leastUm2) {
      const fitting = on(0).filter((block) => this.highUm2 + this.areaOf(block) <= this.totalUm2 - this.leastUm2);
      if (fitting.length === 0) break;
      this.move(minBy(fitting, (block) => -this.gainOf(block))!);
    }
    while (this.pass() > 0);
    return [on(0), on(1)];
  }

  /** Moves each block once, the best first, and keeps the best start of those moves. Gives the wires saved. */
  private pass(): number {
    const moved: number[] = [];
    const free = new Set(this.members);
    let [saved, best] = [0, { saved: 0, moves: 0 }];
    for (;;) {
      const movable = [...free].filter((block) => this.isBalanced(this.highUm2 + this.shiftOf(block), 0.5));
      const block = minBy(movable, (one) => -this.gainOf(one));
      if (block === undefined) break;
      saved += this.gainOf(block);
      this.move(block);
      free.delete(block);
      moved.push(block);
      if (saved > best.saved && this.isBalanced(this.highUm2, 1)) best = { saved, moves: moved.length };
    }
    for (const block of moved.slice(best.moves)) this.move(block);
    return best.saved;
  }

  /** Within a pass the balance is kept loosely, or two large blocks could never trade sides. */
  private isBalanced(highUm2: number, strictness: number): boolean {
    const leastUm2 = this.members.length <= 3 && strictness < 1 ? -1 : strictness * this.leastUm2;
    return Math.min(highUm2, this.totalUm2 - highUm2) >= leastUm2;
  }

  private gainOf(block: number): number {
    const side = this.sides.get(block)!;
    return entryOf(this.gains, block, () =>
      sumBy(this.bundlesAt.get(block)!, (bundle) => {
        const ends = this.ends.get(bundle)!;
        return bundle.wires * (Number(ends[1 - side] > 0) - Number(ends[side] > 1));
      }),
    );
  }

  private move(block: number): void {
    const side = this.sides.get(block)!;
    this.highUm2 += this.shiftOf(block);
    this.sides.set(block, side ? 0 : 1);
    this.gains.delete(block);
    for (const bundle of this.bundlesAt.get(block)!) {
      const ends = this.ends.get(bundle)!;
      ends[side]--;
      ends[1 - side]++;
      if (ends[side] <= 1 || ends[1 - side] <= 2) for (const other of bundle.blocks) this.gains.delete(other);
    }
  }

  private shiftOf(block: number): number {
    return this.sides.get(block) ? -this.areaOf(block) : this.areaOf(block);
  }

  private areaOf(block: number): number {
    return this.graph.blocks[block].cellAreaUm2;
  }
}
