/** A layout unpacked into typed arrays, for painting and for finding the cell under the pointer. */
import { unpackTable, type PackedTable } from '../../pages/packing.ts';
import type { Artwork } from '../../pages/report-data.ts';

export interface Rects {
  readonly x: Int32Array;
  readonly y: Int32Array;
  readonly width: Int32Array;
  readonly height: Int32Array;
}

export interface Scene {
  readonly artwork: Artwork;
  readonly cells: Rects & { readonly type: Int32Array; readonly origin: Int32Array };
  readonly cellNames: readonly string[];
  readonly layers: readonly { readonly metal: Rects; readonly cuts: Rects }[];
  readonly rowHeight: number;
}

export function sceneOf(artwork: Artwork): Scene {
  const [x, y, width, height, type, origin] = unpackTable(artwork.cells);
  return {
    artwork,
    cells: { x, y, width, height, type, origin },
    cellNames: artwork.cellNames.split(' '),
    layers: artwork.layers.map(({ metal, cuts }) => ({ metal: rectsOf(metal), cuts: rectsOf(cuts) })),
    rowHeight: height[0] ?? artwork.height,
  };
}

function rectsOf(table: PackedTable): Rects {
  const [x, y, width, height] = unpackTable(table);
  return { x, y, width, height };
}

export function cellAt({ cells: { x, y, width, height } }: Scene, [atX, atY]: readonly number[]): number | undefined {
  const cell = x.findIndex((left, i) => atX >= left && atX < left + width[i] && atY >= y[i] && atY < y[i] + height[i]);
  return cell < 0 ? undefined : cell;
}
