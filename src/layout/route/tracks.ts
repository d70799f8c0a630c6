/** Where the grid's tracks lie in a floorplan. */
import { range } from '../../support/collections.ts';
import type { Rect } from '../../support/geometry.ts';
import type { Row, TrackRun } from '../layout.ts';
import { trackAt, type Stack } from './stack.ts';

export function columnPositions({ columns, site }: Stack, die: Rect): number[] {
  return range((die.x2 / site.width) * columns.offsets.length).map((x) => trackAt(columns, x));
}

/** The spaces around the rows must be whole numbers of `tracks.maxPitch`. */
export function trackPositions({ tracks }: Stack, die: Rect, rows: readonly Row[]): number[] {
  const positions: number[] = [];
  let y = die.y1;
  const fillTo = (end: number): void => {
    for (; y < end; y += tracks.maxPitch) positions.push(y + tracks.offsets[0]);
  };
  for (const { origin } of rows) {
    fillTo(origin.y);
    positions.push(...tracks.offsets.map((offset) => origin.y + offset));
    y = origin.y + tracks.period;
  }
  fillTo(die.y2);
  return positions;
}

/** The tracks of each layer that carries wires, given the positions of the grid's lines. */
export function trackRuns(stack: Stack, xs: Iterable<number>, ys: Iterable<number>): TrackRun[] {
  return stack.metals.slice(stack.rails.layer).flatMap(({ layer, horizontal, stride }) => {
    const positions = [...(horizontal ? ys : xs)].filter((_, line) => line % stride === 0);
    const { offsets, minPitch } = horizontal ? stack.tracks : stack.columns;
    const runs = runsThrough(positions, offsets.length, stride * minPitch);
    return runs.map((run): TrackRun => ({ layer: layer.name, axis: horizontal ? 'y' : 'x', ...run }));
  });
}

type Run = Pick<TrackRun, 'start' | 'count' | 'step'>;

/** Unevenly spaced positions may repeat after `period` of them, and then take fewer runs if these interleave. */
function runsThrough(positions: readonly number[], period: number, pitch: number): Run[] {
  const interleaving = (stride: number): Run[] =>
    range(stride).flatMap((first) => {
      const runs: Run[] = [];
      for (let i = first; i < positions.length; i += stride * runs.at(-1)!.count) {
        const step = i + stride < positions.length ? positions[i + stride] - positions[i] : pitch;
        let count = 1;
        while (positions[i + count * stride] === positions[i] + count * step) count++;
        runs.push({ start: positions[i], count, step });
      }
      return runs;
    });
  const [plain, interleaved] = [interleaving(1), interleaving(period)];
  return plain.length <= interleaved.length ? plain : interleaved;
}
