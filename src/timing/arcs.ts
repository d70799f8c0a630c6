/** A cell's delay tables in the form that timing reads fastest. */
import { entryOf, groupBy } from '../support/collections.ts';
import type { Cell, DelayArc } from '../technology/cell.ts';
import { lookUp, type Table } from '../technology/table.ts';

/** One input edge causing one output edge. Edges are 0 for rising and 1 for falling. */
export interface Arc {
  readonly input: number;
  readonly output: number;
  readonly inputEdge: number;
  readonly outputEdge: number;
  /** From a flip-flop's clock, and so the start of paths. */
  readonly launches: boolean;
  /** One for each condition on the other inputs. The worst counts. */
  readonly grids: readonly Grid[];
}

/** Delay and slew at the same points, so that one search serves both. Each axis has at least two. */
export interface Grid {
  readonly inputSlewsNs: Float64Array;
  readonly loadsPf: Float64Array;
  /** By input slew, then load. */
  readonly delaysNs: Float64Array;
  readonly slewsNs: Float64Array;
}

const arcsOfCells = new WeakMap<Cell, readonly Arc[]>();

export function arcsOf(cell: Cell): readonly Arc[] {
  return entryOf(arcsOfCells, cell, () => {
    const groups = groupBy(cell.arcs, (arc) => `${arc.input} ${arc.output} ${arc.inputEdge} ${arc.outputEdge}`);
    return [...groups.values()].map((group): Arc => {
      const { kind, input, output, inputEdge, outputEdge } = group[0];
      return { input, output, inputEdge, outputEdge, launches: kind === 'clock', grids: group.map(gridOf) };
    });
  });
}

/** Interpolation on the union of two tables' points gives what it gave on each table. */
function gridOf({ delayNs, slewNs }: DelayArc): Grid {
  const inputSlewsNs = union(delayNs.xs, slewNs.xs);
  const loadsPf = union(delayNs.ys, slewNs.ys);
  const sampled = (table: Table): Float64Array =>
    table.values.length === inputSlewsNs.length * loadsPf.length
      ? table.values
      : Float64Array.from([...inputSlewsNs].flatMap((x) => Array.from(loadsPf, (y) => lookUp(table, x, y))));
  return { inputSlewsNs, loadsPf, delaysNs: sampled(delayNs), slewsNs: sampled(slewNs) };
}

function union(first: Float64Array, second: Float64Array): Float64Array {
  if (first.length > 1 && second.every((point, index) => point === first[index])) return first;
  const points = new Set([...first, ...second]);
  if (points.size < 2) points.add(first[0] + 1);
  return Float64Array.from(points).sort();
}
