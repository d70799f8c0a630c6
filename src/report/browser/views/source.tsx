/** The source, one file at a time. A line that became hardware can be chosen, and a choice elsewhere scrolls to it. */
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { VHDL_KEYWORDS } from '../../../rtl/reserved.ts';
import { groupBy, maxOf } from '../../../support/collections.ts';
import type { ReportData, Source } from '../../pages/report-data.ts';
import type { Place } from '../../timetable/timetable.ts';
import { placeChoice } from '../common/focus.ts';
import { useLinks } from '../common/links.tsx';
import { Swatch } from '../common/parts.tsx';
import { roving } from '../common/roving.ts';

const MOST_SWATCHES = 3;
const TOKENS = /(--.*|"[^"]*"|'.'|\w+)/s;

export function SourcePane({ data }: { data: ReportData }): VNode {
  const { sources } = data;
  const { focus, mark, colourOf } = useLinks();
  const unitsAt = useMemo(() => unitsByPlace(data), [data]);
  const [source, setSource] = useState(() => sourceOf(unitsAt.keys(), sources) ?? sources[0]);
  const lines = useMemo(() => linesOf(source), [source]);
  const extent = useMemo(() => {
    const texts = source.text.replaceAll('\t', '    ').split('\n');
    return { '--columns': maxOf(texts, ({ length }) => length), '--digits': `${texts.length}`.length };
  }, [source]);
  const listing = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    if (focus && !sourceOf(focus.places, [source])) setSource(sourceOf(focus.places, sources) ?? source);
  }, [focus]);
  useLayoutEffect(() => scrollToLit(listing.current!), [focus, source]);

  return (
    <aside class="source" aria-label="Source">
      <header>
        {sources.length === 1 ? (
          <h2>{source.name}</h2>
        ) : (
          <select aria-label="File" onChange={({ currentTarget }) => setSource(sources[currentTarget.selectedIndex])}>
            {sources.map((other) => (
              <option selected={other === source}>{other.name}</option>
            ))}
          </select>
        )}
      </header>
      <div ref={listing} key={source.name} class="listing" style={extent} {...roving(`Lines of ${source.name}`)}>
        {lines.map((code, index) => {
          const place = `${source.name}:${index + 1}`;
          const units = unitsAt.get(place);
          return (
            <div {...(units && mark(placeChoice(place)))}>
              <span class="line-number">{index + 1}</span>
              <span class="units">
                {units?.slice(0, MOST_SWATCHES).map((unit) => (
                  <Swatch colour={colourOf(unit)} />
                ))}
              </span>
              {code}
            </div>
          );
        })}
      </div>
    </aside>
  );
}

/** Every line that something in the design comes from, with the units that work for it, or with one undefined. */
function unitsByPlace({ timetable, modules, origins, schematic }: ReportData): Map<Place, (string | undefined)[]> {
  const placed: { place?: Place; unit?: string }[] = [
    ...timetable.operations,
    ...timetable.registers.flatMap(({ lifetimes }) => lifetimes),
    ...modules,
    ...origins,
    ...(schematic?.parts ?? []).flatMap(({ places }) => places.map((place) => ({ place }))),
  ];
  const groups = groupBy(
    placed.filter(({ place }) => place !== undefined),
    ({ place }) => place!,
  );
  return new Map(
    [...groups].map(([place, things]) => {
      const units = [...new Set(things.flatMap(({ unit }) => unit ?? []))];
      return [place, units.length > 0 ? units : [undefined]];
    }),
  );
}

/** Of these sources, the one with the most of the places. */
function sourceOf(places: Iterable<Place>, sources: readonly Source[]): Source | undefined {
  const byFile = groupBy(places, (place) => place.replace(/:\d+$/, ''));
  return sources
    .filter(({ name }) => byFile.has(name))
    .sort((a, b) => byFile.get(b.name)!.length - byFile.get(a.name)!.length)[0];
}

function linesOf({ name, text }: Source): VNode[] {
  const isVhdl = /\.vhdl?$/i.test(name);
  return text
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => <code>{isVhdl ? line.split(TOKENS).map(coloured) : line}</code>);
}

function coloured(token: string): ComponentChildren {
  if (token.startsWith('--')) return <span class="comment">{token}</span>;
  if (VHDL_KEYWORDS.has(token.toLowerCase())) return <span class="keyword">{token}</span>;
  return /^(\d|".*"$|'.'$)/s.test(token) ? <span class="literal">{token}</span> : token;
}

/** Unless a lit line is in sight already. */
function scrollToLit(listing: HTMLElement): void {
  const tops = [...listing.querySelectorAll<HTMLElement>('.lit')].map(({ offsetTop }) => offsetTop);
  const { scrollTop, clientHeight } = listing;
  if (tops.length === 0 || tops.some((top) => top >= scrollTop && top < scrollTop + clientHeight - 10)) return;
  listing.scrollTop = tops[0] - clientHeight / 3;
}
