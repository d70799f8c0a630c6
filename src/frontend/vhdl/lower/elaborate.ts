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
import { bindingFor } from '../semantics/concurrent.ts';
import type { Library } from '../semantics/library.ts';
import { bindingMaps } from '../semantics/maps.ts';
import {
  rootOf,
  type Concurrent,
  type ConcurrentOf,
  type DataObject,
  type Entity,
  type Expression,
  type Region,
  type Statement,
} from '../semantics/model.ts';
import { asUsage, invalid } from '../semantics/problems.ts';
import { simpleNameOf, type BlockConfiguration, type Identifier, type UnitName } from '../syntax/tree.ts';
import { boundsFrom, indexAt } from '../values/array.ts';
import { valueAt } from '../values/shape.ts';
import type { Bit, Value } from '../values/value.ts';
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

/** An entity, with the architecture and the configuration that it is used with. */
export interface DesignEntity {
  readonly entity: Entity;
  readonly architecture: Region<Concurrent>;
  readonly configuration?: BlockConfiguration;
}

/** Where in the hierarchy a statement is. */
interface Site {
  readonly frame: Frame;
  readonly depth: number;
  readonly configuration?: BlockConfiguration;
}

export function designEntityOf(library: Library, unit: UnitName, inner?: BlockConfiguration): DesignEntity {
  const entity = library.entityOf(unit);
  const configuration =
    unit.class === 'configuration' ? library.required('configuration', simpleNameOf(unit.name)!).configuration : inner;
  const named = unit.name.kind === 'apply' ? unit.name.associations[0].value : configuration?.block;
  return { entity, architecture: library.architecture(entity, named && simpleNameOf(named)), configuration };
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
    return sensitivity === 'all' ? { span, frame, statements, sensitivity } : sensitiveTo(sensitivity);
  }
  const [body, last] = [statements.slice(0, -1), statements.at(-1)];
  if (last?.kind === 'wait' && last.on && !last.until && !body.some(suspends)) return sensitiveTo(last.on, body);
  return { ...sensitiveTo([]), suspension: new Suspension(statements, frame, label ?? 'process', span) };
}

/** A concurrent call of a procedure that waits is followed by a wait on the signals that it is given. */
function withImpliedWait({ statements, sensitivity, span }: ConcurrentOf<'process'>): readonly Statement[] {
  const [call] = statements;
  if (sensitivity !== 'all' || statements.length !== 1 || call.kind !== 'call' || !suspends(call)) return statements;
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
    const { label, span } = statement;
    const configuration = site.configuration?.blocks.find(({ block }) => simpleNameOf(block)?.text === label);
    const inside = (inner = frame.child()): Site => ({ ...site, frame: inner, configuration });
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
      case 'instance':
        return this.instance(statement, site);
      case 'forGenerate':
        return this.copies(statement, inside());
      case 'ifGenerate': {
        const holds = (condition: Expression): boolean =>
          constantOf((choiceValue(condition, frame) as Bit).node) === 1n;
        const taken = statement.branches.find(({ condition }) => !condition || holds(condition));
        return taken && this.region(taken.body, inside());
      }
      case 'caseGenerate':
        choiceValue(statement.selector, frame);
        return executeCase(statement, frame, (body) => this.region(body, inside()));
      case 'unsupported':
        throw new Failure('input', [statement.refusal]);
    }
  }

  private copies({ parameter, range, body, label, span }: ConcurrentOf<'forGenerate'>, site: Site): void {
    const { machine } = site.frame;
    const bounds = boundsFrom(machine, evaluateRange(range, site.frame));
    for (let offset = 0; offset < bounds.length; offset++) {
      const index = indexAt(machine.build, bounds, offset);
      const frame = site.frame.child(`${label}_${index.low}`);
      frame.objects.set(parameter, valueAt(machine, range.type, index));
      machine.step(span);
      this.region(body, { ...site, frame });
    }
  }

  private instance(statement: ConcurrentOf<'instance'>, { frame, depth, configuration }: Site): void {
    const { header, label, span, isComponent } = statement;
    const { library } = this;
    if (depth >= LIMITS.recursion) exceeded('recursion', 'nested instances', span);
    const configured = isComponent ? bindingFor(configuration?.bindings ?? [], label, header.name) : undefined;
    const binding = configured?.unit ? configured : statement.binding;
    const sameName: Identifier = { kind: 'identifier', text: header.name, span };
    const choice = library.checked(() =>
      designEntityOf(library, binding?.unit ?? { class: 'entity', name: sameName }, configured?.inner),
    );
    let inner = frame.child(label);
    this.processes.push(...connect(header, statement, { outer: frame, inner, span }));
    if (isComponent) {
      const maps = library.checked(() => bindingMaps(binding ?? {}, header, choice.entity, span));
      const outer = inner;
      inner = outer.child();
      this.processes.push(...connect(choice.entity, maps, { outer, inner, span }));
    }
    this.design(choice, inner, depth + 1);
  }
}
