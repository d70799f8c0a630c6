import { constantOf, isLeaf, isSigned, isWiring, type Node } from '../ir/node.ts';
import { mask } from '../support/bits.ts';
import { isInlineComparison } from './inlining.ts';
import { portName, verilogIdentifier, type RtlNames } from './names.ts';

const OPERATORS = { sub: '-', and: '&', or: '|', xor: '^', shl: '<<' } as const;

export function verilogPort(name: string): string {
  return verilogIdentifier(portName({ name }));
}

export function verilogLiteral(value: bigint, width: number): string {
  if (width === 1) return `1'b${value}`;
  if (value < 1024n) return `${width}'d${value}`;
  if (width <= 256) return `${width}'h${value.toString(16)}`;
  // Lexers limit the length of a token.
  const parts: string[] = [];
  for (let low = 0; low < width; low += 256) {
    const bits = Math.min(256, width - low);
    parts.unshift(verilogLiteral(BigInt.asUintN(bits, value >> BigInt(low)), bits));
  }
  return `{${parts.join(', ')}}`;
}

/** The range of a declaration, with a space after it; none for one bit. */
export function verilogRange(width: number): string {
  return width > 1 ? `[${width - 1}:0] ` : '';
}

/**
 * Writes nodes as Verilog expressions. Every net is unsigned and every operand has the width that its operator
 * works at, so Verilog's rules of context change nothing. Only a product relies on them, and it is always the whole
 * of an assignment.
 */
export class VerilogExpressions {
  constructor(private readonly names: RtlNames) {}

  /** A node's name, or its expression if it has none. */
  value(node: Node): string {
    return this.names.nodes.get(node) ?? this.definition(node);
  }

  /** A value that any operator can take. */
  operand(node: Node): string {
    const bare =
      this.isPrimary(node) || (node.kind === 'not' && !isInlineComparison(node.operands[0], this.names.nodes));
    return bare ? this.value(node) : `(${this.value(node)})`;
  }

  /** The expression of any node that is not a statement of its own. */
  definition(node: Node): string {
    const [a, b, carry] = node.operands;
    switch (node.kind) {
      case 'constant':
        return verilogLiteral(node.value, node.width);
      case 'input':
        return verilogPort(node.port);
      case 'read':
        return this.names.variables.get(node.variable)!;
      case 'add':
        return `${this.operand(a)} + ${this.operand(b)}${carry ? ` + ${this.padded(carry, node.width)}` : ''}`;
      case 'sub':
      case 'and':
      case 'or':
      case 'xor':
      case 'shl':
        return `${this.operand(a)} ${OPERATORS[node.kind]} ${this.operand(b)}`;
      case 'shr':
        return node.signed ? `${this.signed(a)} >>> ${this.operand(b)}` : `${this.operand(a)} >> ${this.operand(b)}`;
      case 'mul':
        return node.operands.map((factor) => (node.signed ? this.signed(factor) : this.isolated(factor))).join(' * ');
      case 'div':
      case 'rem':
        return this.division(node);
      case 'not':
        if (isInlineComparison(a, this.names.nodes)) return this.comparison(a, true);
        return `${node.width === 1 ? '!' : '~'}${this.operand(a)}`;
      case 'eq':
      case 'lt':
        return this.comparison(node, false);
      case 'concat':
        return `{${node.operands.map((part) => this.value(part)).join(', ')}}`;
      case 'slice':
        return `${this.value(a)}[${node.width > 1 ? `${node.low + node.width - 1}:` : ''}${node.low}]`;
      case 'extend':
        if (!node.signed) return this.padded(a, node.width);
        return `{${this.repeated(this.signBit(a), node.width - a.width)}, ${this.value(a)}}`;
      default:
        throw new Error(`a node of kind ${node.kind} is not an expression`);
    }
  }

  /** One way of a multiplexer: zero unless enabled, even if the value is unknown. */
  gated(enable: Node, value: Node): string {
    const enables = value.width === 1 ? this.operand(enable) : this.repeated(this.value(enable), value.width);
    return constantOf(value) === mask(value.width) ? enables : `(${enables} & ${this.operand(value)})`;
  }

  private isPrimary(node: Node): boolean {
    return this.names.nodes.has(node) || isLeaf(node) || isWiring(node);
  }

  /** Braces keep an expression at its own width in a wider context. */
  private isolated(node: Node): string {
    return this.isPrimary(node) ? this.value(node) : `{${this.value(node)}}`;
  }

  private padded(node: Node, width: number): string {
    return width === node.width
      ? this.operand(node)
      : `{${verilogLiteral(0n, width - node.width)}, ${this.value(node)}}`;
  }

  private repeated(bit: string, times: number): string {
    return times === 1 ? bit : `{${times}{${bit}}}`;
  }

  private signed(node: Node): string {
    if (node.kind !== 'constant' || node.width > 32) return `$signed(${this.value(node)})`;
    const number = BigInt.asIntN(node.width, node.value);
    // The least value has no magnitude of its own width to negate.
    if (-number === node.value && number < 0n) return `${node.width}'sh${node.value.toString(16)}`;
    return number < 0n ? `-${node.width}'sd${-number}` : `${node.width}'sd${number}`;
  }

  private signBit(node: Node): string {
    if (node.width === 1) return this.value(node);
    if (node.kind === 'constant') return verilogLiteral(node.value >> BigInt(node.width - 1), 1);
    if (node.kind !== 'slice' || this.names.nodes.has(node)) return `${this.value(node)}[${node.width - 1}]`;
    return `${this.value(node.operands[0])}[${node.low + node.width - 1}]`;
  }

  private comparison(node: Node, negated: boolean): string {
    const [a, b] = node.operands.map((side) => (isSigned(node) ? this.signed(side) : this.operand(side)));
    const [holds, fails] = node.kind === 'eq' ? ['==', '!='] : ['<', '>='];
    return `${a} ${negated ? fails : holds} ${b}`;
  }

  /** Verilog's division by zero is unknown, and the gates' is not. */
  private division(node: Node): string {
    const { width, operands } = node;
    const [a, b] = operands;
    const operator = node.kind === 'div' ? '/' : '%';
    const result = isSigned(node)
      ? `$unsigned(${this.signed(a)} ${operator} ${this.signed(b)})`
      : `${this.value(a)} ${operator} ${this.value(b)}`;
    if (constantOf(b)) return result;
    const ones = this.repeated("1'b1", width);
    const quotient = isSigned(node) ? `${this.signBit(a)} ? ${verilogLiteral(1n, width)} : ${ones}` : ones;
    const byZero = node.kind === 'div' ? quotient : this.value(a);
    return `${this.value(b)} != ${verilogLiteral(0n, width)} ? ${result} : ${byZero}`;
  }
}
