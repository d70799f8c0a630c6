import type { Check } from '../../../ir/graph.ts';
import type { Node, Variable } from '../../../ir/node.ts';
import { entryOf, range } from '../../../support/collections.ts';
import { Failure } from '../../../support/diagnostic.ts';
import { sourceName } from '../execute/cell.ts';
import type { Machine } from '../execute/machine.ts';
import type { RolledLoop } from '../execute/rolled.ts';

export interface Substitution {
  /** What a wire stands for. It may read other wires, which are linked in their turn. */
  readonly definitions?: ReadonlyMap<Variable, Node>;
  /** Leaves and the nodes that take their place as they are. */
  readonly replacements?: ReadonlyMap<Node, Node>;
}

export class CombinationalLoop extends Failure {
  constructor(through: Pick<Variable, 'name' | 'span'>) {
    const message = `${sourceName(through)} depends on itself with no register in between`;
    super('input', [{ severity: 'error', message, span: through.span, help: 'break the loop with a clocked process' }]);
  }
}

/** Some bits of a node, and what they become. */
interface Part {
  readonly node: Node;
  readonly low: number;
  readonly width: number;
  result?: Node;
  /** It is waiting for the parts that it needs. */
  open?: boolean;
}

const BITWISE = new Set(['and', 'or', 'xor', 'not', 'select', 'pick']);

/**
 * Rebuilds nodes with their leaves substituted. It follows wiring bit by bit, and takes a bitwise operation apart if
 * it lies on a cycle, so a vector may depend on itself as long as no bit does. Rolled loops are copied.
 */
export class Linker {
  private readonly parts = new Map<Node | string, Part>();
  private readonly split = new Set<Node>();
  private readonly copies = new Map<RolledLoop, RolledLoop>();
  private readonly renamed = new Map<Variable, Variable>();
  private readonly unfinished: RolledLoop[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly substitution: Substitution,
  ) {}

  link(node: Node): Node {
    const result = this.resolve(node);
    for (let loop = this.unfinished.pop(); loop; loop = this.unfinished.pop()) {
      const copy = this.copies.get(loop)!;
      copy.condition = this.resolve(loop.condition);
      copy.carried = loop.carried.map(({ inside, after, initial, next }) => ({
        inside: this.renamed.get(inside)!,
        after: this.renamed.get(after)!,
        initial: this.resolve(initial),
        next: this.resolve(next),
      }));
    }
    return result;
  }

  linkAll<Key>(nodes: ReadonlyMap<Key, Node>): Map<Key, Node> {
    return new Map([...nodes].map(([key, node]) => [key, this.link(node)]));
  }

  /** Without those that always hold, and each only once. */
  linkChecks(checks: readonly Check[]): Check[] {
    const linked = new Map<Node, Check>();
    for (const check of checks) {
      const holds = this.link(check.holds);
      if (holds !== this.machine.build.ones(1)) entryOf(linked, holds, () => ({ ...check, holds }));
    }
    return [...linked.values()];
  }

  private part(node: Node, low = 0, width = node.width): Part {
    const key = width === node.width ? node : `${node.id},${low},${width}`;
    return entryOf(this.parts, key, () => ({ node, low, width }));
  }

  private resolve(root: Node): Node {
    const stack = [this.part(root)];
    while (stack.length > 0) {
      const part = stack.at(-1)!;
      const needs = part.result ? [] : this.needsOf(part);
      const waiting = needs.filter(({ result }) => !result);
      part.open = waiting.length > 0;
      const looped = waiting.find(({ open }) => open);
      if (looped) this.breakCycle(stack, looped);
      else if (part.open) for (const need of waiting.reverse()) stack.push(need);
      else {
        const inputs = needs.map(({ result }) => result!);
        part.result ??= this.combine(part, inputs);
        stack.pop();
      }
    }
    return this.part(root).result!;
  }

