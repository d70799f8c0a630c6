import type { Builder } from '../../../ir/builder.ts';
import { reachableFrom, type Node } from '../../../ir/node.ts';
import { postOrder } from '../../../ir/order.ts';
import { entryOf, range } from '../../../support/collections.ts';

const [FALSE, TRUE] = [0, 1];
/** Steps for all questions together. Once they are spent, each still gets a few. */
const STEP_BUDGET = 400_000;
const FEWEST_STEPS = 1000;
const MOST_ATOMS = 2000;
/** Bits of the comparisons that are seen through at first, and of those that are if that settles nothing. */
const [NARROW_COMPARISON, WIDE_COMPARISON] = [4, 16];
/** The same for the few questions that decide on a latch, as after `a < b`, `a = b` and `a > b` with no `else`. */
const WIDEST_COMPARISON = 64;

class OverBudget extends Error {}

/**
 * Decides questions about conditions with binary decision diagrams. It sees through one-bit logic and through narrow
 * comparisons; any other bit is a free variable. Past its budget it gives the cautious answer.
 */
export class Logic {
  /** For words that hold an enumeration or an integer, the condition under which they are in range. */
  readonly domains = new Map<Node, Node>();

  private budget = STEP_BUDGET;

  constructor(private readonly build: Builder) {}

  canHold(condition: Node, widest = WIDE_COMPARISON): boolean {
    if (condition.kind === 'constant') return condition.value === 1n;
    // Wide comparisons can exhaust the budget, and few questions turn on them.
    const rough = this.diagram(NARROW_COMPARISON);
    if (!this.satisfiable(condition, rough)) return false;
    return rough.narrowestOpaque > widest || this.satisfiable(condition, this.diagram(widest));
  }

  private diagram(widestComparison: number): Diagram {
    return new Diagram(this.build, Math.max(FEWEST_STEPS, this.budget / 2), widestComparison);
  }

  private satisfiable(condition: Node, diagram: Diagram): boolean {
    try {
      let root = diagram.of(condition);
      for (const domain of diagram.words().flatMap((word) => this.domains.get(word) ?? [])) {
        root = diagram.ite(diagram.of(domain), root, FALSE);
      }
      return root !== FALSE;
    } catch (error) {
      if (error instanceof OverBudget) return true;
      throw error;
    } finally {
      if (diagram.steps > FEWEST_STEPS) this.budget -= diagram.steps;
    }
  }

  alwaysHolds(condition: Node): boolean {
    return !this.canHold(this.build.not(condition), WIDEST_COMPARISON);
  }

  /** One input bit or its inverse, if the condition always equals that; or else the condition. */
  simplest(condition: Node): Node {
    const { build } = this;
    const inputs = reachableFrom([condition]).filter(({ kind, width }) => kind === 'input' && width === 1);
    return (
      inputs
        .flatMap((input) => [input, build.not(input)])
        .find((candidate) => !this.canHold(build.xor(candidate, condition))) ?? condition
    );
  }

  any(conditions: Iterable<Node>): Node {
    return [...new Set(conditions)].reduce(
      (either, condition) => this.build.or(either, condition),
      this.build.constant(0, 1),
    );
  }
}

class Diagram {
  /** The bits of the narrowest comparison that was taken for a free variable. */
  narrowestOpaque = Infinity;
  /** Each vertex tests an atom. Newer atoms are tested first, so that adding to a long chain is cheap. */
  private readonly vertices = [FALSE, TRUE].map((leaf) => ({ atom: -1, high: leaf, low: leaf }));
  private readonly unique = new Map<string, number>();
  private readonly computed = new Map<string, number>();
  private readonly atoms = new Map<Node, number>();
  private readonly converted = new Map<Node, number>();

  constructor(
    private readonly build: Builder,
    private readonly budget: number,
    private readonly widestComparison: number,
  ) {}

  get steps(): number {
    return this.computed.size;
  }

  /** The words that the atoms are bits of. */
  words(): Node[] {
    return [...new Set([...this.atoms.keys()].map((atom) => (atom.kind === 'slice' ? atom.operands[0] : atom)))];
  }

  of(root: Node): number {
    for (const node of postOrder([root], (next) => (this.converted.has(next) ? [] : this.inputsOf(next)))) {
      if (this.converted.has(node)) continue;
      const inputs = this.inputsOf(node).map((input) => this.converted.get(input)!);
      this.converted.set(node, this.convert(node, inputs));
    }
    return this.converted.get(root)!;
  }

  ite(condition: number, high: number, low: number): number {
    if (condition === TRUE || high === low) return high;
    if (condition === FALSE) return low;
    if (high === TRUE && low === FALSE) return condition;
    if (this.steps > this.budget) throw new OverBudget();
    return entryOf(this.computed, `${condition},${high},${low}`, () => {
      const operands = [condition, high, low];
      const atom = Math.max(...operands.map((vertex) => this.vertices[vertex].atom));
      const cofactor = (side: 'high' | 'low'): number => {
        const [f, g, h] = operands.map((vertex) =>
          this.vertices[vertex].atom === atom ? this.vertices[vertex][side] : vertex,
        );
        return this.ite(f, g, h);
      };
      return this.vertex(atom, cofactor('high'), cofactor('low'));
    });
  }

  private vertex(atom: number, high: number, low: number): number {
    return high === low
      ? high
      : entryOf(this.unique, `${atom},${high},${low}`, () => this.vertices.push({ atom, high, low }) - 1);
  }

  /** The bits that a condition is a function of; none for an atom. A comparison has its operands' bits in pairs. */
  private inputsOf(node: Node): readonly Node[] {
    const { kind, operands } = node;
    if (['and', 'or', 'xor', 'not', 'select'].includes(kind)) return operands;
    if (kind !== 'eq' && kind !== 'lt') return [];
    const { width } = operands[0];
    if (width > this.widestComparison) {
      this.narrowestOpaque = Math.min(this.narrowestOpaque, width);
      return [];
    }
    return range(width).flatMap((index) => operands.map((operand) => this.build.bit(operand, index)));
  }

  private convert(node: Node, inputs: readonly number[]): number {
    const not = (vertex: number): number => this.ite(vertex, FALSE, TRUE);
    const [a, b, c] = inputs;
    if (node.kind === 'constant') return Number(node.value);
    if (inputs.length === 0) {
      if (this.atoms.size >= MOST_ATOMS) throw new OverBudget();
      const atom = entryOf(this.atoms, node, () => this.atoms.size);
      return this.vertex(atom, TRUE, FALSE);
    }
    if (node.kind === 'not') return not(a);
    if (node.kind === 'and') return this.ite(a, b, FALSE);
    if (node.kind === 'or') return this.ite(a, TRUE, b);
    if (node.kind === 'xor') return this.ite(a, not(b), b);
    if (node.kind === 'select') return this.ite(a, b, c);
    let result = node.kind === 'eq' ? TRUE : FALSE;
    for (let index = 0; index < inputs.length; index += 2) {
      const [x, y] = [inputs[index], inputs[index + 1]];
      const isSign = node.kind === 'lt' && node.signed && index === inputs.length - 2;
      result = this.ite(this.ite(x, y, not(y)), result, node.kind === 'eq' ? FALSE : isSign ? x : y);
    }
    return result;
  }
}
