/** The graph that the maze router works on, and the trees that it finds. Nothing here knows of geometry. */

/** What a node allows: a wire to the next node in x or in y, and a via pad. A via needs a pad on both its layers. */
export const EAST = 1;
export const NORTH = 2;
export const PAD = 4;

export interface MazeLayer {
  readonly horizontal: boolean;
  /** Of one step in x and in y. */
  readonly costX: number;
  readonly costY: number;
  /** How many further slots of its track each node claims, and how many the lowest node of a run does. */
  readonly reach: number;
  readonly minReach: number;
}

/** A grid of `width` by `height` nodes on each layer. Each node is also a slot, which one net at most may claim. */
export class Maze {
  readonly depth: number;
  readonly open: Uint8Array;
  /** By layer: from a node to the next on its track, and the layer's reaches. */
  readonly along: Int32Array;
  readonly reach: Int32Array;
  readonly minReach: Int32Array;

  constructor(
    readonly width: number,
    readonly height: number,
    readonly layers: readonly MazeLayer[],
    readonly viaCost: number,
  ) {
    this.depth = layers.length;
    this.open = new Uint8Array(width * height * this.depth);
    this.along = Int32Array.from(layers, ({ horizontal }) => (horizontal ? 1 : width) * this.depth);
    this.reach = Int32Array.from(layers, (layer) => layer.reach);
    this.minReach = Int32Array.from(layers, (layer) => layer.minReach);
  }

  node(x: number, y: number, z: number): number {
    return (y * this.width + x) * this.depth + z;
  }

  x(node: number): number {
    return ((node / this.depth) | 0) % this.width;
  }

  y(node: number): number {
    return (node / (this.depth * this.width)) | 0;
  }

  z(node: number): number {
    return node % this.depth;
  }

  /** In steps along x and y. */
  distance(node: number, x: number, y: number): number {
    const place = (node / this.depth) | 0;
    const line = (place / this.width) | 0;
    return Math.abs(place - line * this.width - x) + Math.abs(line - y);
  }

  costOf(path: readonly number[]): number {
    let cost = 0;
    for (let i = 1; i < path.length; i++) {
      const stride = Math.abs(path[i] - path[i - 1]);
      const { costX, costY } = this.layers[this.z(path[i])];
      cost += stride < this.depth ? this.viaCost : stride === this.depth ? costX : costY;
    }
    return cost;
  }

  /** Whether one move leads from either node to the other. */
  joins(a: number, b: number): boolean {
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    if (this.z(low) !== this.z(high)) return (this.open[low] & this.open[high] & PAD) !== 0;
    return (this.open[low] & (this.y(low) === this.y(high) ? EAST : NORTH)) !== 0;
  }
}

/** One way into a terminal. */
export interface Access {
  readonly node: number;
  readonly cost: number;
  /** The slots that its own metal claims, those for the minimum area included, as steps from its node. */
  readonly slots: Int32Array;
  /** Slots of neighbouring tracks that it comes too near to, which not even its own net may use. */
  readonly shadows: Int32Array;
  /** Its bit among its terminal's accesses, and those of the others that may be used with it. */
  readonly mark: number;
  readonly mates: number;
}

export const NO_SLOTS = new Int32Array(0);

/** Where two of its accesses are used, the terminal's own metal carries the net between them. */
export interface Terminal<A extends Access = Access> {
  readonly accesses: readonly A[];
  /** The node that stands for it where one is enough. */
  readonly centre: number;
}

/** A path that adds one terminal to a tree. It starts on an earlier branch, or at a terminal already reached. */
export interface Branch<A extends Access = Access> {
  readonly nodes: readonly number[];
  readonly source?: Contact<A>;
  readonly target: Contact<A>;
}

export interface Contact<A extends Access = Access> {
  /** An index into the net's terminals. */
  readonly terminal: number;
  readonly access: A;
}

/** Grows from the net's first terminal. A net with only one terminal has one branch of one node. */
export type Tree<A extends Access = Access> = readonly Branch<A>[];

export function contactsOf<A extends Access>(tree: Tree<A>): Contact<A>[] {
  const contacts: Contact<A>[] = [];
  for (const { source, target } of tree) contacts.push(...(source ? [source, target] : [target]));
  return contacts;
}

/** The node of the middle one of the cheapest accesses. */
export function centreOf(accesses: readonly Access[]): number {
  let cheapest: number[] = [];
  for (let i = 0, least = accesses[0]?.cost; i < accesses.length; i++) {
    const { cost, node } = accesses[i];
    if (cost < least) cheapest = [];
    if (cost <= least) cheapest.push(node);
    least = Math.min(least, cost);
  }
  return cheapest[cheapest.length >> 1] ?? 0;
}

/** A path in a maze that has gained lines of nodes, each `line` nodes long: `moved` gives a node's new number. */
export function stretchPath(path: readonly number[], line: number, moved: (node: number) => number): number[] {
  const stretched = [moved(path[0])];
  for (const node of path.slice(1).map(moved)) {
    let last = stretched.at(-1)!;
    while (Math.abs(node - last) > line) {
      last += Math.sign(node - last) * line;
      stretched.push(last);
    }
    stretched.push(node);
  }
  return stretched;
}

/** Confines searches to part of the maze, in tiles. */
export interface Corridor {
  /** The tile of node (x, y) is `tileOfX[x] + tileOfY[y]`. */
  readonly tileOfX: Int32Array;
  readonly tileOfY: Int32Array;
  /** What each step in a tile costs extra; negative where the net may not go. */
  readonly tolls: Int8Array;
  /** What each step on the top layer costs extra. */
  topToll: number;
  /** Sets the tolls for a net, with `margin` more tiles on each side of its own. */
  open(net: number, margin: number): void;
}

export function wholeMaze({ width, height }: Maze): Corridor {
  return {
    tileOfX: new Int32Array(width),
    tileOfY: new Int32Array(height),
    tolls: new Int8Array(1),
    topToll: 0,
    open: () => {},
  };
}
