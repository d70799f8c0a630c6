/**
 * Grid-free track spacing (after Yoneda and others). Via pads need more room than wires, so each trunk gets a
 * height of its own: in the order of the tracks, it drops until it is just clear of what lies below it in each of
 * its columns. Every column keeps the order of its vias, so the vertical wires still hold.
 */
import { groupBy, maxOf } from '../../../support/collections.ts';
import { snapUp, type Stack } from '../stack.ts';
import type { ChannelRouting, ChannelWire } from './channel.ts';

export interface Spacing {
  /** From the low edge of the lowest metal to the high edge of the highest. */
  readonly height: number;
  /** The centre line of the trunk that covers a point of the grid, from that same low edge. */
  heightAt(column: number, track: number): number;
}

/** The trunks lie on the stack's last layer but one, and the branches on its last. */
export function spaceTrunks(routing: ChannelRouting, { lef, metals }: Stack): Spacing {
  const [trunk, branch] = metals.slice(-2);
  const { firstColumn, lastColumn, tracks, wires, vias } = routing;
  const columns = lastColumn - firstColumn + 3 + trunk.minReach;
  const indexOf = (column: number, track: number): number => track * columns + column - firstColumn + 1;
  const hasVia = new Set(vias.map(({ x, y }) => indexOf(x, y)));
  const heights = new Int32Array(columns * (tracks + 1));
  /** By column: the lowest free edge on the trunks' layer, and the lowest centre for another via. */
  const skyline = new Int32Array(columns);
  const nextVia = new Int32Array(columns).fill(branch.padAlong);
  const viaPitch = Math.max(2 * branch.padAlong + branch.layer.spacing, branch.minWire);
  const pad = trunk.padAcross;
  let height = 0;

  const place = ({ x1, x2, y1: track }: ChannelWire): void => {
    const covered: { column: number; via: boolean; half: number }[] = [];
    for (let x = x1; x <= Math.max(x2 + trunk.reach, x1 + trunk.minReach); x++) {
      const via = x <= x2 && hasVia.has(indexOf(x, track));
      const plain = !via && x <= x2 && trunk.reach === 0;
      covered.push({ column: indexOf(x, 0), via, half: plain ? trunk.layer.width / 2 : pad });
    }
    const lowest = maxOf(covered, ({ column, via, half }) =>
      Math.max(skyline[column] + half, via ? nextVia[column] : 0),
    );
    const y = snapUp(lef, lowest);
    for (const { column, via, half } of covered) {
      skyline[column] = y + half + trunk.layer.spacing;
      if (via) nextVia[column] = y + viaPitch;
    }
    heights.fill(y, indexOf(x1, track), indexOf(x2, track) + 1);
    height = Math.max(height, y + Math.max(pad, branch.padAlong));
  };
  const horizontal = wires.filter(({ layer }) => layer === 'h');
  const trunks = groupBy(horizontal, ({ y1 }) => y1);
  for (let track = 1; track <= tracks; track++) trunks.get(track)?.forEach(place);
  return { height: snapUp(lef, height), heightAt: (column, track) => heights[indexOf(column, track)] };
}
