/** Which architecture an instance takes, and which part of a configuration applies inside a block or a generate. */
import { choiceInterval } from '../execute/aggregates.ts';
import type { Frame } from '../execute/frame.ts';
import { bindingFor } from '../semantics/concurrent.ts';
import type { Library } from '../semantics/library.ts';
import { bindingMaps } from '../semantics/maps.ts';
import type { Concurrent, ConcurrentOf, Entity, Maps, Region } from '../semantics/model.ts';
import { onlyArgument } from '../semantics/names.ts';
import { analyseChoices } from '../semantics/ranges.ts';
import { Scope } from '../semantics/scope.ts';
import { simpleNameOf, type Binding, type BlockConfiguration, type Expression, type UnitName } from '../syntax/tree.ts';

/** An entity, with the architecture and the configuration that it is used with. */
export interface DesignEntity {
  readonly entity: Entity;
  readonly architecture: Region<Concurrent>;
  readonly configuration?: BlockConfiguration;
}

export function designEntityOf(
  library: Library,
  unit: UnitName,
  entity: Entity,
  inner?: BlockConfiguration,
): DesignEntity {
  const declared = unit.class === 'configuration' && library.required('configuration', simpleNameOf(unit.name)!);
  const configuration = declared ? within(declared, declared.configuration) : inner;
  const named = unit.name.kind === 'apply' ? unit.name.associations[0].value : configuration?.block;
  return { entity, architecture: library.architecture(entity, named && simpleNameOf(named)), configuration };
}

/** An inner part sees the use clauses around it. */
function within(
  outer: Pick<BlockConfiguration, 'context'> | undefined,
  inner: BlockConfiguration | undefined,
): BlockConfiguration | undefined {
  return outer && inner && { ...inner, context: [...outer.context, ...inner.context] };
}

/** What a configuration can name: what the statement can, and what its own clauses add. */
function scopeFor(configuration: BlockConfiguration | undefined, ofStatement: Scope): Scope {
  const scope = new Scope(ofStatement);
  scope.library.applyContext(configuration?.context ?? [], scope);
  return scope;
}

/** What a component's instance is bound to, and the maps between the two; or nothing, for `use open`. */
export function boundEntity(
  { component, binding, label, scope, span }: ConcurrentOf<'componentInstance'>,
  configuration: BlockConfiguration | undefined,
): (DesignEntity & Maps) | undefined {
  const { library } = scope;
  const configured = bindingFor(configuration?.bindings ?? [], label, component.name);
  const [primary = {}, added = {}]: (Partial<Binding> | undefined)[] = configured?.unit
    ? [configured]
    : [binding, configured];
  const unit = primary.unit ?? { class: 'entity', name: { kind: 'identifier', text: component.name, span } };
  if (unit === 'open') return undefined;
  return library.checked(() => {
    const design = designEntityOf(library, unit, library.entityOf(unit), within(configuration, configured?.inner));
    const hasMaps = configured?.genericMap ?? configured?.portMap;
    const outer = hasMaps ? scopeFor(configuration, scope) : scope;
    return { ...design, ...bindingMaps(primary, added, component, design.entity, outer, span) };
  });
}

/** The part for a labelled statement. One such as `for label(0 to 3)` counts only if its specification `fits`. */
export function configurationOf(
  { label }: Concurrent,
  outer: BlockConfiguration | undefined,
  fits: (specification: Expression) => boolean,
): BlockConfiguration | undefined {
  const applies = ({ block }: BlockConfiguration): boolean =>
    simpleNameOf(block)?.text === label && (block.kind !== 'apply' || fits(onlyArgument(block)));
  return within(outer, outer?.blocks.find(applies));
}

/** The part for one copy of a `for` generate. */
export function configurationOfCopy(
  statement: ConcurrentOf<'forGenerate'>,
  outer: BlockConfiguration | undefined,
  index: bigint,
  frame: Frame,
): BlockConfiguration | undefined {
  const { range, scope } = statement;
  return configurationOf(statement, outer, (specification) => {
    const [choice] = scope.library.checked(() => analyseChoices([specification], range.type, scopeFor(outer, scope)));
    if (choice.kind === 'others') return true;
    const { low, high } = choiceInterval(choice, frame);
    return low <= index && index <= high;
  });
}
