/**
 * The cheapest route of one net that crosses each gap between columns once, and may change track in any column.
 * Dynamic programming from left to right finds it exactly, in time proportional to the area that the net spans.
 */
import type { Maze } from '../maze/maze.ts';
import type { Search } from '../maze/search.ts';
import type { ChannelPin } from './channel.ts';

export const HORIZONTAL = 0;
export const VERTICAL = 1;

const TOP = 1;
const BOTTOM = 2;
const UNREACHED = 1 << 29;

export class TrunkFinder {
  /** Nodes looked at so far. */
  steps = 0;
  private readonly tracks: number;
  /** By column and outgoing track, the best incoming one. */
  private readonly incoming: Int16Array;
  private readonly sides: Uint8Array;
  /** By track: the cost so far, that after the column at hand, and the prices in that column. */
  private before: Int32Array;
  private after: Int32Array;
  private readonly onTrack: Int32Array;
  private readonly upTo: Int32Array;

  constructor(
    private readonly maze: Maze,
    private readonly search: Search,
  ) {
    this.tracks = maze.height - 2;
    this.incoming = new Int16Array(maze.width * maze.height);
    this.sides = new Uint8Array(maze.width);
    [this.before, this.after, this.onTrack, this.upTo] = [0, 1, 2, 3].map(() => new Int32Array(maze.height));
  }

  /** The paths of a trunk from column `first` to `last` that meets the pins. Ties go to tracks near `favourite`. */
  find(first: number, last: number, pins: readonly ChannelPin[], favourite: number): number[][] {
    const { sides, tracks } = this;
    sides.fill(0, first, last + 1);
    for (const { x, top } of pins) sides[x] |= top ? TOP : BOTTOM;
    if (first === last && pins.length > 0) {
      return [this.column(first, sides[first] & BOTTOM ? 0 : tracks + 1, sides[first] & TOP ? tracks + 1 : 0)];
    }

    for (let t = 1; t <= tracks; t++) this.before[t] = Math.abs(t - favourite) >> 3;
    for (let x = first; x <= last; x++) {
      this.cross(x, x > first && x < last);
      [this.before, this.after] = [this.after, this.before];
    }
    this.steps += (last - first + 1) * tracks;
    let track = favourite;
    for (let t = 1; t <= tracks; t++) if (this.before[t] < this.before[track]) track = t;
    return this.trace(first, last, track);
  }

  private cross(x: number, mayJog: boolean): void {
    const { maze, search, tracks, before, after, onTrack, upTo, incoming } = this;
    const { viaCost } = maze;
    const { costY } = maze.layers[VERTICAL];
    const line = 2 * maze.width;
    const base = x * maze.height;
    const top = (this.sides[x] & TOP) !== 0;
    const bottom = (this.sides[x] & BOTTOM) !== 0;
    for (let t = 1, node = maze.node(x, 1, HORIZONTAL); t <= tracks; t++, node += line) {
      onTrack[t] = search.priceOf(node);
      upTo[t] = upTo[t - 1] + search.priceOf(node + VERTICAL) + costY;
    }
    // The vertical wire in this column costs `upTo[high] - upTo[low - 1]`, and a pin fixes one of its two ends.
    const all = upTo[tracks];
    for (let t = 1; t <= tracks; t++) {
      const stub = top || bottom ? viaCost + (top ? all : upTo[t]) - (bottom ? 0 : upTo[t - 1]) : 0;
      after[t] = before[t] + onTrack[t] + stub;
      incoming[base + t] = t;
    }
    if (!mayJog) return;
    for (let t = 1, best = UNREACHED, from = 0; t <= tracks; t++) {
      const cost = best + (top ? all : upTo[t]) + onTrack[t] + 2 * viaCost;
      if (cost < after[t]) {
        after[t] = cost;
        incoming[base + t] = from;
      }
      const leaving = before[t] + onTrack[t] - (bottom ? 0 : upTo[t - 1]);
      if (leaving <= best) {
        best = leaving;
        from = t;
      }
    }
    for (let t = tracks, best = UNREACHED, from = 0; t >= 1; t--) {
      const cost = best - (bottom ? 0 : upTo[t - 1]) + onTrack[t] + 2 * viaCost;
      if (cost < after[t]) {
        after[t] = cost;
        incoming[base + t] = from;
      }
      const leaving = before[t] + onTrack[t] + (top ? all : upTo[t]);
      if (leaving <= best) {
        best = leaving;
        from = t;
      }
    }
  }

  private trace(first: number, last: number, track: number): number[][] {
    const { maze, sides, tracks } = this;
    const trunk: number[] = [];
    const paths = [trunk];
    for (let x = last; x >= first; x--) {
      const from = this.incoming[x * maze.height + track];
      const [low, high] = [Math.min(from, track), Math.max(from, track)];
      trunk.push(maze.node(x, track, HORIZONTAL));
      if (from !== track) trunk.push(...this.column(x, track, from), maze.node(x, from, HORIZONTAL));
      const foot = (y: number): number[] => (from === track ? [maze.node(x, y, HORIZONTAL)] : []);
      if (sides[x] & TOP) paths.push([...foot(high), ...this.column(x, high, tracks + 1)]);
      if (sides[x] & BOTTOM) paths.push([...(sides[x] & TOP ? [] : foot(low)), ...this.column(x, low, 0)]);
      track = from;
    }
    return paths;
  }

  private column(x: number, from: number, to: number): number[] {
    const nodes = [this.maze.node(x, from, VERTICAL)];
    const step = Math.sign(to - from);
    for (let y = from; y !== to; y += step) nodes.push(this.maze.node(x, y + step, VERTICAL));
    return nodes;
  }
}
