import { Builder } from '../../../src/ir/builder.ts';
import type { Block, Check, Exit, Graph, Write } from '../../../src/ir/graph.ts';
import type { Port } from '../../../src/ir/interface.ts';
import type { Node, Variable } from '../../../src/ir/node.ts';
import { mask } from '../../../src/support/bits.ts';
import { range } from '../../../src/support/collections.ts';
import { Random } from '../../../src/support/random.ts';
import { branch, graphOf, integerPort, jump, port, returning } from '../../ir/graphs.ts';

/** A free-timing graph with loops, branches, state and checks, or for every third seed a clocked circuit. */
export function randomGraph(seed: number): Graph {
  const generator = new Generator(new Random(seed));
  return seed % 3 === 0 ? generator.circuit() : generator.program();
}

/** Executes random statements symbolically, as a front end does, and favours the shapes that the passes look for. */
class Generator {
  private readonly build = new Builder();
  private readonly widths: number[];
  private readonly inputs: Port[];
  private readonly variables: Variable[];
  private readonly blocks: Block[] = [];
  private index = 0;
  private size = 1;
  private values = new Map<Variable, Node>();
  private checks: Check[] = [];
  private recent: Node[] = [];
  private conditions: Node[] = [];
  private guard = this.build.ones(1);
  private counters: Variable[] = [];

  constructor(private readonly random: Random) {
    this.widths = range(1 + random.below(3)).map(() => random.pick([1, 2, 3, 4, 5, 6, 8, 8, 12, 16, 32, 32]));
    this.inputs = range(2 + random.below(3)).map((index) => {
      const size = random.bits(1 + random.below(7));
      const low = random.pick([0n, 0n, 1n, -size, -size - 1n, BigInt(random.below(40) - 20)]);
      return random.chance(0.3)
        ? port(`i${index}`, 'in', this.width())
        : integerPort(`i${index}`, 'in', low, low + size + 1n);
    });
    this.variables = range(1 + random.below(5)).map((index) => {
      const width = this.width();
      return { name: `v${index}`, width, initial: this.number(width), initialWritten: true };
    });
  }

  program(): Graph {
    for (const variable of this.variables) if (this.random.chance(0.6)) this.assign(variable, 1);
    this.statements(2, true);
    this.close(returning(this.outputs()), -1);
    return graphOf(this.inputs, this.blocks);
  }

  circuit(): Graph {
    const { build, random } = this;
    const outputs = this.outputs();
    this.statements(2, false);
    const reset = build.input('rst', 1);
    const writes = this.variables.map((variable): Write => {
      const value = this.valueOf(variable);
      const start = this.number(variable.width);
      if (random.chance(0.25)) return { variable, value, edge: random.chance(0.3) ? 'falling' : undefined };
      if (random.chance(0.3)) return { variable, value, clear: { condition: reset, value: start } };
      return { variable, value: build.select(reset, build.constant(start, variable.width), value) };
    });
    return graphOf(
      [port('clk', 'in', 1), port('rst', 'in', 1), ...this.inputs],
      [{ writes, checks: this.checks, exit: returning(outputs), repeats: 1 }],
      {
        timing: 'exact',
        clock: { port: 'clk', edge: 'rising' },
        reset: { port: 'rst', active: 1, asynchronous: false },
      },
    );
  }

  private outputs(): Record<string, Node> {
    const shown = this.variables.filter(() => this.random.chance(0.6)).map((variable) => this.valueOf(variable));
    const values = [...shown.map((value) => this.fit(value, this.width())), this.expression(this.width(), 2)];
    return Object.fromEntries(values.map((value, index) => [`o${index}`, value]));
  }

  private statements(depth: number, mayBranch: boolean): void {
    const { random } = this;
    for (let left = 1 + random.below(3); left > 0; left--) {
      const roll = depth > 0 ? random.below(10) : 0;
      if (roll < 4) this.assign(random.pick(this.variables), random.below(4));
      else if (roll < 7 || !mayBranch) this.predicated(depth - 1);
      else if (roll < 8) this.diamond(depth - 1);
      else this.loop(depth - 1);
    }
    if (random.chance(0.05)) this.check(this.condition(1));
  }