  private breakCycle(stack: Part[], start: Part): void {
    const cycle = stack
      .splice(stack.lastIndexOf(start) + 1)
      .filter(({ open }) => open)
      .concat(start);
    const divisible = cycle.filter(({ node }) => BITWISE.has(node.kind) && node.width > 1 && !this.split.has(node));
    if (divisible.length === 0) {
      const wires = cycle.flatMap(({ node }) => (node.kind === 'read' ? [node.variable] : []));
      throw new CombinationalLoop(wires.at(-1)!);
    }
    for (const { node } of divisible) this.split.add(node);
    for (const part of cycle) part.open = false;
  }

  private needsOf({ node, low, width }: Part): Part[] {
    const { operands } = node;
    const definition = node.kind === 'read' ? this.substitution.definitions?.get(node.variable) : undefined;
    if (definition) return [this.part(definition, low, width)];
    if (operands.length === 0) return [];
    if (node.kind === 'slice') return [this.part(operands[0], low + node.low, width)];
    if (node.kind === 'concat') {
      let top = node.width;
      return operands.flatMap((operand) => {
        const bottom = (top -= operand.width);
        const [from, to] = [Math.max(low, bottom), Math.min(low + width, bottom + operand.width)];
        return from < to ? [this.part(operand, from - bottom, to - from)] : [];
      });
    }
    if (node.kind === 'extend') {
      const [inner] = operands;
      const from = Math.min(low, inner.width - 1);
      return low >= inner.width && !node.signed ? [] : [this.part(inner, from, Math.min(width, inner.width - from))];
    }
    const isSplit = this.split.has(node);
    if (isSplit && width > 1) return range(width).map((index) => this.part(node, low + width - 1 - index, 1));
    if (!isSplit && width < node.width) return [this.part(node)];
    const data = (operand: Node): Part => (isSplit ? this.part(operand, low, 1) : this.part(operand));
    if (node.kind !== 'select' && node.kind !== 'pick') return operands.map(data);
    // The way that a constant does not take may close a cycle which the hardware does not have.
    const control = this.part(operands[0]);
    if (!control.result) return [control];
    if (control.result.kind !== 'constant') return [control, ...operands.slice(1).map(data)];
    const way =
      node.kind === 'select'
        ? 1 - Number(control.result.value)
        : Math.min(Number(control.result.value), operands.length - 2);
    return [data(operands[1 + way])];
  }

  private combine({ node, low, width }: Part, inputs: readonly Node[]): Node {
    const { build } = this.machine;
    build.span = node.span;
    let result: Node;
    if (node.operands.length === 0) result = inputs.at(0) ?? build.slice(this.leafFor(node), low, width);
    else if (node.kind === 'slice') result = inputs[0];
    else if (node.kind === 'concat' || (this.split.has(node) && width > 1)) result = build.concat(inputs);
    else if (node.kind === 'extend') {
      result = inputs.length > 0 ? build.resize(inputs[0], width, node.signed) : build.constant(0, width);
    } else if (!this.split.has(node) && width < node.width) result = build.slice(inputs[0], low, width);
    else result = inputs.length < node.operands.length ? inputs[0] : build.make(node, width, inputs);
    if (node.name !== undefined && width === node.width && result.operands.length > 0) result.name ??= node.name;
    return result;
  }

  private leafFor(leaf: Node): Node {
    const loop = leaf.kind === 'read' ? this.machine.rolledLoops.get(leaf.variable) : undefined;
    if (!loop || leaf.kind !== 'read') return this.substitution.replacements?.get(leaf) ?? leaf;
    this.copyOf(loop);
    return this.machine.build.read(this.renamed.get(leaf.variable)!);
  }

  private copyOf(loop: RolledLoop): RolledLoop {
    return entryOf(this.copies, loop, () => {
      const copy = { ...loop, parent: loop.parent && this.copyOf(loop.parent) };
      for (const variable of loop.carried.flatMap(({ inside, after }) => [inside, after])) {
        const fresh = { ...variable };
        this.renamed.set(variable, fresh);
        this.machine.rolledLoops.set(fresh, copy);
      }
      this.unfinished.push(loop);
      return copy;
    });
  }
}
