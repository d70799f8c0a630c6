/**
 * Where wires run in channels, a net that passes a row without a pin in it needs a column there. A free one over a cell
 * serves if it is near, and the rest lengthen the row. The longest row sets the width of all, so the more feedthroughs a
 * row is to have, the fewer cells it should get.
 */
import type { Graph } from './circuit.ts';

/** The router's trees also cross rows in which their net has a pin elsewhere, and reach out to the ports. */
const MORE_THAN_FEWEST = 1.2;

/** By cell: its share of the sites that its row's feedthroughs will take. */
export function feedthroughSites(
  graph: Graph,
  freeColumns: readonly number[],
  rowOf: Int32Array,
  rows: number,
): Int32Array {
  const [cells, free] = [new Int32Array(rows), new Int32Array(rows)];
  rowOf.forEach((row, cell) => {
    cells[row]++;
    free[row] += freeColumns[cell];
  });
  const perCell = fewestFeedthroughs(graph, rowOf, rows).map((fewest, row) => {
    const wanted = MORE_THAN_FEWEST * fewest;
    // The more of the free columns are taken, the likelier the next feedthrough is to find none nearby.
    return wanted ** 2 / (wanted + free[row] + 1) / cells[row];
  });
  const owed = new Float64Array(rows).fill(0.5);
  return rowOf.map((row) => {
    const sites = Math.floor(owed[row] + perCell[row]);
    owed[row] += perCell[row] - sites;
    return sites;
  });
}

/** By row. */
function fewestFeedthroughs({ nets, netStart, pinCell }: Graph, rowOf: Int32Array, rows: number): Float64Array {
  const counts = new Float64Array(rows);
  const lastMet = new Int32Array(rows).fill(-1);
  for (let net = 0; net < nets; net++) {
    let [low, high] = [rows, 0];
    for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
      const row = rowOf[pinCell[pin]];
      lastMet[row] = net;
      low = Math.min(low, row);
      high = Math.max(high, row);
    }
    for (let row = low + 1; row < high; row++) if (lastMet[row] !== net) counts[row]++;
  }
  return counts;
}
