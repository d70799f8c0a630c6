import { mask } from '../support/bits.ts';
import { entryOf, sumBy } from '../support/collections.ts';
import type { Span } from '../support/source.ts';
import { evaluate } from './meaning.ts';
import { constantOf, type Node, type Operation, type Variable } from './node.ts';
import { simplify } from './simplify.ts';

let nextId = 0;

/**
 * Makes nodes. It folds constants, applies the identities of `simplify.ts` and returns the same node for the same
 * computation, so no graph holds a constant expression or a common subexpression.
 */
export class Builder {
  /** The source of the nodes that are made next. */
  span: Span | undefined;
  private readonly made = new Map<string, Node>();
  private readonly reads = new Map<Variable, Node>();

  /** Any operation. A node serves as its own operation, so `make(node, node.width, operands)` rebuilds it. */
  make(operation: Operation, width: number, operands: readonly Node[]): Node {
    if (operation.kind === 'read') return this.read(operation.variable);
    let key = `${operation.kind}${detailOf(operation)}/${width}`;
    for (const { id } of operands) key += `,${id}`;
    let node = this.made.get(key);
    if (!node) {
      node = this.reduced(newNode(operation, width, operands, this.span));
      this.made.set(key, node);
    }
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
    return entryOf(this.reads, variable, () =>
      Object.assign(newNode({ kind: 'read', variable }, variable.width, [], undefined), { name: variable.name }),
    );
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
    const operands = ways.flatMap(({ when, value }) => [when, value]);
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

/** What tells two operations of one kind apart. */
function detailOf(operation: Operation): string | number {
  switch (operation.kind) {
    case 'constant':
      return operation.value.toString(32);
    case 'input':
      return operation.port;
    case 'slice':
      return operation.low;
    case 'opaque':
      return JSON.stringify([operation.label, operation.nodeName]);
    default:
      return 'signed' in operation && operation.signed ? 's' : '';
  }
}

/** Takes only the attributes from the operation, which may itself be a node. */
function newNode(operation: Operation, width: number, operands: readonly Node[], span: Span | undefined): Node {
  const id = nextId++;
  switch (operation.kind) {
    case 'constant':
      return { kind: operation.kind, id, width, operands, span, value: operation.value };
    case 'input':
      return { kind: operation.kind, id, width, operands, span, port: operation.port };
    case 'read':
      return { kind: operation.kind, id, width, operands, span, variable: operation.variable };
    case 'slice':
      return { kind: operation.kind, id, width, operands, span, low: operation.low };
    case 'opaque':
      return { kind: operation.kind, id, width, operands, span, label: operation.label, nodeName: operation.nodeName };
    default:
      if ('signed' in operation) return { kind: operation.kind, id, width, operands, span, signed: operation.signed };
      return { kind: operation.kind, id, width, operands, span };
  }
}
