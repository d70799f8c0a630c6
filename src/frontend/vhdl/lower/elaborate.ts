import { constantOf } from '../../../ir/node.ts';
import { Failure } from '../../../support/diagnostic.ts';
import { exceeded, LIMITS } from '../../../support/limits.ts';
import type { Span } from '../../../support/source.ts';
import { sourceName } from '../execute/cell.ts';
import { elaborateDeclarations, elaborateObject, lasting } from '../execute/declarations.ts';
import { evaluate } from '../execute/evaluate.ts';
import { Frame } from '../execute/frame.ts';
import type { Machine } from '../execute/machine.ts';
import type { Place } from '../execute/place.ts';
import { executeCase } from '../execute/selection.ts';
import { evaluateRange } from '../execute/shapes.ts';
import { signalBits, Suspension } from '../execute/suspension.ts';
import { suspends } from '../execute/waits.ts';
import type { Library } from '../semantics/library.ts';
import {
  rootOf,
  type Concurrent,
  type ConcurrentOf,
  type DataObject,
  type Expression,
  type GenerateBody,
  type Header,
  type Maps,
  type Region,
  type Statement,
} from '../semantics/model.ts';
import { asUsage, invalid } from '../semantics/problems.ts';
import { simpleNameOf, type BlockConfiguration } from '../syntax/tree.ts';
import { boundsFrom, indexAt } from '../values/array.ts';
import { valueAt } from '../values/shape.ts';
import type { Bit, Value } from '../values/value.ts';
import {
  boundEntity,
  configurationOf,
  configurationOfCopy,
  designEntityOf,
  type DesignEntity,
} from './configuration.ts';
import { connect } from './connect.ts';
import { describePort, inputStores, type TopPort } from './ports.ts';
import type { Process } from './process.ts';
import type { Top } from './top.ts';

/** The hierarchy, flattened into processes that share signals. */
export interface Network {
  readonly machine: Machine;
  readonly name: string;
  readonly span: Span;
  readonly ports: readonly TopPort[];
  readonly processes: readonly Process[];
}

/** Where in the hierarchy a statement is. */
interface Site {
  readonly frame: Frame;
  readonly depth: number;
  readonly configuration?: BlockConfiguration;
}

export function elaborate(library: Library, top: Top, machine: Machine): Network {
  const { name, span, generics, ports: declared } = top.entity;
  const frame = new Frame(machine).child();
  for (const generic of generics) frame.objects.set(generic, topGeneric(generic, top.generics.get(generic), frame));
  const ports = declared.map((port) => {
    const place = elaborateObject(port, frame, lasting) as Place;
    frame.objects.set(port, place);
    return describePort(port, place, frame);
  });
  const elaborator = new Elaborator(library);
  elaborator.design(top, frame, 0);
  const inputs = inputStores(ports);
  for (const read of machine.accesses.splice(0).filter(({ store }) => inputs.has(store))) {
    const message = `this is evaluated once, before any input arrives, so ${sourceName(read.store)} counts as its default value`;
    machine.warn(read.span, message, 'assign it in a statement');
  }
  return { machine, name, span, ports, processes: elaborator.processes };
}

function topGeneric(generic: DataObject, given: Expression | undefined, frame: Frame): Value | Place {
  const { name, span, value } = generic;
  if (given) return asUsage(() => elaborateObject({ ...generic, value: given }, frame, lasting));
  if (!value) invalid(`the generic \`${name}\` has no value`, span, `give one with \`-g ${name}=...\``);
  return elaborateObject(generic, frame, lasting);
}

function elaborateProcess(syntax: ConcurrentOf<'process'>, frame: Frame): Process {
  const { declarations, sensitivity, label, span } = syntax;
  elaborateDeclarations(declarations, frame, lasting);
  const statements = withImpliedWait(syntax);
  const sensitiveTo = (signals: readonly Expression[], body = statements): Process => ({
    span,
    frame,
    statements: body,
    sensitivity: signalBits(signals, frame),
  });
  if (sensitivity && statements === syntax.statements) {
    if (typeof sensitivity !== 'string') return sensitiveTo(sensitivity);
    return { span, frame, statements, sensitivity: 'all', implied: sensitivity === 'named' };
  }
  const [body, last] = [statements.slice(0, -1), statements.at(-1)];
  if (last?.kind === 'wait' && last.on && !last.until && !body.some(suspends)) return sensitiveTo(last.on, body);
  return { ...sensitiveTo([]), suspension: new Suspension(statements, frame, label ?? 'process', span) };
}

