import type { Corridor } from '../maze/maze.ts';
import type { GlobalRouting } from './global.ts';
import type { Tiling } from './tiles.ts';

const CLOSED = -1;
/** Steps outside a net's own tiles cost this much more, so that the detailed route follows the global one. */
const STRAY_TOLL = 2;
const TOP_TOLL = 100;

/** A net may use the tiles of its global route, and those around them. */
export class TileCorridor implements Corridor {
  readonly tileOfX: Int32Array;
  readonly tileOfY: Int32Array;
  readonly tolls: Int8Array;
  topToll = 0;
  /** The least and the greatest tile that may be open. */
  private first = 0;
  private last = 0;

  constructor(
    private readonly tiling: Tiling,
    private readonly global: GlobalRouting,
    private readonly keepsLow: (net: number) => boolean,
  ) {
    this.tileOfX = tiling.tileOfX;
    this.tileOfY = tiling.tileOfY;
    this.tolls = new Int8Array(tiling.width * tiling.height).fill(CLOSED);
  }

  open(net: number, margin: number): void {
    const { tolls } = this;
    const { width, height } = this.tiling;
    const tiles = this.global.tiles[net];
    this.topToll = this.keepsLow(net) ? TOP_TOLL : 0;
    tolls.fill(CLOSED, this.first, this.last + 1);
    this.first = tolls.length;
    this.last = 0;
    for (let i = 0; i < tiles.length; i++) {
      const y = (tiles[i] / width) | 0;
      const x = tiles[i] - y * width;
      const left = Math.max(0, x - margin);
      const right = Math.min(width - 1, x + margin);
      const bottom = Math.max(0, y - margin) * width;
      const top = Math.min(height - 1, y + margin) * width;
      for (let row = bottom; row <= top; row += width) {
        for (let tile = row + left; tile <= row + right; tile++) tolls[tile] = STRAY_TOLL;
      }
      this.first = Math.min(this.first, bottom + left);
      this.last = Math.max(this.last, top + right);
      if (margin >= width + height) break;
    }
    for (let i = 0; i < tiles.length; i++) tolls[tiles[i]] = 0;
  }
}
