import { farWiresOf } from '../../estimate/wire-area.ts';
import { entryOf, groupBy, maxOf, sumBy } from '../../support/collections.ts';
import { inPortOrder, type Binding, type Scheduled } from './binding.ts';
import type { Feed } from './storage.ts';

/** A binding's registers and connections, counted between whole modules and with every bit a wire. */
export interface Census {
  readonly registerBits: number;
  readonly muxInputBits: number;
  readonly nearWires: number;
  readonly farWires: number;
}

export function censusOf({ dataflow, storage }: Scheduled, { unitOf, swapped, registerOf }: Binding): Census {
  const sourcesOf = new Map<string, Map<string, number>>();
  const connect = (sink: string, { sources }: Feed): void => {
    for (const [node, source] of sources) {
      let name = `port ${node.id}`;
      if (source.kind !== 'port')
        name = source.kind === 'unit' ? `unit ${unitOf[source.op.id]}` : `register ${registerOf[source.value.id]}`;
      const widths = entryOf(sourcesOf, sink, () => new Map<string, number>());
      if (name !== sink) widths.set(name, Math.max(widths.get(name) ?? 0, node.width));
    }
  };
  for (const { id, work } of dataflow.ops) {
    const feeds = inPortOrder(storage.operands[id].slice(0, work.operands.length), swapped[id]);
    feeds.forEach((feed, port) => connect(`unit ${unitOf[id]} port ${port}`, feed));
  }
  for (const { value, feed } of storage.loads) connect(`register ${registerOf[value.id]}`, feed);

  const sinks = [...sourcesOf.values()].map((widths) => [...widths]);
  const multiplexers = sinks.filter((sources) => sources.length > 1);
  const widest = (wires: [string, number][]): number => maxOf(wires, ([, width]) => width);
  const registers = groupBy(storage.values, ({ id }) => registerOf[id]).values();
  return {
    registerBits: sumBy(registers, (values) => maxOf(values, ({ window }) => window.width)),
    muxInputBits: sumBy(multiplexers.flat(), ([, width]) => width),
    nearWires: sumBy(multiplexers, widest),
    farWires: sumBy(
      groupBy(sinks.flat(), ([name]) => name).values(),
      (wires) => widest(wires) * farWiresOf(wires.length),
    ),
  };
}
