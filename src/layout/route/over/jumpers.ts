/**
 * Mends breaches of the antenna rules. An exposed gate gets a jumper: the net comes to it over a short piece of the
 * top layer, so that until that layer is made the gate hangs on next to nothing. Such a net, and any with too much of
 * the top layer, keeps below that layer elsewhere.
 */
import { minBy, range, sumBy } from '../../../support/collections.ts';
import type { Grid } from '../grid.ts';
import type { Tree } from '../maze/maze.ts';
import { pinOf, soleEntry, type Entry, type Pin } from '../terminals.ts';
import { AntennaRules } from './antenna.ts';
import type { Job } from './jobs.ts';
import { terminalTiles, type Stage } from './stage.ts';

/** How many nodes from its gate a jumper may lie. */
const JUMPER_RANGE = 12;

/**
 * The stage with these remedies; none if the trees need none, or have had all that there are. A jumper's two sides
 * are different jobs, which keeps their wiring apart, and those from gates to jumpers follow the stage's own.
 */
export function shielded(stage: Stage, trees: readonly Tree<Entry>[], claims: Uint16Array): Stage | undefined {
  const { grid, tiling, global } = stage;
  const rules = new AntennaRules(grid);
  const taken = new Set(stage.jobs.flatMap(({ bridge }) => bridge ?? []));
  const stubs: Job[] = [];
  const jobs = stage.jobs.map((job, index): Job => {
    if (job.bridge) return job;
    const { gates, onTop } = rules.exposureOf(job, trees[index]);
    if (gates.length === 0 && !onTop) return job;
    let mended = onTop && !job.keepsLow ? { ...job, keepsLow: true } : job;
    for (const gate of gates) {
      const bridge = bridgeNear(grid, job.terminals[gate], claims, taken);
      if (!bridge) continue;
      for (const slot of bridge) taken.add(slot);
      const [near, far] = endsOf(bridge);
      stubs.push({ net: job.net, terminals: [job.terminals[gate], near], bridge });
      mended = { ...mended, keepsLow: true, terminals: mended.terminals.with(gate, far) };
    }
    return mended;
  });
  if (jobs.every((job, index) => job === stage.jobs[index])) return undefined;
  const tiles = [...global.tiles, ...stubs.map((stub) => terminalTiles(grid, tiling, stub))];
  return { ...stage, jobs: [...jobs, ...stubs], global: { ...global, tiles } };
}

/** Slots in a line on the top layer, near a pin and little claimed: a third for each end, and a third to spare. */
function bridgeNear(
  { maze, stack }: Grid,
  pin: Pin,
  claims: Uint16Array,
  taken: ReadonlySet<number>,
): number[] | undefined {
  const z = maze.depth - 1;
  const step = maze.along[z];
  const length = 3 * (stack.metals[z].minReach + 1);
  const [x, y] = [maze.x(pin.centre), maze.y(pin.centre)];
  const around = (middle: number, size: number): number[] =>
    range(2 * JUMPER_RANGE + 1)
      .map((i) => middle + i - JUMPER_RANGE)
      .filter((i) => i >= 0 && i < size);
  const isFree = (node: number): boolean =>
    !taken.has(node) && maze.joins(node, node + step) && maze.joins(node, node - 1);
  const bridges = around(y, maze.height)
    .flatMap((j) => around(x, maze.width).map((i) => maze.node(i, j, z)))
    .filter(isFree)
    .map((start) => range(length).map((i) => start + i * step))
    .filter((slots) => slots.every(isFree));
  return minBy(bridges, (slots) => {
    const distance = Math.abs(maze.x(slots[0]) - x) + Math.abs(maze.y(slots[0]) - y);
    return distance + sumBy(slots, (slot) => claims[slot] + claims[slot - 1]);
  });
}

/** The near end draws the wire. */
function endsOf(bridge: readonly number[]): [Pin, Pin] {
  const third = bridge.length / 3;
  const wire = bridge.slice(0, 2 * third);
  const end = (node: number, path: number[], own: number[]): Pin => {
    const slots = Int32Array.from(own, (slot) => slot - node);
    return pinOf([soleEntry(node, 0, slots, { kind: 'wire', path })]);
  };
  return [end(wire[0], wire, wire.slice(0, third)), end(wire.at(-1)!, [], wire.slice(third))];
}
