import type { Node } from '../../ir/node.ts';
import { signalPiecesOf, wiringPattern } from '../../ir/pieces.ts';
import { entryOf, sumBy } from '../../support/collections.ts';
import { isShared } from '../schedule/resources.ts';
import type { BindingPrices, Scheduled } from './binding.ts';
import type { Feed, Value } from './storage.ts';

export const UNBOUND = -1;

/**
 * Operations and values are both *items*, numbered operations first, and each goes to a *place*: a unit or a
 * register. Units have the even place numbers and registers the odd ones.
 */
export interface Assignment {
  readonly placeOf: Int32Array;
  readonly swapped: Uint8Array;
}

/** Data that goes from some items' places, through fixed wiring, to a port of another item's. */
export interface Transfer {
  readonly to: number;
  readonly port: number;
  readonly from: readonly number[];
  /** Equal for transfers with the same wiring. */
  readonly pattern: number;
  readonly bits: number;
  /** It copies a whole value, so within one register it is no transfer at all. */
  readonly isCopy: boolean;
  /** Where it is counted now. */
  sink?: Sink;
  way: number;
}

/** A unit's port or a register's input. */
interface Sink {
  /** How many transfers come each way. */
  readonly ways: Map<number, number>;
  bits: number;
  /** For a register: its width, and how many reasons it has to keep its value through a clock edge. */
  width: number;
  holders: number;
}

const PORTS = 3;
const STAYS = -1;

/** The multiplexers, registers and wires of an assignment, and their area, kept current as items move. */
export class Connections {
  areaUm2 = 0;
  /** By item: the transfers that start or end at it. */
  readonly transfersOf: Transfer[][];
  private readonly sinks = new Map<number, Sink>();

  constructor(
    { dataflow, schedule, storage }: Scheduled,
    private readonly assignment: Assignment,
    private readonly prices: BindingPrices,
  ) {
    const opCount = dataflow.ops.length;
    this.transfersOf = Array.from(assignment.placeOf, () => []);
    const patterns = new Map<string, number>();
    const add = (to: number, port: number, feed: Feed, into?: Value): void => {
      const { text, from, isCopy } = describe(feed, opCount, into);
      const bits = into && !into.variable ? into.window.width : sumBy(signalPiecesOf(feed.node), ({ width }) => width);
      const transfer = { to, port, from, pattern: entryOf(patterns, text, () => patterns.size), bits, isCopy, way: 0 };
      for (const item of new Set([to, ...from])) this.transfersOf[item].push(transfer);
    };
    for (const op of dataflow.ops) {
      if (!isShared(schedule.slots[op.id].option.pool)) continue;
      storage.operands[op.id].slice(0, op.work.operands.length).forEach((feed, port) => add(op.id, port, feed));
    }
    for (const { value, feed } of storage.loads) add(opCount + value.id, 0, feed, value);
  }

  /** The input bits of every port and register that has more than one source. */
  get muxInputBits(): number {
    return sumBy(this.sinks.values(), ({ ways, bits }) => (ways.size > 1 ? bits : 0));
  }

  /** Stops counting an item's transfers, before it moves. */
  detach(item: number): void {
    for (const transfer of this.transfersOf[item]) {
      const { sink, way } = transfer;
      if (!sink) continue;
      transfer.sink = undefined;
      this.areaUm2 -= this.costOf(sink);
      const count = sink.ways.get(way) ?? 0;
      if (way === STAYS) sink.holders--;
      else if (count > 1) sink.ways.set(way, count - 1);
      else if (sink.ways.delete(way)) sink.bits -= transfer.bits;
      this.areaUm2 += this.costOf(sink);
    }
  }

  /** Counts those of an item's transfers whose ends all have places. */
  attach(item: number): void {
    const { placeOf, swapped } = this.assignment;
    for (const transfer of this.transfersOf[item]) {
      const place = placeOf[transfer.to];
      if (transfer.sink || place === UNBOUND || transfer.from.some((source) => placeOf[source] === UNBOUND)) continue;
      let way = transfer.pattern;
      for (const source of transfer.from) way = (Math.imul(way, 0x9e3779b1) + placeOf[source]) & 0x3fffffff;
      if (transfer.isCopy && placeOf[transfer.from[0]] === place) way = STAYS;
      const sink = this.sinkAt(place, transfer.port < 2 ? transfer.port ^ swapped[transfer.to] : transfer.port);
      transfer.sink = sink;
      transfer.way = way;
      this.areaUm2 -= this.costOf(sink);
      const count = sink.ways.get(way) ?? 0;
      if (way === STAYS) sink.holders++;
      else sink.ways.set(way, count + 1);
      if (way !== STAYS && count === 0) sink.bits += transfer.bits;
      this.areaUm2 += this.costOf(sink);
    }
  }

  /** Records a register's new width, and a change in the number of its values that must be held. */
  resize(register: number, width: number, moreHolders: number): void {
    const sink = this.sinkAt(register, 0);
    this.areaUm2 -= this.costOf(sink);
    sink.width = width;
    sink.holders += moreHolders;
    this.areaUm2 += this.costOf(sink);
  }

  private sinkAt(place: number, port: number): Sink {
    return entryOf(this.sinks, place * PORTS + port, () => ({ ways: new Map(), bits: 0, width: 0, holders: 0 }));
  }

  private costOf({ ways, bits, width, holders }: Sink): number {
    const { registerBitUm2, muxInputBitUm2, selectUm2, wireBitUm2 } = this.prices;
    const fixed = width * registerBitUm2 + bits * wireBitUm2;
    if (ways.size + Math.sign(holders) < 2) return fixed;
    return fixed + (bits + (holders > 0 ? width : 0)) * muxInputBitUm2 + ways.size * selectUm2;
  }
}

function describe(feed: Feed, opCount: number, into?: Value): { text: string; from: number[]; isCopy: boolean } {
  const from: number[] = [];
  const leafName = (leaf: Node): string | undefined => {
    const source = feed.sources.get(leaf);
    if (!source || source.kind === 'port') return source && leaf.kind === 'input' ? `port ${leaf.port}` : undefined;
    from.push(source.kind === 'unit' ? source.op.id : opCount + source.value.id);
    if (source.kind === 'unit')
      return `${source.op.work.kind === 'rem' || source.op.work.kind === 'lt' ? source.op.work.kind : ''}:${leaf.width}`;
    return `${source.value.window.low}+${source.value.window.width}`;
  };
  const window = into && `${into.window.low}+${into.window.width}`;
  const pattern = wiringPattern(feed.node, leafName);
  return { text: `${pattern} ${window}`, from, isCopy: pattern === window };
}
