/**
 * First-choice clustering (Karypis and Kumar): each cell in turn joins the neighbour, or the neighbour's cluster, that
 * it is most tightly wired to for their size. About three cells become one.
 */
import type { Random } from '../../../support/random.ts';
import { graphOf, totalOf, type Graph } from '../circuit.ts';

export interface Coarser {
  readonly graph: Graph;
  /** For each cell of the finer graph, its cell in this one. */
  readonly clusterOf: Int32Array;
}

/** A net with more pins says little about which cells belong together. */
const MAX_PINS = 24;
/** In cells of the mean width. */
const MAX_CLUSTER = 6;
const ALONE = -1;

export function coarsen(graph: Graph, random: Random): Coarser {
  const { clusterOf, width } = cluster(graph, random);
  return { graph: contract(graph, clusterOf, width), clusterOf };
}

function cluster(graph: Graph, random: Random): { clusterOf: Int32Array; width: Int32Array } {
  const { cells, cellStart, cellPins, pinNet, netStart, pinCell, weightX } = graph;
  const widest = (MAX_CLUSTER * totalOf(graph.width)) / cells;
  /** A cluster is known by one of its cells, under which it has its width and its bond with the cell at hand. */
  const leader = new Int32Array(cells).fill(ALONE);
  const width = graph.width.slice();
  const bond = new Float64Array(cells);
  const neighbours = new Int32Array(cells);
  for (const cell of shuffled(cells, random)) {
    if (leader[cell] !== ALONE) continue;
    let count = 0;
    for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
      const net = pinNet[cellPins[at]];
      const pins = netStart[net + 1] - netStart[net];
      if (pins > MAX_PINS || weightX[net] === 0) continue;
      for (let pin = netStart[net]; pin < netStart[net + 1]; pin++) {
        const other = leader[pinCell[pin]] === ALONE ? pinCell[pin] : leader[pinCell[pin]];
        if (other === cell) continue;
        if (bond[other] === 0) neighbours[count++] = other;
        bond[other] += weightX[net] / (pins - 1);
      }
    }
    let best = cell;
    for (let index = 0, tightest = 0; index < count; index++) {
      const other = neighbours[index];
      const joint = width[cell] + width[other];
      if (joint <= widest && bond[other] > tightest * joint) {
        best = other;
        tightest = bond[other] / joint;
      }
      bond[other] = 0;
    }
    leader[cell] = leader[best] = best;
    if (best !== cell) width[best] += width[cell];
  }
  const numbers = new Int32Array(cells);
  for (let cell = 0, next = 0; cell < cells; cell++) if (leader[cell] === cell) numbers[cell] = next++;
  return { clusterOf: leader.map((cell) => numbers[cell]), width: width.filter((_, cell) => leader[cell] === cell) };
}

function shuffled(count: number, random: Random): Int32Array {
  const order = new Int32Array(count);
  for (let item = 0; item < count; item++) {
    const place = random.below(item + 1);
    order[item] = order[place];
    order[place] = item;
  }
  return order;
}

/** A net within one cluster is dropped, and those between the same two become one. A port's net stays as it is. */
function contract(graph: Graph, clusterOf: Int32Array, width: Int32Array): Graph {
  const portNets = new Map(graph.ports.map(({ net }) => [net, 0]));
  const pairs = new Map<number, number>();
  const lastNet = new Int32Array(width.length).fill(-1);
  const netStart = new Int32Array(graph.nets + 1);
  const pinCell = new Int32Array(graph.pinCell.length);
  const weightX = new Float64Array(graph.nets);
  const weightY = new Float64Array(graph.nets);
  let nets = 0;
  for (let net = 0; net < graph.nets; net++) {
    const first = netStart[nets];
    let end = first;
    for (let pin = graph.netStart[net]; pin < graph.netStart[net + 1]; pin++) {
      const cell = clusterOf[graph.pinCell[pin]];
      if (lastNet[cell] !== net) pinCell[end++] = cell;
      lastNet[cell] = net;
    }
    let kept = nets;
    if (portNets.has(net)) portNets.set(net, nets);
    else if (end - first < 2) continue;
    else if (end - first === 2) {
      const low = Math.min(pinCell[first], pinCell[first + 1]);
      const pair = low * width.length + pinCell[first] + pinCell[first + 1] - low;
      kept = pairs.get(pair) ?? nets;
      pairs.set(pair, kept);
    }
    weightX[kept] += graph.weightX[net];
    weightY[kept] += graph.weightY[net];
    if (kept === nets) netStart[++nets] = end;
  }
  const ports = graph.ports.map(({ net, fixed }) => ({ net: portNets.get(net)!, fixed }));
  return graphOf(width, netStart.slice(0, nets + 1), pinCell.slice(0, netStart[nets]), weightX, weightY, ports);
}
