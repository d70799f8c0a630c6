import { entryOf, range } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import { DisjointSets } from '../../support/disjoint-sets.ts';
import { exceeded, LIMITS } from '../../support/limits.ts';
import type { Span } from '../../support/source.ts';
import type { Expression, Module, Name, Range, Term } from './syntax.ts';

/** Every declared bit, in sets of those that are assigned to each other. Bits 0 and 1 are the constants. */
export class Signals {
  readonly names = ['zero', 'one'];
  /** The bits that reach a cell's supply pin. */
  readonly supplies = new Set<number>();
  private readonly sets: DisjointSets;
  private readonly vectors = new Map<string, { first: number; range?: Range }>();
  /** Bits that expressions have named so far. */
  private named = 0;

  constructor(module: Module) {
    for (const { name, range } of module.declarations) {
      const earlier = this.declare(name, range).range;
      if (earlier?.left !== range?.left || earlier?.right !== range?.right) {
        fail('input', `\`${name.text}\` is declared before with other bits`, { span: name.span });
      }
    }
    const uses = [
      ...module.assignments.flatMap(({ target, value }) => [...target, ...value]),
      ...module.instances.flatMap(({ connections }) => connections.flatMap(({ value }) => value)),
    ];
    // A net that is used without a declaration is one bit wide.
    for (const term of uses) if ('net' in term) this.declare(term.net);
    this.sets = new DisjointSets(this.names.length);
    for (const { name, kind } of module.declarations) {
      if (!kind.startsWith('supply')) continue;
      for (const bit of this.bitsOf([{ net: name }], name.span)) this.join(bit, kind === 'supply1' ? 1 : 0, name.span);
    }
    const signedNets = new Set(module.declarations.filter(({ signed }) => signed).map(({ name }) => name.text));
    const isSigned = (term: Term): boolean =>
      'bits' in term ? term.signed : !term.select && signedNets.has(term.net.text);
    for (const { target, value, span } of module.assignments) {
      const sources = this.bitsOf(value, span);
      const extension = value.every(isSigned) ? (sources.at(-1) ?? 0) : 0;
      this.bitsOf(target, span).forEach((bit, index) => this.join(bit, sources[index] ?? extension, span));
    }
  }

  /** Least significant first. */
  bitsOf(expression: Expression, span: Span): number[] {
    return expression.toReversed().flatMap((term) => {
      const bits = this.bitsOfTerm(term);
      this.named += bits.length;
      return this.named > LIMITS.netlistBits ? exceeded('netlistBits', 'bits in a netlist', span) : bits;
    });
  }

  private bitsOfTerm(term: Term): readonly number[] {
    if ('bits' in term) return term.bits;
    const { first, range: declared } = this.declare(term.net);
    if (!declared && !term.select) return [first];
    const { left, right } = declared ?? { left: 0, right: 0 };
    const offset = (index: number): number => (left >= right ? index - right : right - index);
    const [low, high] = [offset(term.select?.right ?? right), offset(term.select?.left ?? left)];
    if (!declared || low < 0 || low > high || high > offset(left)) {
      fail('input', `\`${term.net.text}\` is not declared with these bits`, { span: term.net.span });
    }
    return range(high - low + 1).map((bit) => first + low + bit);
  }

  /** The bit that stands for its whole set; a constant, if the set has one. */
  rootOf(bit: number): number {
    return this.sets.find(bit);
  }

  join(first: number, second: number, span: Span): void {
    this.sets.join(first, second);
    if (this.rootOf(1) === 0) fail('input', 'this joins a constant 0 to a constant 1', { span });
  }

  private declare({ text: name, span }: Name, declared?: Range): { first: number; range?: Range } {
    return entryOf(this.vectors, name, () => {
      const first = this.names.length;
      const { left, right } = declared ?? { left: 0, right: 0 };
      if (first + Math.abs(left - right) > LIMITS.netlistBits) exceeded('netlistBits', 'bits in a netlist', span);
      for (let offset = 0; offset <= Math.abs(left - right); offset++) {
        this.names.push(declared ? `${name}[${right + Math.sign(left - right) * offset}]` : name);
      }
      return { first, range: declared };
    });
  }
}
