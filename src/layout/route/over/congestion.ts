/** The congestion map: how many wires want to pass each tile against how many can, averaged over its neighbourhood. */
import type { Stage } from './stage.ts';

export interface Load {
  readonly demand: number;
  readonly capacity: number;
}

/** By row of tiles, and tile. */
export interface Congestion {
  readonly horizontal: readonly (readonly Load[])[];
  readonly vertical: readonly (readonly Load[])[];
}

/** Wires can step aside from a smaller spot than this many tiles to either side of them. */
const BLUR_ACROSS = 2;
const BLUR_ALONG = 1;

export function congestionOf(stage: Stage): Congestion {
  return {
    horizontal: blurred(stage, 0, BLUR_ALONG, BLUR_ACROSS),
    vertical: blurred(stage, 1, BLUR_ACROSS, BLUR_ALONG),
  };
}

/** `side` is 0 for the edges that lead east, and 1 for those that lead north. */
function blurred({ tiling, capacities, global }: Stage, side: number, radiusX: number, radiusY: number): Load[][] {
  const { width, height } = tiling;
  const loadAt = (x: number, y: number): Load => {
    let [demand, capacity, edges] = [0, 0, 0];
    for (let j = Math.max(0, y - radiusY); j <= Math.min(height - 1 - side, y + radiusY); j++) {
      for (let i = Math.max(0, x - radiusX); i <= Math.min(width - 2 + side, x + radiusX); i++, edges++) {
        demand += global.demand[2 * (i + j * width) + side];
        capacity += capacities[2 * (i + j * width) + side];
      }
    }
    return { demand: demand / Math.max(1, edges), capacity: Math.max(1, capacity / Math.max(1, edges)) };
  };
  return Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => loadAt(x, y)));
}