/** A concurrent call of a procedure that waits is followed by a wait on the signals that it is given. */
function withImpliedWait({ statements, sensitivity, span }: ConcurrentOf<'process'>): readonly Statement[] {
  const [call] = statements;
  if (sensitivity !== 'named' || statements.length !== 1 || call.kind !== 'call' || !suspends(call)) return statements;
  const on = call.actuals.filter(
    (actual, index) => call.callee.parameters[index].mode !== 'out' && rootOf(actual)?.class === 'signal',
  );
  return [call, { kind: 'wait', on, span }];
}

/** Evaluates what a `generate` chooses by. */
function choiceValue(expression: Expression, frame: Frame): Value {
  const { accesses } = frame.machine;
  const reads = accesses.length;
  const value = evaluate(expression, frame);
  if (accesses.length === reads) return value;
  return invalid('a `generate` cannot depend on a signal', expression.span, 'use `if` or `case` in a process');
}

class Elaborator {
  readonly processes: Process[] = [];

  constructor(private readonly library: Library) {}

  design({ entity, architecture, configuration }: DesignEntity, frame: Frame, depth: number): void {
    for (const region of [entity, architecture]) this.region(region, { frame, depth, configuration });
  }

  private region({ declarations, statements }: Region<Concurrent>, site: Site): void {
    elaborateDeclarations(declarations, site.frame, lasting);
    for (const statement of statements) this.statement(statement, site);
  }

  private statement(statement: Concurrent, site: Site): void {
    const { frame } = site;
    const { machine } = frame;
    const { span } = statement;
    const inside = (alternative?: string): Site => ({
      ...site,
      frame: frame.child(),
      configuration: configurationOf(statement, site.configuration, (name) => simpleNameOf(name)?.text === alternative),
    });
    const generate = (body: GenerateBody): void => this.region(body, inside(body.alternative));
    machine.step(span);
    if (this.processes.length > LIMITS.designSize) exceeded('designSize', 'processes in a design', span);
    switch (statement.kind) {
      case 'process':
        this.processes.push(elaborateProcess(statement, frame.child()));
        return;
      case 'block': {
        const block = inside();
        this.processes.push(...connect(statement.header, statement, { outer: frame, inner: block.frame, span }));
        return this.region(statement, block);
      }
      case 'entityInstance':
      case 'componentInstance':
        return this.instance(statement, site);
      case 'forGenerate':
        return this.copies(statement, site);
      case 'ifGenerate': {
        const holds = (condition: Expression): boolean =>
          constantOf((choiceValue(condition, frame) as Bit).node) === 1n;
        const taken = statement.branches.find(({ condition }) => !condition || holds(condition));
        return taken && generate(taken.body);
      }
      case 'caseGenerate':
        choiceValue(statement.selector, frame);
        return executeCase(statement, frame, generate);
      case 'unsupported':
        throw new Failure('input', [statement.refusal]);
    }
  }

  private copies(statement: ConcurrentOf<'forGenerate'>, site: Site): void {
    const { parameter, range, body, label, span } = statement;
    const { machine } = site.frame;
    const bounds = boundsFrom(machine, evaluateRange(range, site.frame));
    for (let offset = 0; offset < bounds.length; offset++) {
      const index = indexAt(machine.build, bounds, offset);
      const frame = site.frame.child(`${label}_${index.low}`);
      frame.objects.set(parameter, valueAt(machine, range.type, index));
      machine.step(span);
      const configuration = configurationOfCopy(statement, site.configuration, index.low, site.frame);
      this.region(body, { ...site, frame, configuration });
    }
  }

  private instance(
    statement: ConcurrentOf<'entityInstance' | 'componentInstance'>,
    { frame, depth, configuration }: Site,
  ): void {
    const { label, span } = statement;
    const { library } = this;
    if (depth >= LIMITS.recursion) exceeded('recursion', 'nested instances', span);
    const enter = (header: Header, maps: Maps, outer: Frame, inner: Frame): Frame => {
      this.processes.push(...connect(header, maps, { outer, inner, span }));
      return inner;
    };
    if (statement.kind === 'entityInstance') {
      const design = library.checked(() => designEntityOf(library, statement.unit, statement.entity));
      return this.design(design, enter(design.entity, statement, frame, frame.child(label)), depth + 1);
    }
    const bound = boundEntity(statement, configuration);
    const local = enter(statement.component, statement, frame, frame.child(label));
    if (bound) this.design(bound, enter(bound.entity, bound, local, local.child()), depth + 1);
  }
}
