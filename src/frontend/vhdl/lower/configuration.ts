/** Which architecture an instance takes, and which part of a configuration applies inside a block or a generate. */
import { choiceInterval } from '../execute/aggregates.ts';
import type { Frame } from '../execute/frame.ts';
import { bindingFor } from '../semantics/concurrent.ts';
import type { Library } from '../semantics/library.ts';
import { bindingMaps } from '../semantics/maps.ts';
import type { Concurrent, ConcurrentOf, Entity, Maps, Region } from '../semantics/model.ts';
import { onlyArgument } from '../semantics/names.ts';
import { analyseChoices } from '../semantics/ranges.ts';
import { simpleNameOf, type BlockConfiguration, type Expression, type UnitName } from '../syntax/tree.ts';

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
  const configuration =
    unit.class === 'configuration' ? library.required('configuration', simpleNameOf(unit.name)!).configuration : inner;
  const named = unit.name.kind === 'apply' ? unit.name.associations[0].value : configuration?.block;
  return { entity, architecture: library.architecture(entity, named && simpleNameOf(named)), configuration };
}

/** What a component's instance is bound to, and the maps between the two; or nothing, for `use open`. */
export function boundEntity(
  library: Library,
  { component, binding, label, span }: ConcurrentOf<'componentInstance'>,
  configuration: BlockConfiguration | undefined,
): (DesignEntity & Maps) | undefined {
  const configured = bindingFor(configuration?.bindings ?? [], label, component.name);
  const [primary, added] = configured?.unit ? [configured] : [binding, configured];
  const unit = primary?.unit ?? { class: 'entity', name: { kind: 'identifier', text: component.name, span } };
  if (unit === 'open') return undefined;
  const design = library.checked(() => designEntityOf(library, unit, library.entityOf(unit), configured?.inner));
  return {
    ...design,
    ...library.checked(() => bindingMaps(primary ?? {}, added ?? {}, component, design.entity, span)),
  };
}

/** The part for a labelled statement. One such as `for label(0 to 3)` counts only if its specification `fits`. */
export function configurationOf(
  { label }: Concurrent,
  outer: BlockConfiguration | undefined,
  fits: (specification: Expression) => boolean = () => false,
): BlockConfiguration | undefined {
  return outer?.blocks.find(
    ({ block }) => simpleNameOf(block)?.text === label && (block.kind !== 'apply' || fits(onlyArgument(block))),
  );
}

/** Whether an index or a range takes in one copy of a `for` generate. */
export function takesIn(
  specification: Expression,
  { range, scope }: ConcurrentOf<'forGenerate'>,
  index: bigint,
  frame: Frame,
): boolean {
  const [choice] = scope.library.checked(() => analyseChoices([specification], range.type, scope));
  if (choice.kind === 'others') return true;
  const { low, high } = choiceInterval(choice, frame);
  return low <= index && index <= high;
}
