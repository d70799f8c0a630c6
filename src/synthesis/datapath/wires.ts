import type { Builder } from '../../ir/builder.ts';
import type { Node, Variable } from '../../ir/node.ts';
import type { Feed, Value } from '../bind/storage.ts';
import type { Op } from '../dataflow.ts';

/** Turns feeds into nodes of the RTL: bits of registers, ports and units. */
export class Wires {
  private readonly results = new Map<Op, Node>();

  constructor(
    private readonly build: Builder,
    private readonly registerOf: (value: Value) => Variable,
  ) {}

  /** Makes an operation's result available to whatever is chained behind it or stores it. */
  setResult(op: Op, node: Node): void {
    this.results.set(op, node);
  }

  /** A value lies in the low bits of its register. */
  stored(value: Value): Node {
    return this.build.slice(this.build.read(this.registerOf(value)), 0, value.window.width);
  }

  of({ node, sources }: Feed): Node {
    const { build } = this;
    const rebuilt = (part: Node): Node => {
      const source = sources.get(part);
      if (!source || source.kind === 'port') return build.make(part, part.width, part.operands.map(rebuilt));
      if (source.kind === 'unit') return this.results.get(source.op)!;
      // Nothing reads the bits outside the window.
      const { low } = source.value.window;
      const bits = [this.stored(source.value), ...(low > 0 ? [build.constant(0, low)] : [])];
      return build.resize(build.concat(bits), part.width, false);
    };
    return rebuilt(node);
  }
}
