/** Carries a placement over to a changed netlist. Cells are matched by name. */
import type { Netlist } from '../../gates/netlist.ts';
import { range } from '../../support/collections.ts';
import type { Circuit, Floor, Graph } from './circuit.ts';
import type { PlacedCell, Placement } from './placement.ts';

export interface Placed {
  readonly netlist: Netlist;
  readonly placement: Placement;
}

/** Where a cell's left edge would best be. */
export interface Wish {
  readonly xDbu: number;
  readonly row: number;
}

/** A place for each cell, with overlaps. */
export interface Draft {
  readonly row: Int32Array;
  readonly centreDbu: Float64Array;
  readonly mirrored: Uint8Array;
  /** The cell is new, of another kind or on other nets, and nobody has said where it should be. */
  readonly unsettled: Uint8Array;
  /** The cell is new, and has a wish. */
  readonly wished: Uint8Array;
}

export function draftFrom(
  earlier: Placed,
  netlist: Netlist,
  circuit: Circuit,
  floor: Pick<Floor, 'rows' | 'siteDbu'>,
  wishes: ReadonlyMap<string, Wish> | undefined,
): Draft {
  const seats = new Map<string, PlacedCell & { row: number }>();
  earlier.placement.rows.forEach((placed, row) => {
    for (const { instance, xDbu, mirrored } of placed) {
      seats.set(earlier.netlist.instances[instance].name, { instance, xDbu, mirrored, row });
    }
  });
  const { cells, width } = circuit.graph;
  const draft = {
    row: new Int32Array(cells).fill(floor.rows >> 1),
    centreDbu: new Float64Array(cells).fill(NaN),
    mirrored: new Uint8Array(cells),
    unsettled: new Uint8Array(cells),
    wished: new Uint8Array(cells),
  };
  netlist.instances.forEach(({ name }, cell) => {
    const seat = seats.get(name);
    const wish = seat ? undefined : wishes?.get(name);
    const place = seat ?? wish;
    const same = seat && isWiredAlike(earlier.netlist, seat.instance, netlist, cell);
    draft.unsettled[cell] = Number(!wish && !same);
    draft.wished[cell] = Number(wish !== undefined);
    if (!place) return;
    draft.row[cell] = Math.max(0, Math.min(floor.rows - 1, Math.round(place.row)));
    draft.centreDbu[cell] = place.xDbu + (width[cell] * floor.siteDbu) / 2;
    draft.mirrored[cell] = Number(seat?.mirrored ?? false) & circuit.mirrorable[cell];
  });
  seatAmongNeighbours(draft, circuit.graph, earlier.placement.rowWidthDbu / 2);
  return draft;
}

function isWiredAlike(before: Netlist, was: number, after: Netlist, is: number): boolean {
  const { cell, pins } = before.instances[was];
  const now = after.instances[is];
  if (cell !== now.cell) return false;
  for (const pin in now.pins) if (before.nets[pins[pin]]?.name !== after.nets[now.pins[pin]].name) return false;
  return true;
}

/** Gives each cell without a place the median of its placed neighbours', working outward from those that have one. */
function seatAmongNeighbours({ row, centreDbu }: Draft, graph: Graph, middleDbu: number): void {
  const isSeated = (cell: number): boolean => !Number.isNaN(centreDbu[cell]);
  const waiting = range(graph.cells).filter((cell) => !isSeated(cell));
  const queue = new Set(waiting.filter((cell) => neighboursOf(graph, cell).some(isSeated)));
  for (const cell of queue) {
    const neighbours = neighboursOf(graph, cell);
    const seated = neighbours.filter(isSeated);
    row[cell] = median(seated.map((other) => row[other]));
    centreDbu[cell] = median(seated.map((other) => centreDbu[other]));
    for (const other of neighbours) if (!isSeated(other)) queue.add(other);
  }
  for (const cell of waiting) if (!isSeated(cell)) centreDbu[cell] = middleDbu;
}

function neighboursOf({ cellStart, cellPins, pinNet, netStart, pinCell }: Graph, cell: number): number[] {
  const nets = Array.from(cellPins.subarray(cellStart[cell], cellStart[cell + 1]), (pin) => pinNet[pin]);
  return nets.flatMap((net) => [...pinCell.subarray(netStart[net], netStart[net + 1])]);
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}
