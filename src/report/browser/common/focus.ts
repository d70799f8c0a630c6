/**
 * What a choice lights in every view: a line leads to its operations, those to their units, and units to their cells,
 * and the same backwards. A shared unit's cells serve all its operations, so their own lines count for nothing.
 */
import type { ReportData } from '../../pages/report-data.ts';
import type { Place } from '../../timetable/timetable.ts';

export type Linked = Pick<ReportData, 'timetable' | 'modules' | 'origins'>;

/** Something that can be chosen. Its title tells it from all others. */
export type Choice = { readonly title: string } & (
  | { readonly kind: 'places'; readonly places: readonly Place[] }
  | { readonly kind: 'operations'; readonly operations: readonly number[] }
  | { readonly kind: 'modules'; readonly modules: readonly string[] }
  | { readonly kind: 'cell'; readonly cell: number; readonly origin: number }
);

export interface Focus {
  readonly places: ReadonlySet<Place>;
  readonly operations: ReadonlySet<number>;
  readonly modules: ReadonlySet<string>;
  readonly origins: ReadonlySet<number>;
}

export function placeChoice(place: Place): Choice {
  return { title: place, kind: 'places', places: [place] };
}

export function moduleChoice(module: string): Choice {
  return { title: module, kind: 'modules', modules: [module] };
}

export function isLit(choice: Choice, focus: Focus): boolean {
  switch (choice.kind) {
    case 'places':
      return choice.places.some((place) => focus.places.has(place));
    case 'operations':
      return choice.operations.some((operation) => focus.operations.has(operation));
    case 'modules':
      return choice.modules.some((module) => focus.modules.has(module));
    case 'cell':
      return focus.origins.has(choice.origin);
  }
}

export function focusOf(choice: Choice, design: Linked): Focus {
  switch (choice.kind) {
    case 'places':
      return focusOfPlaces(new Set(choice.places), design);
    case 'operations':
      return focusOfOperations(choice.operations, design);
    case 'modules':
      return focusOfModules(new Set(choice.modules), design);
    case 'cell': {
      const { module, place } = design.origins[choice.origin];
      if (place === undefined || unitsByModule(design).has(module)) return focusOfModules(new Set([module]), design);
      return focusOfPlaces(new Set([place]), design);
    }
  }
}

function focusOfPlaces(places: ReadonlySet<Place | undefined>, design: Linked): Focus {
  const operations = indexesWhere(design.timetable.operations, ({ place }) => places.has(place));
  const declared = [
    ...design.modules.filter(({ place }) => places.has(place)),
    ...design.timetable.registers.filter(({ lifetimes }) =>
      lifetimes.some(({ place, producers }) => places.has(place) && producers.length === 0),
    ),
  ];
  const modules = defined([
    ...operations.map((index) => design.timetable.operations[index].unit),
    ...declared.map(({ name }) => name),
  ]);
  return {
    places: defined(places),
    operations: new Set(operations),
    modules,
    origins: originsOf(modules, places, design),
  };
}

function focusOfOperations(indexes: readonly number[], design: Linked): Focus {
  const operations = indexes.map((index) => design.timetable.operations[index]);
  const modules = defined(operations.map(({ unit }) => unit));
  const logicPlaces = defined(operations.map(({ unit, place }) => (unit === undefined ? place : undefined)));
  return {
    places: defined(operations.map(({ place }) => place)),
    operations: new Set(indexes),
    modules,
    origins: originsOf(modules, logicPlaces, design),
  };
}

/** A register leads to the operations whose results it keeps, and to the lines of its logic. */
function focusOfModules(modules: ReadonlySet<string>, design: Linked): Focus {
  const { timetable } = design;
  const unitOf = unitsByModule(design);
  const units = new Set([...modules].map((module) => unitOf.get(module) ?? module));
  const lifetimes = timetable.registers.flatMap(({ name, lifetimes }) => (modules.has(name) ? lifetimes : []));
  const operations = new Set([
    ...indexesWhere(timetable.operations, ({ unit, writes }) => {
      return (unit !== undefined && units.has(unit)) || writes.some((name) => modules.has(name));
    }),
    ...lifetimes.flatMap(({ producers }) => producers),
  ]);
  const placed = [
    ...[...operations].map((index) => timetable.operations[index]),
    ...lifetimes,
    ...design.modules.filter(({ name }) => modules.has(name)),
    ...design.origins.filter(({ module }) => modules.has(module) && !unitOf.has(module)),
  ];
  const places = defined(placed.map(({ place }) => place));
  return { places, operations, modules, origins: originsOf(modules, new Set(), design) };
}

function originsOf(modules: ReadonlySet<string>, places: ReadonlySet<Place | undefined>, design: Linked): Set<number> {
  const units = new Set(unitsByModule(design).values());
  return new Set(
    indexesWhere(
      design.origins,
      ({ module, place }) => modules.has(module) || (places.has(place) && !units.has(module)),
    ),
  );
}

function unitsByModule({ modules }: Linked): Map<string, string> {
  return new Map(modules.flatMap(({ name, unit }) => (unit === undefined ? [] : [[name, unit]])));
}

function indexesWhere<T>(items: readonly T[], holds: (item: T) => boolean): number[] {
  return items.flatMap((item, index) => (holds(item) ? [index] : []));
}

function defined<T>(items: Iterable<T | undefined>): Set<T> {
  return new Set([...items].filter((item) => item !== undefined));
}
