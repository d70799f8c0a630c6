import { nodesOf, type Graph } from '../../../ir/graph.ts';
import type { Node } from '../../../ir/node.ts';
import { bitLength } from '../../../support/bits.ts';
import { exceeded, LIMITS } from '../../../support/limits.ts';

/** Refuses a design that is short to write and far too large to build, before any later stage spends minutes on it. */
export function checkHardwareSize({ blocks }: Graph): void {
  let bits = 0;
  for (const variable of new Set(blocks.flatMap(({ writes }) => writes.map((write) => write.variable)))) {
    bits += variable.width;
    if (bits > LIMITS.registerBits) {
      exceeded('registerBits', 'bits in registers', variable.span, 'keep a memory this large outside the design');
    }
  }
  for (const block of blocks) nodesOf(block).forEach(checkOperation);
}

const ARITHMETIC = new Set<Node['kind']>(['add', 'sub', 'lt', 'shl', 'shr', 'mul', 'div', 'rem']);
const QUADRATIC = new Set<Node['kind']>(['mul', 'div', 'rem']);

function checkOperation({ kind, operands: [a, b], span }: Node): void {
  if (!ARITHMETIC.has(kind)) return;
  const help = 'work on it word by word, in a loop';
  if (Math.max(a.width, b.width) > LIMITS.arithmeticBits) exceeded('arithmeticBits', 'bits in arithmetic', span, help);
  if (QUADRATIC.has(kind) && significantBits(a) * significantBits(b) > LIMITS.partialProducts) {
    exceeded('partialProducts', 'pairs of bits in a product or a quotient', span, help);
  }
}

function significantBits(node: Node): number {
  if (node.kind === 'constant') return bitLength(node.value);
  return node.kind === 'extend' ? node.operands[0].width : node.width;
}
