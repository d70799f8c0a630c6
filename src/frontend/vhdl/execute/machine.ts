import { Builder } from '../../../ir/builder.ts';
import type { Check } from '../../../ir/graph.ts';
import { constantOf, isLeaf, isWiring, type Node, type Operation, type Variable } from '../../../ir/node.ts';
import type { Diagnostic } from '../../../support/diagnostic.ts';
import { exceeded, LIMITS } from '../../../support/limits.ts';
import type { Span } from '../../../support/source.ts';
import { grouped } from '../../../support/words.ts';
import { invalid } from '../semantics/problems.ts';
import type { Operations } from '../values/operations.ts';
import type { Leaf } from '../values/value.ts';
import type { Access, Bits, Store } from './cell.ts';
import { Flow } from './flow.ts';
import { Logic } from './logic.ts';
import type { RolledLoop } from './rolled.ts';
import type { Suspension } from './suspension.ts';

/** A `for` loop with constant bounds that could stay a loop in the graph. */
export interface StaticLoop {
  readonly id: string;
  readonly span: Span;
  readonly trips: number;
}

export interface Settings {
  readonly timing: 'free' | 'exact';
  /** Copies of the body in each iteration, by loop id. */
  readonly unroll: ReadonlyMap<string, number>;
}

/** What has just happened to signals, in the run being executed. */
export interface Events {
  /** The process's clock, once that is known. */
  readonly clock?: Bits;
  /** The attribute `'event`. */
  on(bits: Bits): Node;
  /** Whether a `wait` that is sensitive to these looks at its condition. */
  wake(sensitivity: readonly Bits[]): Node;
}

class CountingBuilder extends Builder {
  /** Requests so far for an operation that takes gates. */
  work = 0;
  private requests = 0;
  private readonly bits = [0, 1].map((value) => super.constant(value, 1));

  /** Constant conditions are the commonest values of all. */
  override constant(value: bigint | number, width: number): Node {
    return width === 1 && (value === 0 || value === 1) ? this.bits[value] : super.constant(value, width);
  }

  override make(operation: Operation, width: number, operands: readonly Node[]): Node {
    const node = super.make(operation, width, operands);
    if (isLeaf(node)) return node;
    if (!isWiring(node) && !operands.includes(node)) this.work++;
    if (++this.requests > LIMITS.operations) exceeded('operations', 'operations', this.span);
    return node;
  }
}

/** The fields of a `Machine` that a construct sets while it is executed. */
type Scoped =
  | 'events'
  | 'suspension'
  | 'enclosingLoop'
  | 'mayUnroll'
  | 'callDepth'
  | 'checks'
  | 'accesses'
  | 'passed'
  | 'caseEntry';

/** The state of one symbolic execution of a design. */
export class Machine implements Operations {
  readonly build = new CountingBuilder();
  readonly flow = new Flow(this);
  readonly logic = new Logic(this.build);
  readonly stores: Store[] = [];
  /** By the variables that they carry. */
  readonly rolledLoops = new Map<Variable, RolledLoop>();
  readonly staticLoops = new Map<string, StaticLoop>();
  readonly remarks = new Map<string, Diagnostic>();
  /** Integers, by their nodes, whose value is taken as given for the moment. */
  readonly assumed = new Map<Node, bigint>();
  /** The runs that have those values. */
  caseEntry?: Node;
  checks: Check[] = [];
  accesses: Access[] = [];
  /** The signals that statements outside subprograms have given to subprograms to read. */
  passed: Bits[] = [];
  /** Absent during elaboration, when objects show their initial values. */
  events?: Events;
  suspension?: Suspension;
  enclosingLoop?: RolledLoop;
  /** A loop is being tried with a run-time index, and will be unrolled if that fails. */
  mayUnroll = false;
  callDepth = 0;
  private steps = 0;

  constructor(readonly settings: Settings) {}

  /** Makes it an error to get here, as in code that should be unreachable. */
  forbid(reason: string): void {
    this.require(this.build.constant(0, 1), reason);
  }

  check(holds: Node, reason: string): void {
    this.require(holds, reason);
    // In a loop, a call or a case, a sure error may be meant to stay out of reach; elsewhere it is a slip.
    if (constantOf(holds) === 0n && !this.flow.hasTarget && !this.caseEntry) {
      this.remark('warning', `whenever this is reached, ${reason}, which is an error`);
    }
  }

  private require(holds: Node, reason: string): void {
    const { build } = this;
    if (holds.kind === 'constant' && holds.value === 1n) return;
    const guarded = build.or(build.not(this.flow.predicate), holds);
    if (guarded.kind === 'constant' && guarded.value === 0n) invalid(reason, build.span);
    if (guarded.kind !== 'constant') this.checks.push({ holds: guarded, reason, span: build.span });
  }

  remark(severity: 'warning' | 'note', message: string, help?: string): void {
    const { span } = this.build;
    const key = severity === 'note' ? message : `${message} ${span?.file.name} ${span?.start}`;
    if (!this.remarks.has(key)) this.remarks.set(key, { severity, message, span, help });
  }

  warn(span: Span | undefined, message: string, help?: string): void {
    this.build.span = span;
    this.remark('warning', message, help);
  }

  /** Records a read, or with `written` a write. */
  log({ store, low, width }: Bits, when: Node, written?: Leaf, keeps?: boolean, floats?: boolean): void {
    this.accesses.push({
      store,
      low,
      width,
      when,
      span: this.build.span,
      written,
      keeps,
      floats,
      inCall: this.callDepth > 0,
    });
  }

  /** Runs something, and gives the signals that it names: not those which its subprograms read of their own accord. */
  signalsNamedBy(run: () => void): Bits[] {
    const [first, passed] = [this.accesses.length, new Array<Bits>()];
    this.with({ passed }, run);
    return [...this.accesses.slice(first).filter(({ store, inCall }) => store.role === 'signal' && !inCall), ...passed];
  }

  /** Counts a statement or an iteration, and makes it the source of what follows. */
  step(span: Span): void {
    this.build.span = span;
    this.spend(1);
  }

  spend(steps: number): void {
    this.steps += steps;
    if (!this.exhausted) return;
    const message = `this has not ended after ${grouped(LIMITS.steps)} steps of evaluation`;
    invalid(message, this.build.span, 'check the conditions of the loops around it');
  }

  get exhausted(): boolean {
    return this.steps > LIMITS.steps;
  }

  /** Gives a function that forgets the checks, accesses, remarks and jumps from now on. */
  mark(): () => void {
    const [checks, accesses, remarks] = [this.checks.length, this.accesses.length, this.remarks.size];
    const forgetJumps = this.flow.markJumps();
    return () => {
      this.checks.length = checks;
      this.accesses.length = accesses;
      for (const key of [...this.remarks.keys()].slice(remarks)) this.remarks.delete(key);
      forgetJumps();
    };
  }

  /** Runs statements, and keeps their effects only if they return true. */
  attempt(run: () => boolean): boolean {
    const forget = this.mark();
    let kept = false;
    try {
      const changes = this.flow.aside(() => (kept = run()));
      if (kept && changes) this.flow.apply(changes);
      else if (kept) this.flow.alive = false;
      return kept;
    } finally {
      if (!kept) forget();
    }
  }

  /** Runs something with other values for some of the machine's fields. */
  with<Result>(fields: Partial<Pick<Machine, Scoped>>, run: () => Result): Result {
    const before = Object.fromEntries(Object.keys(fields).map((key) => [key, this[key as keyof typeof fields]]));
    Object.assign(this, fields);
    try {
      return run();
    } finally {
      Object.assign(this, before);
    }
  }
}
