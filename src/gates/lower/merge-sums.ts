import { constantOf, isSigned, type Node } from '../../ir/node.ts';
import type { Architecture } from '../../rtl/rtl.ts';
import { flatten } from '../../support/collections.ts';
import { buildSum, fits, negated, plus, productSum, shifted, wordSum, type Sum } from '../generate/sum.ts';
import { cheapest } from '../logic/cheapest.ts';
import type { Network, Word } from '../logic/network.ts';

/** A sum that waits for its reader, and the fastest architecture of the operations in it. */
interface Pending {
  readonly sum: Sum;
  readonly architecture: Architecture;
}

const ADDERS_BY_SPEED: readonly Architecture['adder'][] = ['ripple', 'carry-select', 'prefix'];

/**
 * Merges additions, subtractions and products that feed only one another, so that all share one carry chain. A result
 * that is extended on its way is merged only if its range shows that it never wrapped.
 */
export class SumMerger {
  /** By the node that the reader has as its operand. */
  private readonly pending = new Map<Node, Pending>();

  /** `soleReader` gives the one node that reads a node, if the two may become one piece of logic. */
  constructor(
    private readonly network: Network,
    private readonly soleReader: (node: Node) => Node | undefined,
  ) {}

  /** The bits of a node, given `plain`, its own logic. Nodes must come operands first. */
  merged(node: Node, operands: readonly Word[], plain: Word, architecture: Architecture): Word {
    if (node.kind !== 'mul' && !isAddition(node)) return plain;
    const way = this.wayToAddition(node);
    const inner = (isAddition(node) ? node.operands : []).filter((operand) => this.pending.has(operand));
    if (inner.length === 0 && !way) return plain;

    const extension = way?.find(({ kind }) => kind === 'extend');
    const sum = this.sumOf(node, operands, extension);
    const fastest = inner.map((operand) => this.pending.get(operand)!.architecture).reduce(faster, architecture);
    const carried = way && carriedAlong(sum, way);
    if (carried) this.pending.set(way.at(-1)!, { sum: carried, architecture: fastest });
    if (carried || inner.length === 0) return plain;
    const inputs = flatten(sum.terms.map(({ factors }) => flatten(factors)));
    return cheapest(this.network, inputs, [buildSum(this.network, sum, node.width, fastest), plain]);
  }

  /** An operand's bits are a number only up to a power of two; they are read as the coming `extension` would. */
  private sumOf(node: Node, words: readonly Word[], extension: Node | undefined): Sum {
    if (node.kind === 'mul') return productSum(words[0], words[1], node.signed);
    const signed = !extension || isSigned(extension);
    const parts = words.map(
      (word, index) => this.pending.get(node.operands[index])?.sum ?? wordSum(word, signed && index < 2),
    );
    return node.kind === 'sub' ? plus(parts[0], negated(parts[1])) : parts.reduce(plus);
  }

  /** The node, and the wiring through which it becomes one of the two words of an addition. */
  private wayToAddition(node: Node): Node[] | undefined {
    const way = [node];
    for (let reader = this.soleReader(node); reader; reader = this.soleReader(reader)) {
      if (isAddition(reader)) return reader.operands[2] === way.at(-1) ? undefined : way;
      if (reader.kind !== 'extend' && shiftOf(reader) === undefined) return undefined;
      way.push(reader);
    }
    return undefined;
  }
}

function isAddition({ kind }: Node): boolean {
  return kind === 'add' || kind === 'sub';
}

/** How far the node moves its first operand up, if it does no more than that and drop high bits. */
function shiftOf(node: Node): number | undefined {
  if (node.kind === 'slice') return node.low === 0 ? 0 : undefined;
  const isShift = node.kind === 'concat' && node.operands.length === 2 && constantOf(node.operands[1]) === 0n;
  return isShift ? node.operands[1].width : undefined;
}

function carriedAlong(sum: Sum, [, ...wiring]: readonly Node[]): Sum | undefined {
  for (const node of wiring) {
    if (node.kind !== 'extend') sum = shifted(sum, shiftOf(node)!);
    else if (!fits(sum, node.operands[0].width, node.signed)) return undefined;
  }
  return sum;
}

function faster(a: Architecture, b: Architecture): Architecture {
  return ADDERS_BY_SPEED.indexOf(b.adder) > ADDERS_BY_SPEED.indexOf(a.adder) ? b : a;
}
