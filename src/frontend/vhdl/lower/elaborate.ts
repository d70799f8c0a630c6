import { Failure } from '../../../support/diagnostic.ts';
import type { Span } from '../../../support/source.ts';
import { elaborateDeclarations, elaborateObject, lasting } from '../execute/declarations.ts';
import { evaluate, evaluateCondition } from '../execute/evaluate.ts';
import { Frame } from '../execute/frame.ts';
import type { Machine } from '../execute/machine.ts';
import type { Place } from '../execute/place.ts';
import { executeCase } from '../execute/selection.ts';
import { evaluateRange } from '../execute/shapes.ts';
import { signalBits, Suspension } from '../execute/suspension.ts';
import { suspends } from '../execute/waits.ts';
import { LIMITS } from '../limits.ts';
import { bindingFor } from '../semantics/concurrent.ts';
import type { Library } from '../semantics/library.ts';
import { bindingMaps } from '../semantics/maps.ts';
import type { Concurrent, ConcurrentOf, Entity, Region } from '../semantics/model.ts';
import { asUsage, invalid } from '../semantics/problems.ts';
import { simpleNameOf, type BlockConfiguration, type Identifier, type UnitName } from '../syntax/tree.ts';
import { boundsFrom, indexAt } from '../values/array.ts';
import { valueAt } from '../values/shape.ts';
import { connect } from './connect.ts';
import { describePort, type TopPort } from './ports.ts';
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
export interface Choice {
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

export function choose(library: Library, unit: UnitName, inner?: BlockConfiguration): Choice {
  const entity = library.entityOf(unit);
  const configuration =
    unit.class === 'configuration' ? library.required('configuration', simpleNameOf(unit.name)!).configuration : inner;
  const named = unit.name.kind === 'apply' ? unit.name.associations[0].value : configuration?.block;
  return { entity, architecture: library.architecture(entity, named && simpleNameOf(named)), configuration };
}

export function elaborate(
  library: Library,
  { entity, architecture, configuration, generics }: Top,
  machine: Machine,
): Network {
  const frame = new Frame(machine).child();
  for (const generic of entity.generics) {
    const value = generics.get(generic) ?? generic.value;
    if (!value) {
      invalid(`the generic \`${generic.name}\` has no value`, generic.span, `give one with \`-g ${generic.name}=...\``);
    }
    const bind = (): unknown => frame.objects.set(generic, elaborateObject({ ...generic, value }, frame, lasting));
    if (value === generic.value) bind();
    else asUsage(bind);
  }
  const ports = entity.ports.map((port) => {
    const place = elaborateObject(port, frame, lasting) as Place;
    frame.objects.set(port, place);
    return describePort(port, place, frame);
  });
  const elaborator = new Elaborator(library);
  elaborator.design({ entity, architecture, configuration }, frame, 0);
  for (const { store, span } of machine.accesses.splice(0)) {
    if (ports.some(({ port, stores }) => port.direction === 'in' && stores.includes(store))) {
      machine.warn(
        span,
        `this is evaluated once, before any input arrives, so \`${store.name}\` counts as its default value`,
        'assign it in a statement',
      );
    }
  }
  return { machine, name: entity.name, span: entity.span, ports, processes: elaborator.processes };
}

class Elaborator {
  readonly processes: Process[] = [];

  constructor(private readonly library: Library) {}

  design({ entity, architecture, configuration }: Choice, frame: Frame, depth: number): void {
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
    if (machine.stores.length + this.processes.length > 4 * LIMITS.elements) {
      invalid(`the design has more than ${4 * LIMITS.elements} processes and words`, span);
    }
    switch (statement.kind) {
      case 'process':
        return void this.processes.push(this.process(statement, frame.child()));
      case 'block': {
        const block = inside();
        this.processes.push(...connect(statement.header, statement, { outer: frame, inner: block.frame, span }));
        return this.region(statement, block);
      }
      case 'instance':
        return this.instance(statement, site);
      case 'forGenerate': {
        const bounds = boundsFrom(machine, evaluateRange(statement.range, frame));
        for (let offset = 0; offset < bounds.length; offset++) {
          const index = indexAt(machine.build, bounds, offset);
          const copy = frame.child(`${label}_${index.low}`);
          copy.objects.set(statement.parameter, valueAt(machine, statement.range.type, index));
          machine.step(span);
          this.region(statement.body, inside(copy));
        }
        return;
      }
      case 'ifGenerate': {
        const taken = statement.branches.find(
          ({ condition }) =>
            !condition ||
            this.statically(frame, span, () => evaluateCondition(condition, frame)) === machine.build.ones(1),
        );
        return taken && this.region(taken.body, inside());
      }
      case 'caseGenerate':
        this.statically(frame, span, () => evaluate(statement.selector, frame));
        return executeCase(statement, frame, (body) => this.region(body, inside()));
      case 'unsupported':
        throw new Failure('input', [statement.refusal]);
    }
  }

  private statically<Result>({ machine }: Frame, span: Span, compute: () => Result): Result {
    const reads = machine.accesses.length;
    const result = compute();
    if (machine.accesses.length > reads) {
      invalid('a `generate` cannot depend on a signal', span, 'use `if` or `case` in a process');
    }
    return result;
  }

  private process(
    { declarations, statements, sensitivity, label, span }: ConcurrentOf<'process'>,
    frame: Frame,
  ): Process {
    elaborateDeclarations(declarations, frame, lasting);
    if (sensitivity) {
      return {
        span,
        frame,
        statements,
        sensitivity: sensitivity === 'all' ? sensitivity : signalBits(sensitivity, frame),
      };
    }
    const last = statements.at(-1);
    const body = statements.slice(0, -1);
    if (last?.kind === 'wait' && last.on && !last.until && !body.some(suspends)) {
      return { span, frame, statements: body, sensitivity: signalBits(last.on, frame) };
    }
    return {
      span,
      frame,
      statements,
      sensitivity: [],
      suspension: new Suspension(statements, frame, label ?? 'process', span),
    };
  }

  private instance(statement: ConcurrentOf<'instance'>, { frame, depth, configuration }: Site): void {
    const { header, label, span, isComponent } = statement;
    const { library } = this;
    if (depth >= LIMITS.recursion) invalid(`instances are nested more than ${LIMITS.recursion} deep`, span);
    const configured = isComponent ? bindingFor(configuration?.bindings ?? [], label, header.name) : undefined;
    const binding = configured?.unit ? configured : statement.binding;
    const sameName: Identifier = { kind: 'identifier', text: header.name, span };
    const choice = library.checked(() =>
      choose(library, binding?.unit ?? { class: 'entity', name: sameName }, configured?.inner),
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