  private assign(variable: Variable, depth: number): void {
    const { build, random } = this;
    const old = this.valueOf(variable);
    const step = (): Node => (random.chance(0.6) ? build.constant(1, old.width) : this.expression(old.width, 1));
    const value = random.chance(0.3)
      ? build[random.pick(['add', 'add', 'sub'] as const)](old, step())
      : this.expression(old.width, depth);
    this.values.set(variable, value);
  }

  /** Merges the arms' values afterwards or, as another front end might, under the whole guard. */
  private predicated(depth: number): void {
    const { build, guard, values } = this;
    const condition = this.condition(2);
    const [ifTrue, ifFalse] = [condition, build.not(condition)].map((taken) => {
      this.values = new Map(values);
      this.guard = build.and(guard, taken);
      if (this.random.chance(0.8)) this.statements(depth, false);
      return new Map(this.variables.map((variable) => [variable, this.valueOf(variable)]));
    });
    this.guard = guard;
    const control = this.random.chance(0.3) ? build.and(guard, condition) : condition;
    for (const [variable, value] of ifTrue)
      this.values.set(variable, build.select(control, value, ifFalse.get(variable)!));
  }

  private diamond(depth: number): void {
    const [ifTrue, ifFalse, join] = [this.size++, this.size++, this.size++];
    this.close(branch(this.condition(2), ifTrue, ifFalse), ifTrue);
    for (const next of [ifFalse, join]) {
      if (this.random.chance(0.7)) this.statements(depth, true);
      this.close(jump(join), next);
    }
  }

  private loop(depth: number): void {
    const { build, random } = this;
    const counter = { name: 'i', width: random.pick([4, 8, 32]) };
    const [header, body, after] = [this.size++, this.size++, this.size++];
    const constant = (value: number): Node => build.constant(value, counter.width);
    this.values.set(
      counter,
      random.chance(0.7) ? constant(random.below(2)) : build.resize(this.expression(2, 1), counter.width, false),
    );
    this.close(jump(header), header);
    this.counters.push(counter);
    const more = build.lt(build.read(counter), constant(1 + random.below(6)), random.chance(0.5));
    if (random.chance(0.2)) this.assign(random.pick(this.variables), 1);
    this.close(branch(random.chance(0.3) ? build.and(more, this.condition(1)) : more, body, after), body);
    if (random.chance(0.3)) {
      const rest = this.size++;
      this.assign(random.pick(this.variables), 1);
      this.close(branch(this.condition(1), after, rest), rest);
    }
    this.statements(depth, true);
    this.values.set(counter, build.add(build.read(counter), constant(1)));
    this.counters.pop();
    this.close(jump(header), after);
  }

  private close(exit: Exit, next: number): void {
    const writes = [...this.values].map(([variable, value]) => ({ variable, value }));
    this.blocks[this.index] = { writes, checks: this.checks, exit, repeats: 1 };
    [this.index, this.values, this.checks, this.recent, this.conditions] = [next, new Map(), [], [], []];
  }

  private check(holds: Node): void {
    this.checks.push({ holds: this.build.or(this.build.not(this.guard), holds), reason: 'a random check' });
  }

  private valueOf(variable: Variable): Node {
    return this.values.get(variable) ?? this.build.read(variable);
  }

  private width(): number {
    return this.random.chance(0.8) ? this.random.pick(this.widths) : 1 + this.random.below(10);
  }

  private number(width: number): bigint {
    const { random } = this;
    const power = 1n << BigInt(random.below(width));
    const value = random.pick([
      0n,
      1n,
      -1n,
      power,
      -power,
      power - 1n,
      random.bits(3),
      random.bits(4),
      -random.bits(4),
      random.bits(8),
      random.bits(width),
    ]);
    return value & mask(width);
  }

  private fit(node: Node, width: number): Node {
    return this.build.resize(node, width, this.random.chance(0.5));
  }

  private leaf(width: number): Node {
    const { build, random } = this;
    if (this.recent.length > 0 && random.chance(0.3)) return this.fit(random.pick(this.recent.slice(-6)), width);
    if (random.chance(0.5)) return this.fit(this.valueOf(random.pick([...this.variables, ...this.counters])), width);
    const { name, type, signed } = random.pick(this.inputs);
    return build.resize(build.input(name, type.bits), width, signed);
  }

