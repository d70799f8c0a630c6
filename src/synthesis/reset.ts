import { Builder } from '../ir/builder.ts';
import { resultsOf, type Graph, type Write } from '../ir/graph.ts';
import type { Reset } from '../ir/interface.ts';
import { reachableFrom, type Node } from '../ir/node.ts';
import { piecesOf } from '../ir/pieces.ts';
import { mask } from '../support/bits.ts';
import { resetCondition } from './control/ports.ts';

/** An exact-timing graph whose reset also gives their initial values to the registers that it did not reach. */
export function withResetExtended(graph: Graph): Graph {
  const { reset, timing } = graph.interface;
  if (!reset || timing !== 'exact') return graph;
  const [block] = graph.blocks;
  const build = new Builder();
  const resetting = copyOf(build, resultsOf(block), reset, true);
  const condition = resetCondition(build, reset);
  const writes = block.writes.map((write): Write => {
    const during = resetting.get(write.value)!;
    if (write.clear || during.kind === 'constant') return write;
    const value = withConstantBits(write.variable.initial ?? 0n, during);
    if (reset.asynchronous) return { ...write, clear: { condition, value } };
    return { ...write, value: build.select(condition, build.constant(value, during.width), write.value) };
  });
  return { ...graph, blocks: [{ ...block, writes }] };
}

/** Each node's copy; with a reset, for when that is known to be active or not. */
export function copyOf(build: Builder, roots: readonly Node[], reset?: Reset, active = false): Map<Node, Node> {
  const copies = new Map<Node, Node>();
  for (const node of reachableFrom(roots)) {
    build.span = node.span;
    const isReset = reset && node.kind === 'input' && node.port === reset.port;
    const operands = node.operands.map((operand) => copies.get(operand)!);
    const copy = isReset
      ? build.constant(active ? reset.active : 1 - reset.active, 1)
      : build.make(node, node.width, operands);
    if (!isReset) copy.name ??= node.name;
    copies.set(node, copy);
  }
  return copies;
}

/** A value with those bits replaced that are constant in the node. */
function withConstantBits(value: bigint, node: Node): bigint {
  let bits = 0n;
  for (const { base, low, at, width } of piecesOf(node)) {
    const source = base.kind === 'constant' ? base.value >> BigInt(low) : value >> BigInt(at);
    bits |= (source & mask(width)) << BigInt(at);
  }
  return bits;
}
