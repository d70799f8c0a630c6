import { UNREACHED } from './heap.ts';
import type { Access, Branch, Contact, Maze } from './maze.ts';

/** A branch with the slots that it claims, which are worked out once however often its net is ripped up. */
export class LaidBranch<A extends Access> implements Branch<A> {
  /** A slot may be listed twice. */
  readonly slots: number[] = [];
  readonly shadows: number[] = [];
  /** The box around its nodes. */
  x1 = UNREACHED;
  y1 = UNREACHED;
  x2 = 0;
  y2 = 0;

  constructor(
    maze: Maze,
    readonly nodes: readonly number[],
    readonly source: Contact<A> | undefined,
    readonly target: Contact<A>,
  ) {
    this.claimPath(maze);
    if (source) this.claimAccess(source.access);
    this.claimAccess(target.access);
  }

  /** The places, in order, whose nodes or accesses claim a contested slot. */
  troubledPlaces(maze: Maze, claims: Uint16Array): number[] {
    const { nodes, source, target } = this;
    const places: number[] = [];
    if (!anyContested(this.slots, claims) && !anyContested(this.shadows, claims)) return places;
    if (source && isContested(source.access, claims)) places.push(0);
    for (let i = 0; i < nodes.length; i++) {
      const z = maze.z(nodes[i]);
      let beyond = reachAt(maze, nodes, i, z);
      while (beyond >= 0 && claims[nodes[i] + beyond * maze.along[z]] < 2) beyond--;
      if (beyond >= 0) places.push(i);
    }
    if (isContested(target.access, claims)) places.push(nodes.length - 1);
    return places;
  }

  private claimPath(maze: Maze): void {
    const { nodes, slots } = this;
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      const z = maze.z(node);
      for (let beyond = reachAt(maze, nodes, i, z); beyond >= 0; beyond--) slots.push(node + beyond * maze.along[z]);
      if (i > 0 && i + 1 < nodes.length && nodes[i + 1] - node === node - nodes[i - 1]) continue;
      const x = maze.x(node);
      const y = maze.y(node);
      this.x1 = Math.min(this.x1, x);
      this.x2 = Math.max(this.x2, x);
      this.y1 = Math.min(this.y1, y);
      this.y2 = Math.max(this.y2, y);
    }
  }

  private claimAccess({ node, slots, shadows }: A): void {
    for (let i = 0; i < slots.length; i++) this.slots.push(node + slots[i]);
    for (let i = 0; i < shadows.length; i++) this.shadows.push(node + shadows[i]);
  }
}

export function anyContested(slots: readonly number[], claims: Uint16Array): boolean {
  for (let i = 0; i < slots.length; i++) if (claims[slots[i]] > 1) return true;
  return false;
}

function isContested({ node, slots, shadows }: Access, claims: Uint16Array): boolean {
  for (let i = 0; i < slots.length; i++) if (claims[node + slots[i]] > 1) return true;
  for (let i = 0; i < shadows.length; i++) if (claims[node + shadows[i]] > 1) return true;
  return false;
}

/** How many slots beyond its own a node of a branch claims. At its ends, the tree or an access has the area. */
function reachAt({ along, reach, minReach }: Maze, nodes: readonly number[], i: number, z: number): number {
  const before = nodes[i] - along[z];
  const isLowEnd = i > 0 && i + 1 < nodes.length && nodes[i - 1] !== before && nodes[i + 1] !== before;
  return isLowEnd ? minReach[z] : reach[z];
}
