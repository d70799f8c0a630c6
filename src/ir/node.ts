import type { Span } from '../support/source.ts';

/** Storage, compared by identity. In a graph it carries a value between blocks or runs; in RTL it is a named signal. */
export interface Variable {
  /** After the source, to name hardware by. Any text, and not unique. */
  readonly name: string;
  readonly width: number;
  /** Present if the variable is state, which keeps its value from one run to the next. */
  readonly initial?: bigint;
  /** The source spells the initial value out, so that losing it deserves a warning. */
  readonly initialWritten?: boolean;
  readonly span?: Span;
}

/**
 * What a node computes, on bit vectors that have no sign of their own. `meaning.ts` defines each operation.
 *
 * | kind               | operands                    | widths                                                    |
 * | ------------------ | --------------------------- | --------------------------------------------------------- |
 * | add                | a, b, optional one-bit carry| a and b as the result                                     |
 * | sub div rem        | a, b                        | as the result                                             |
 * | and or xor; not    | a, b; a                     | as the result                                             |
 * | mul                | a, b                        | any: the exact product, cut or extended to the result     |
 * | eq lt              | a, b                        | equal; the result has one bit                             |
 * | shl shr            | value, unsigned amount      | the value as the result                                   |
 * | select             | condition, then, else       |                                                           |
 * | pick               | index, case 0, case 1, ...  | an index past the end takes the last case                 |
 * | mux                | enable, value, enable, ...  | the OR of the enabled values; only RTL has it             |
 * | concat             | parts, most significant first |                                                         |
 * | slice; extend      | a                           | narrower than a; wider than a                             |
 * | opaque             | any                         | a DOT node: it can be scheduled and bound, not run        |
 */
export type Operation =
  | { readonly kind: 'constant'; readonly value: bigint }
  | { readonly kind: 'input'; readonly port: string }
  | { readonly kind: 'read'; readonly variable: Variable }
  | { readonly kind: 'add' | 'sub' | 'and' | 'or' | 'xor' | 'not' | 'eq' | 'shl' }
  | { readonly kind: 'select' | 'pick' | 'mux' | 'concat' }
  | { readonly kind: 'mul' | 'div' | 'rem' | 'lt' | 'shr' | 'extend'; readonly signed: boolean }
  | { readonly kind: 'slice'; readonly low: number }
  | { readonly kind: 'opaque'; readonly label: string; readonly nodeName: string };

/** A value in an acyclic data-flow graph, at least one bit wide. What no root reaches is dead, and costs nothing. */
export type Node = Operation & {
  /** Unique, and greater than the operands' ids. It orders and keys nodes, and never appears in any output. */
  readonly id: number;
  readonly width: number;
  readonly operands: readonly Node[];
  readonly span?: Span;
  /** A hint for naming hardware, such as the source variable that first held the value. It has no meaning. */
  name?: string;
};

/** A node with no operands whose value is there from the start. */
export function isLeaf(node: Node): boolean {
  return node.kind === 'constant' || node.kind === 'input' || node.kind === 'read';
}

/** A node that only rearranges bits, and so takes neither gates nor time. */
export function isWiring(node: Node): boolean {
  return node.kind === 'slice' || node.kind === 'concat' || node.kind === 'extend';
}

export function constantOf(node: Node): bigint | undefined {
  return node.kind === 'constant' ? node.value : undefined;
}

/** Whether the operation comes both signed and unsigned. */
export function hasSign(node: Node): node is Extract<Node, { readonly signed: boolean }> {
  return 'signed' in node && node.signed !== undefined;
}

export function isSigned(node: Node): boolean {
  return hasSign(node) && node.signed;
}

/** Every node that the roots reach, operands first. */
export function reachableFrom(roots: Iterable<Node>): Node[] {
  const reached = new Set(roots);
  for (const node of reached) for (const operand of node.operands) reached.add(operand);
  return [...reached].sort((a, b) => a.id - b.id);
}
