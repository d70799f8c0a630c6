import { constantOf, isLeaf, isSigned, type Node } from '../ir/node.ts';
import { mask } from '../support/bits.ts';
import { isInlineComparison } from './inlining.ts';
import type { RtlNames } from './names.ts';
import { vhdlFunction } from './vhdl-functions.ts';
import type { VhdlScope } from './vhdl-scope.ts';

/** The widest `unsigned` whose every value is a VHDL integer. */
const INTEGER_BITS = 31;

/** A constant where the target of an assignment gives it its type. */
export function vhdlAssigned(scope: VhdlScope, value: bigint, width: number): string {
  if (width > 1 && width <= 4) return `"${value.toString(2).padStart(width, '0')}"`;
  return width > 1 && value === 0n ? "(others => '0')" : vhdlLiteral(scope, value, width);
}

function vhdlLiteral({ library }: VhdlScope, value: bigint, width: number): string {
  if (width === 1) return `'${value}'`;
  if (value < 1n << BigInt(INTEGER_BITS)) return `${library.to_unsigned}(${value}, ${width})`;
  return `${library.unsigned}'(${vhdlBitString(value, width)})`;
}

function vhdlBitString(value: bigint, width: number): string {
  if (width % 4 === 0) return `x"${value.toString(16).padStart(width / 4, '0')}"`;
  return `"${value.toString(2).padStart(width, '0')}"`;
}

/** Writes nodes as VHDL expressions: `std_logic` if they have one bit, else `unsigned`. */
export class VhdlExpressions {
  constructor(
    private readonly names: RtlNames,
    private readonly scope: VhdlScope,
    /** The signal that holds an input port's bits. */
    private readonly inputSignal: (port: string) => string,
  ) {}

  /** A node's name, or its expression if it has none. */
  value(node: Node): string {
    return this.names.nodes.get(node) ?? this.definition(node);
  }

  /** A value where the target of an assignment gives it its type. */
  assigned(node: Node): string {
    return node.kind === 'constant' ? vhdlAssigned(this.scope, node.value, node.width) : this.value(node);
  }

  /** A one-bit node as a `boolean`. */
  condition(node: Node): string {
    if (node.kind === 'constant') return this.scope.spell(`std.standard.${node.value === 1n}`);
    if (this.names.nodes.has(node)) return `${this.value(node)} = '1'`;
    const [a] = node.operands;
    if (node.kind === 'eq' || node.kind === 'lt') return this.comparison(node, false);
    if (node.kind === 'not') {
      return isInlineComparison(a, this.names.nodes) ? this.comparison(a, true) : `${this.operand(a)} = '0'`;
    }
    if (node.kind !== 'and' && node.kind !== 'or') return `${this.operand(node)} = '1'`;
    const mixed = (side: Node): boolean =>
      (side.kind === 'and' || side.kind === 'or') && side.kind !== node.kind && !this.names.nodes.has(side);
    const sides = node.operands.map((side) => (mixed(side) ? `(${this.condition(side)})` : this.condition(side)));
    return sides.join(` ${node.kind} `);
  }

  /** A node as an `integer`, for a use in which all values from `limit` on mean the same. */
  integer(node: Node, limit: number): string {
    if (node.width <= INTEGER_BITS) return `${this.scope.library.to_integer}(${this.vector(node)})`;
    return `${vhdlFunction(this.scope, 'at_most')}(${this.value(node)}, ${limit})`;
  }

  /** One way of a multiplexer. */
  gated(enable: Node, value: Node): string {
    if (value.width > 1) return `${vhdlFunction(this.scope, 'gated')}(${this.value(enable)}, ${this.value(value)})`;
    return constantOf(value) === 1n ? this.operand(enable) : `(${this.operand(enable)} and ${this.operand(value)})`;
  }

  /** The expression of any node that is not a statement of its own. */
  definition(node: Node): string {
    const [a] = node.operands;
    switch (node.kind) {
      case 'constant':
        return vhdlLiteral(this.scope, node.value, node.width);
      case 'input':
        return this.inputSignal(node.port);
      case 'read':
        return this.names.variables.get(node.variable)!;
      case 'and':
      case 'or':
      case 'xor':
        return node.operands.map((side) => this.operand(side)).join(` ${node.kind} `);
      case 'not':
        return isInlineComparison(a, this.names.nodes)
          ? this.logic(this.comparison(a, true))
          : `not ${this.operand(a)}`;
      case 'eq':
      case 'lt':
        return this.logic(this.comparison(node, false));
      case 'slice':
        return `${this.value(a)}(${node.width > 1 ? `${node.low + node.width - 1} downto ` : ''}${node.low})`;
      case 'concat':
        return this.concatenation(node.operands);
      default:
        return node.width === 1 ? this.logic(`${this.arithmetic(node)} = 1`) : this.arithmetic(node);
    }
  }

