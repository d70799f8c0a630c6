import { evaluate } from '../../src/ir/meaning.ts';
import { reachableFrom, type Node } from '../../src/ir/node.ts';

/** The value of a node that depends only on inputs. */
export function valueAt(root: Node, inputs: Readonly<Record<string, bigint>>): bigint {
  const values = new Map<Node, bigint>();
  for (const node of reachableFrom([root])) {
    const operands = node.operands.map((operand) => values.get(operand)!);
    values.set(node, node.kind === 'input' ? inputs[node.port] : evaluate(node, operands));
  }
  return values.get(root)!;
}

/** An operation as written, which no identity has touched. */
export function rawNode(operation: object, width: number, operands: readonly Node[]): Node {
  return { ...operation, id: Number.MAX_SAFE_INTEGER, width, operands } as Node;
}

export function valuesOfWidth(width: number): bigint[] {
  return Array.from({ length: 2 ** width }, (_, value) => BigInt(value));
}
