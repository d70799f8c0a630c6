import type { Span } from '../../../support/source.ts';
import type * as Syntax from '../syntax/tree.ts';
import { analyseExpression, meaningOf } from './expressions.ts';
import { buildAlone } from './meaning.ts';
import { nameOf, type Connection, type DataObject, type Expression, type Header, type Maps } from './model.ts';
import { typeName } from './predefined-types.ts';
import { abandon, didYouMean, invalid } from './problems.ts';
import { Scope } from './scope.ts';
import { checkTarget } from './statements.ts';

/** Associates the generics and ports of `header` with actuals from `scope`. */
export function analyseMaps({ genericMap = [], portMap = [] }: Syntax.Maps, header: Header, scope: Scope): Maps {
  if ([...header.scope.declared.values()].flat().some(({ kind }) => kind === 'faulty')) abandon();
  return {
    genericMap: analyseMap(genericMap, 'generic', header, scope),
    portMap: analyseMap(portMap, 'port', header, scope),
  };
}

function analyseMap(
  associations: readonly Syntax.Association[],
  kind: 'generic' | 'port',
  header: Header,
  scope: Scope,
): Connection[] {
  const objects = kind === 'generic' ? header.generics : header.ports;
  const whole = new Set<DataObject>();
  const connect = ({ choices, value }: Syntax.Association, position: number): Connection[] => {
    if (choices.length === 0 && position >= objects.length) {
      invalid(`\`${header.name}\` has only ${objects.length} ${kind}s`, value.span);
    }
    const object = choices.length === 0 ? objects[position] : formalObject(choices[0], objects, kind, header);
    const formal = choices.length === 0 ? nameOf(object, value.span) : formalPart(choices[0], object, scope);
    if (whole.has(object)) invalid(`\`${object.name}\` is associated twice`, formal.span);
    if (formal.kind === 'object') whole.add(object);
    if (value.kind === 'open') return [];
    const actual = analyseExpression(value, formal.type, scope);
    if (object.mode !== 'in') checkTarget(actual, 'signal');
    return [{ object, formal, actual }];
  };
  const { problems } = scope.library;
  return associations.flatMap((association, position) =>
    problems.attemptPart(
      () => connect(association, position),
      () => [],
    ),
  );
}

/** The port in `q`, `q(3)`, `q.valid` or `unsigned(q)`. */
function formalObject(
  formal: Syntax.Expression,
  objects: readonly DataObject[],
  kind: string,
  header: Header,
): DataObject {
  const candidates = (part: Syntax.Expression): Syntax.Identifier[] => {
    if (part.kind === 'apply') return [...candidates(part.prefix), ...candidates(part.associations[0].value)];
    return part.kind === 'selected' ? candidates(part.prefix) : part.kind === 'identifier' ? [part] : [];
  };
  const names = candidates(formal);
  const object = names.flatMap(({ text }) => objects.find(({ name }) => name === text) ?? []).at(0);
  if (object) return object;
  const { text, span } = names.at(0) ?? invalid(`expected the name of a ${kind}`, formal.span);
  return invalid(`\`${header.name}\` has no ${kind} \`${text}\``, span, nearestTo(text, objects));
}

function nearestTo(name: string, objects: readonly DataObject[]): string | undefined {
  const names = objects.map((object) => object.name);
  return didYouMean(name, names);
}

function formalPart(formal: Syntax.Expression, object: DataObject, scope: Scope): Expression {
  const inner = new Scope(scope);
  inner.add(object.name, object);
  return buildAlone(meaningOf(formal, inner));
}

/** The maps that bind a component to an entity: those given, and else by name. Those that a configuration has `added` win. */
export function bindingMaps(
  given: Syntax.Maps,
  added: Syntax.Maps,
  component: Header,
  entity: Header,
  outer: Scope,
  span: Span,
): Maps {
  const byName = (locals: readonly DataObject[], formals: readonly DataObject[], kind: string): Connection[] =>
    locals.map((local) => {
      const object = formals.find(({ name }) => name === local.name);
      const at = local.span ?? span;
      if (!object) {
        invalid(`the entity \`${entity.name}\` has no ${kind} \`${local.name}\``, at, nearestTo(local.name, formals));
      }
      const { type } = object.subtype;
      if (type !== local.subtype.type) {
        invalid(`in the entity \`${entity.name}\`, \`${local.name}\` is ${typeName(type)}`, at);
      }
      if ((object.mode === 'in') !== (local.mode === 'in') && local.mode !== 'inout') {
        invalid(`in the entity \`${entity.name}\`, \`${local.name}\` has the mode \`${object.mode}\``, at);
      }
      return { object, formal: nameOf(object, at), actual: nameOf(local, at) };
    });
  const scope = new Scope(outer);
  for (const local of [...component.generics, ...component.ports]) scope.add(local.name, local);
  const [explicit, later] = [given, added].map((maps) => analyseMaps(maps, entity, scope));
  const merged = (map: keyof Maps, list: 'generics' | 'ports', kind: string): Connection[] => {
    const earlier = given[map] ? explicit[map] : byName(component[list], entity[list], kind);
    return [...later[map], ...earlier.filter(({ object }) => later[map].every((other) => other.object !== object))];
  };
  return { genericMap: merged('genericMap', 'generics', 'generic'), portMap: merged('portMap', 'ports', 'port') };
}
