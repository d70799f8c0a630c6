/** The cells that a design's gates will become, and the nets between them, the clock among them. */
import { inputsOf, type Circuit } from '../gates/circuit.ts';
import { nodeOf, type NodeKind } from '../gates/logic/network.ts';

export interface Nets {
  /** By cell, in simple gates. */
  readonly sizes: Float64Array;
  /** Net after net. One may name a cell twice, or have no pins. */
  readonly pinCells: Int32Array;
  /** Where each net's pins end. */
  readonly ends: Int32Array;
}

/** The part of a gate graph that nets are made from. */
interface Gates {
  readonly order: Int32Array;
  readonly fanins: Int32Array;
  /** By node: zero if its output stays within its reader's cell. */
  readonly reaches: Uint8Array;
}

const FLIP_FLOP_GATES = 6;
/** No gate reads the constant, so its net stands for the clock. */
const CLOCK = 0;

function gatesIn(kind: NodeKind): number {
  if (kind === 'and') return 0.9;
  return kind === 'source' || kind === 'boundary' ? 0 : 2.3;
}

export function netsOf(circuit: Circuit, gates: Gates): Nets {
  const { network, flops } = circuit;
  const { order, fanins, reaches } = gates;
  const { cellOf, cells } = cellsOf(circuit, gates);
  // Half a gate, so that even a port takes some room.
  const sizes = new Float64Array(cells).fill(0.5);
  const pins = new PinList(network.size, 4 * order.length + 3 * flops.length);
  for (let at = 0; at < order.length; at++) {
    const node = order[at];
    sizes[cellOf[node]] += gatesIn(network.kinds[node]);
    if (reaches[node]) pins.add(node, cellOf[node]);
    for (let pin = 3 * node; pin < 3 * node + 3 && fanins[pin] > 0; pin++) {
      if (reaches[fanins[pin]]) pins.add(fanins[pin], cellOf[node]);
    }
  }
  for (const flop of flops) {
    const cell = cellOf[nodeOf(flop.output)];
    sizes[cell] += FLIP_FLOP_GATES;
    pins.add(CLOCK, cell);
    for (const input of inputsOf(flop)) pins.add(nodeOf(input), cell);
  }
  return { sizes, ...pins.byNet() };
}

/** A node without a net lies in its reader's cell, and an adder's two outputs in one. Cells count from the last node. */
function cellsOf({ network }: Circuit, { order, fanins, reaches }: Gates): { cellOf: Int32Array; cells: number } {
  const partners = new Int32Array(network.size);
  for (const { sum, carry } of network.adders) partners[nodeOf(Math.max(sum, carry))] = nodeOf(Math.min(sum, carry));
  const cellOf = new Int32Array(network.size);
  let cells = 1;
  for (let at = order.length - 1; at >= 0; at--) {
    const node = order[at];
    const cell = (cellOf[node] ||= cells++);
    cellOf[partners[node]] ||= cell;
    for (let pin = 3 * node; pin < 3 * node + 3; pin++) if (!reaches[fanins[pin]]) cellOf[fanins[pin]] ||= cell;
  }
  return { cellOf, cells };
}

class PinList {
  private readonly pairs: Int32Array;
  private readonly counts: Int32Array;
  private length = 0;

  constructor(nets: number, mostPins: number) {
    this.pairs = new Int32Array(2 * mostPins);
    this.counts = new Int32Array(nets);
  }

  add(net: number, cell: number): void {
    this.pairs[this.length++] = net;
    this.pairs[this.length++] = cell;
    this.counts[net]++;
  }

  /** Within a net, in the order that they came. It leaves the list spent. */
  byNet(): Omit<Nets, 'sizes'> {
    const { pairs, counts: ends, length } = this;
    for (let net = 0, start = 0; net < ends.length; net++) {
      start += ends[net];
      ends[net] = start - ends[net];
    }
    const pinCells = new Int32Array(length / 2);
    for (let at = 0; at < length; at += 2) pinCells[ends[pairs[at]]++] = pairs[at + 1];
    return { pinCells, ends };
  }
}