  /** As an `unsigned`, even of one bit. */
  private arithmetic(node: Node): string {
    const { unsigned, resize, shift_left, shift_right } = this.scope.library;
    const [a, b, carry] = node.operands;
    const number = (side: Node): string => (isSigned(node) ? this.signed(side) : this.vector(side));
    const image = (text: string): string => (isSigned(node) ? `${unsigned}(${text})` : text);
    switch (node.kind) {
      case 'add':
      case 'sub': {
        const [left, right] = this.terms(a, b);
        return `${left} ${node.kind === 'add' ? '+' : '-'} ${right}${carry ? ` + ${this.vector(carry)}` : ''}`;
      }
      case 'mul': {
        const product = node.operands.map((side) => (isSigned(node) ? this.signed(side) : this.term(side))).join(' * ');
        const exactWidth = a.width + b.width;
        // Shrinking a signed would keep its sign bit.
        if (node.width < exactWidth) return `${resize}(${image(product)}, ${node.width})`;
        return image(node.width === exactWidth ? product : `${resize}(${product}, ${node.width})`);
      }
      case 'div':
      case 'rem': {
        const divide = vhdlFunction(this.scope, `${node.signed ? 'signed' : 'unsigned'}_${node.kind}`);
        return image(`${divide}(${number(a)}, ${number(b)})`);
      }
      case 'shl':
      case 'shr':
        return image(`${node.kind === 'shl' ? shift_left : shift_right}(${number(a)}, ${this.integer(b, node.width)})`);
      case 'extend':
        return image(`${resize}(${number(a)}, ${node.width})`);
      default:
        throw new Error(`a node of kind ${node.kind} is not an expression`);
    }
  }

  private logic(condition: string): string {
    return `${vhdlFunction(this.scope, 'to_logic')}(${condition})`;
  }

  /** A value that any operator can take. */
  private operand(node: Node): string {
    const bare = this.names.nodes.has(node) || isLeaf(node) || ['slice', 'extend', 'shl', 'shr'].includes(node.kind);
    return bare ? this.value(node) : `(${this.value(node)})`;
  }

  private vector(node: Node): string {
    return node.width > 1 ? this.value(node) : `${this.scope.library.unsigned}'(0 => ${this.value(node)})`;
  }

  /** An `unsigned` that any operator can take. */
  private term(node: Node): string {
    return node.width > 1 ? this.operand(node) : this.vector(node);
  }

  /** The sides of an operator that also takes an integer, which is how a small constant reads best. */
  private terms(a: Node, b: Node): string[] {
    const small = (side: Node): side is Node & { value: bigint } =>
      side.kind === 'constant' && side.value <= mask(INTEGER_BITS);
    return [a, b].map((side) => (small(side) ? String(side.value) : this.term(side)));
  }

  private signed(node: Node): string {
    const { signed, to_signed } = this.scope.library;
    if (node.kind !== 'constant' || node.width > INTEGER_BITS) return `${signed}(${this.vector(node)})`;
    return `${to_signed}(${BigInt.asIntN(node.width, node.value)}, ${node.width})`;
  }

  private comparison(node: Node, negated: boolean): string {
    const [a, b] = node.operands;
    const [left, right] = isSigned(node) ? [this.signed(a), this.signed(b)] : this.terms(a, b);
    const [holds, fails] = node.kind === 'eq' ? ['=', '/='] : ['<', '>='];
    return `${left} ${negated ? fails : holds} ${right}`;
  }

  /** Only an `unsigned` among the parts, or a qualification, settles the type of the whole. */
  private concatenation(parts: readonly Node[]): string {
    const texts = parts.map((part) =>
      part.kind === 'constant' && part.width > 1 ? vhdlBitString(part.value, part.width) : this.operand(part),
    );
    const typed = parts.some(({ kind, width }) => kind !== 'constant' && width > 1);
    return typed ? texts.join(' & ') : `${this.scope.library.unsigned}'(${texts.join(' & ')})`;
  }
}
