import { mask } from '../support/bits.ts';
import { sumBy } from '../support/collections.ts';
import type { Span } from '../support/source.ts';
import { evaluate } from './meaning.ts';
import { constantOf, type Node, type Operation, type Variable } from './node.ts';
import { simplify } from './simplify.ts';

let nextId = 0;

/** A node as it was asked for, what it came to, and the one before it that has the same key. */
interface Made {
  readonly asked: Node;
  readonly node: Node;
  readonly earlier: Made | undefined;
}

/**
 * Makes nodes. It folds constants, applies the identities of `simplify.ts` and returns the same node for the same
 * computation, so no graph holds a constant expression or a common subexpression.
 */
export class Builder {
  /** The source of the nodes that are made next. */
  span: Span | undefined;
  private readonly made = new Map<number | string, Made>();
  private readonly reads = new Map<Variable, Node>();

  /** Any operation. A node serves as its own operation, so `make(node, node.width, operands)` rebuilds it. */
  make(operation: Operation, width: number, operands: readonly Node[]): Node {
    const asked = nextNode(operation, width, operands, this.span);
    if (asked.kind === 'read') return this.read(asked.variable);
    const key = keyOf(asked);
    for (let made = this.made.get(key); made; made = made.earlier) if (isSame(made.asked, asked)) return made.node;
    nextId++;
    const node = this.reduced(asked);
    this.made.set(key, { asked, node, earlier: this.made.get(key) });
    return node;
  }

  private reduced(node: Node): Node {
    const { operands, width } = node;
    if (operands.length === 0 || node.kind === 'opaque') return node;
    if (operands.some(({ kind }) => kind !== 'constant')) return simplify(this, node) ?? node;
    const values = operands.map((operand) => constantOf(operand)!);
    return this.constant(evaluate(node, values), width);
  }

  /** The low `width` bits of a value, which may be negative. */
  constant(value: bigint | number, width: number): Node {
    return this.make({ kind: 'constant', value: BigInt.asUintN(width, BigInt(value)) }, width, []);
  }

  ones(width: number): Node {
    return this.constant(mask(width), width);
  }

  /** One constant bit. */
  truth(holds: boolean): Node {
    return this.constant(Number(holds), 1);
  }

  input(port: string, width: number): Node {
    return this.make({ kind: 'input', port }, width, []);
  }

  read(variable: Variable): Node {
    let node = this.reads.get(variable);
    if (!node) {
      node = nextNode({ kind: 'read', variable }, variable.width, [], undefined);
      nextId++;
      node.name = variable.name;
      this.reads.set(variable, node);
    }
    return node;
  }

  add(a: Node, b: Node, carry?: Node): Node {
    return this.make({ kind: 'add' }, a.width, carry ? [a, b, carry] : [a, b]);
  }

  sub(a: Node, b: Node): Node {
    return this.make({ kind: 'sub' }, a.width, [a, b]);
  }

  negate(a: Node): Node {
    return this.sub(this.constant(0, a.width), a);
  }

  mul(a: Node, b: Node, signed: boolean, width = a.width + b.width): Node {
    return this.make({ kind: 'mul', signed }, width, [a, b]);
  }

  div(a: Node, b: Node, signed: boolean): Node {
    return this.make({ kind: 'div', signed }, a.width, [a, b]);
  }

  rem(a: Node, b: Node, signed: boolean): Node {
    return this.make({ kind: 'rem', signed }, a.width, [a, b]);
  }

  and(a: Node, b: Node): Node {
    return this.make({ kind: 'and' }, a.width, [a, b]);
  }

  or(a: Node, b: Node): Node {
    return this.make({ kind: 'or' }, a.width, [a, b]);
  }

  xor(a: Node, b: Node): Node {
    return this.make({ kind: 'xor' }, a.width, [a, b]);
  }

  not(a: Node): Node {
    return this.make({ kind: 'not' }, a.width, [a]);
  }

