import type { Builder } from '../../../ir/builder.ts';
import type { Graph } from '../../../ir/graph.ts';
import type { Node, Variable } from '../../../ir/node.ts';
import { bitLength, mask, trailingZeros } from '../../../support/bits.ts';
import { analyseDemand, shiftReach } from '../analysis/demand.ts';
import { shiftedLeft } from '../bit-runs.ts';
import { mapBlocks, rewriteBlock } from '../rewrite.ts';
import { compactStorage, replaceStorage, type Storage } from '../storage.ts';

/** Cuts every operation and variable down to the bits that something observes. The others become zeros. */
export function trimUnusedBits(graph: Graph, build: Builder): Graph {
  const demand = analyseDemand(graph);
  const trimmed = mapBlocks(graph, (block) =>
    rewriteBlock(block, build, (node, operands) => trimOperation(build, node, operands, demand.nodes.get(node) ?? 0n)),
  );
  const storage = new Map<Variable, Storage>();
  for (const variable of new Set(graph.blocks.flatMap(({ writes }) => writes.map((write) => write.variable)))) {
    const bits = demand.variables.get(variable) ?? 0n;
    if (bits !== mask(variable.width)) storage.set(variable, compactStorage(build, variable, bits));
  }
  return replaceStorage(trimmed, build, storage);
}

/** A node that agrees with the operation on these `bits`, or nothing if it cannot be smaller. */
export function trimOperation(build: Builder, node: Node, operands: readonly Node[], bits: bigint): Node | undefined {
  if (bits === 0n) return build.constant(0, node.width);
  if (bits === mask(node.width)) return undefined;
  const top = bitLength(bits);
  const below = (limit: number) => (operand: Node) => build.slice(operand, 0, Math.min(limit, operand.width));
  const padded = (narrow: Node): Node => build.resize(narrow, node.width, false);
  const bitwise = (controls: number): Node => {
    const low = trailingZeros(bits);
    const cut = operands.map((operand, index) => (index < controls ? operand : build.slice(operand, low, top - low)));
    return padded(shiftedLeft(build, build.make(node, top - low, cut), low));
  };
  switch (node.kind) {
    case 'add':
    case 'sub':
    case 'mul':
      return padded(build.make(node, top, operands.map(below(top))));
    case 'shl':
      return padded(build.shl(below(top)(operands[0]), operands[1]));
    case 'shr':
      return padded(build.shr(below(shiftReach(node, bits))(operands[0]), operands[1], node.signed));
    case 'and':
    case 'or':
    case 'xor':
    case 'not':
      return bitwise(0);
    case 'select':
    case 'pick':
      return bitwise(1);
    default:
      return undefined;
  }
}
