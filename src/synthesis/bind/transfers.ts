import type { Node } from '../../ir/node.ts';
import { signalPiecesOf, wiringPattern } from '../../ir/pieces.ts';
import { entryOf, sumBy } from '../../support/collections.ts';
import { isShared } from '../schedule/resources.ts';
import type { Scheduled } from './binding.ts';
import type { Feed, Value } from './storage.ts';

/**
 * Data that goes from some items, through fixed wiring, to a port of another. Operations and values are both *items*,
 * numbered operations first.
 */
export interface Transfer {
  readonly to: number;
  readonly port: number;
  readonly from: readonly number[];
  /** Equal for transfers that can use one multiplexer input, if their items share hardware. */
  readonly pattern: number;
  readonly bits: number;
  /** It copies a whole value, so within one register it is no transfer at all. */
  readonly isCopy: boolean;
}

/** The transfers into registers and shared units. */
export function transfersOf({ dataflow, schedule, storage }: Scheduled): Transfer[] {
  const opCount = dataflow.ops.length;
  const patterns = new Map<string, number>();
  const transfer = (to: number, port: number, feed: Feed, upperBitsMatter: boolean, into?: Value): Transfer => {
    const from: number[] = [];
    const leafName = (leaf: Node): string | undefined => {
      const source = feed.sources.get(leaf);
      if (!source || source.kind === 'port') return source && leaf.kind === 'input' ? `port ${leaf.port}` : undefined;
      from.push(source.kind === 'unit' ? source.op.id : opCount + source.value.id);
      if (source.kind === 'register') return `${source.value.window.low}`;
      return ['rem', 'lt'].includes(source.op.work.kind) ? source.op.work.kind : '0';
    };
    const text = wiringPattern(feed.node, leafName);
    const low = into?.window.low ?? 0;
    const isCopy = text === `${low}` && feed.sources.get(feed.node)?.kind === 'register';
    const key = isCopy ? '0 0' : `${text} ${low}`;
    const bits = into && !into.variable ? into.window.width : sumBy(signalPiecesOf(feed.node), ({ width }) => width);
    const pattern = entryOf(patterns, upperBitsMatter ? `${key} ${feed.node.width}` : key, () => patterns.size);
    return { to, port, from, pattern, bits, isCopy: isCopy && into !== undefined };
  };
  const operands = dataflow.ops
    .filter(({ id }) => isShared(schedule.slots[id].option.pool))
    .flatMap(({ id, work }) =>
      work.operands.map((_, port) =>
        transfer(id, port, storage.operands[id][port], work.kind !== 'add' && work.kind !== 'sub'),
      ),
    );
  return [...operands, ...storage.loads.map(({ value, feed }) => transfer(opCount + value.id, 0, feed, false, value))];
}