  eq(a: Node, b: Node): Node {
    return this.make({ kind: 'eq' }, 1, [a, b]);
  }

  lt(a: Node, b: Node, signed: boolean): Node {
    return this.make({ kind: 'lt', signed }, 1, [a, b]);
  }

  shl(value: Node, amount: Node): Node {
    return this.make({ kind: 'shl' }, value.width, [value, amount]);
  }

  shr(value: Node, amount: Node, signed: boolean): Node {
    return this.make({ kind: 'shr', signed }, value.width, [value, amount]);
  }

  select(condition: Node, ifTrue: Node, ifFalse: Node): Node {
    return this.make({ kind: 'select' }, ifTrue.width, [condition, ifTrue, ifFalse]);
  }

  pick(index: Node, cases: readonly Node[]): Node {
    return this.make({ kind: 'pick' }, cases[0].width, [index, ...cases]);
  }

  mux(ways: readonly { readonly when: Node; readonly value: Node }[]): Node {
    const operands: Node[] = [];
    for (const { when, value } of ways) operands.push(when, value);
    return this.make({ kind: 'mux' }, ways[0].value.width, operands);
  }

  /** Most significant part first. */
  concat(parts: readonly Node[]): Node {
    const width = sumBy(parts, (part) => part.width);
    return this.make({ kind: 'concat' }, width, parts);
  }

  slice(a: Node, low: number, width: number): Node {
    return width === a.width ? a : this.make({ kind: 'slice', low }, width, [a]);
  }

  bit(a: Node, index: number): Node {
    return this.slice(a, index, 1);
  }

  /** Extends, or keeps the low bits. */
  resize(a: Node, width: number, signed: boolean): Node {
    return width <= a.width ? this.slice(a, 0, width) : this.make({ kind: 'extend', signed }, width, [a]);
  }
}

/** What operations of any kind may have. */
interface Attributes {
  readonly kind: Operation['kind'];
  readonly value?: bigint;
  readonly port?: string;
  readonly variable?: Variable;
  readonly signed?: boolean;
  readonly low?: number;
  readonly label?: string;
  readonly nodeName?: string;
}

/**
 * The node that would be made next. All nodes have the same properties in the same order, those of other kinds
 * undefined, so that the engine sees one shape wherever it reads a node.
 */
function nextNode(operation: Attributes, width: number, operands: readonly Node[], span: Span | undefined): Node {
  const { kind, value, port, variable, signed, low, label, nodeName } = operation;
  const name = undefined;
  return { kind, id: nextId, width, operands, span, name, value, port, variable, signed, low, label, nodeName } as Node;
}

function isSame(a: Node & Attributes, b: Node & Attributes): boolean {
  if (a.kind !== b.kind || a.width !== b.width || a.operands.length !== b.operands.length) return false;
  for (let at = 0; at < a.operands.length; at++) if (a.operands[at] !== b.operands[at]) return false;
  return a.value === b.value && a.signed === b.signed && a.low === b.low && a.label === b.label;
}

/** A hash of so many bits is a small integer to the engine, and needs no memory of its own. */
const HASH_BITS = 30;

/** The same for nodes that are the same, and for few others. Nodes that have different names never share one. */
function keyOf(node: Node): number | string {
  const { width, operands } = node;
  if (node.kind === 'input') return `port ${node.port}`;
  if (node.kind === 'opaque') return `node ${node.nodeName}`;
  if (node.kind === 'constant' && width > HASH_BITS) return `${width} ${node.value.toString(32)}`;
  let hash = mixed(width, node.kind === 'constant' ? Number(node.value) : node.kind === 'slice' ? node.low : 0);
  for (let at = 0; at < operands.length; at++) hash = mixed(hash, operands[at].id);
  return hash >>> (32 - HASH_BITS);
}

function mixed(hash: number, next: number): number {
  return Math.imul(Math.imul(hash, 0x9e3779b1) ^ (hash >>> 15) ^ next, 0x85ebca6b);
}