  private operand(width: number, depth: number): Node {
    return this.random.chance(0.35) ? this.build.constant(this.number(width), width) : this.expression(width, depth);
  }

  private condition(depth: number): Node {
    const { build, random } = this;
    if (this.conditions.length > 0 && random.chance(0.2)) return random.pick(this.conditions);
    if (depth > 0 && random.chance(0.2))
      return build[random.pick(['and', 'or'] as const)](this.condition(depth - 1), this.condition(depth - 1));
    const a = random.chance(0.5)
      ? this.valueOf(random.pick(this.variables))
      : this.expression(this.width(), Math.max(0, depth - 1));
    const b = this.operand(a.width, 0);
    this.recent.push(a, b);
    const signed = random.chance(0.5);
    const test = random.pick([
      build.lt(a, b, signed),
      build.lt(b, a, signed),
      build.eq(a, b),
      build.bit(a, random.below(a.width)),
    ]);
    this.conditions.push(random.chance(0.3) ? build.not(test) : test);
    return this.conditions.at(-1)!;
  }

  private expression(width: number, depth: number): Node {
    if (depth === 0) return this.leaf(width);
    const own = this.random.chance(0.7) ? width : this.width();
    const node = this.operation(own, depth - 1);
    this.recent.push(node);
    return this.fit(node, width);
  }

  private operation(width: number, depth: number): Node {
    const { build, random } = this;
    const signed = random.chance(0.5);
    const a = this.expression(width, depth);
    const other = (bits = width): Node => this.operand(bits, random.below(depth + 1));
    const makers: (() => Node)[] = [
      () => build.add(a, other()),
      () => build.add(a, other()),
      () => build.add(a, other(), random.chance(0.3) ? this.condition(0) : undefined),
      () => build.sub(a, other()),
      () => build.sub(other(), a),
      () => build.mul(a, other(this.width()), signed, random.chance(0.5) ? width : undefined),
      () => build.mul(a, build.constant(this.number(width), width), signed, width),
      () => this.sumOfProducts(a, width),
      () => this.division(a, other(), signed),
      () => build[random.pick(['and', 'or', 'xor'] as const)](a, other()),
      () => (random.chance(0.5) ? build.not(a) : this.condition(depth)),
      () =>
        random.chance(0.5)
          ? build.shl(a, other(1 + random.below(4)))
          : build.shr(a, other(1 + random.below(6)), signed),
      () => build.select(this.condition(depth), a, other()),
      () => build.select(this.condition(0), other(), a),
      () => this.table(a, other),
      () => build.concat(random.chance(0.5) ? [a, other(1 + random.below(4))] : [other(1 + random.below(4)), a]),
      () => build.shr(a, build.constant(random.below(width), 6), signed),
    ];
    return random.pick(makers)();
  }

  private sumOfProducts(common: Node, width: number): Node {
    const { build, random } = this;
    const weights = [this.number(8), this.number(8)].map((value) => build.constant(value, 8));
    const products = range(2 + random.below(3)).map(() => {
      const signed = random.chance(0.7);
      const factor = random.chance(0.5) ? common : random.pick(weights);
      const product = build.mul(this.leaf(this.width()), factor, signed, random.chance(0.7) ? undefined : this.width());
      return build.resize(product, width, signed);
    });
    return products.reduce((sum, product) => build[random.pick(['add', 'add', 'sub'] as const)](sum, product));
  }

  private table(a: Node, other: () => Node): Node {
    const cases = range(2 + this.random.below(7)).map(() => (this.random.chance(0.5) ? a : other()));
    return this.build.pick(this.expression(1 + this.random.below(4), 0), cases);
  }

  /** What a division by zero gives is either never chosen, or an error whatever the guard. */
  private division(a: Node, b: Node, signed: boolean): Node {
    const { build, random } = this;
    const result = build[random.pick(['div', 'rem'] as const)](a, b, signed);
    const isZero = build.eq(b, build.constant(0, b.width));
    if (b.kind === 'constant' || random.chance(0.8)) return build.select(isZero, a, result);
    this.checks.push({ holds: build.not(isZero), reason: 'division by zero' });
    return result;
  }
}
