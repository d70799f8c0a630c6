import { groupBy } from '../../support/collections.ts';
import { positionOf, type SourceFile, type Span } from '../../support/source.ts';
import type { Place } from './timetable.ts';

export type PlaceOf = (span: Span | undefined) => Place | undefined;

/** By path: the file's name without its folders, unless that is another file's name too. */
export function shortNamesOf(files: readonly SourceFile[]): Map<string, string> {
  const byName = groupBy(files, ({ name }) => name.replace(/^.*[\\/]/s, ''));
  return new Map(
    [...byName].flatMap(([short, same]) => same.map(({ name }) => [name, same.length > 1 ? name : short] as const)),
  );
}

/** What lies outside these files has no place. */
export function placesIn(files: readonly SourceFile[]): PlaceOf {
  const names = shortNamesOf(files);
  return (span) =>
    span && names.has(span.file.name) ? `${names.get(span.file.name)}:${positionOf(span).line}` : undefined;
}
