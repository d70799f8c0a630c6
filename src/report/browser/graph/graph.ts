/** A graph to draw, and its summary if it is too large to read. */
import { groupBy } from '../../../support/collections.ts';
import type { Choice } from '../common/focus.ts';

export interface Box {
  readonly shape: 'operation' | 'port' | 'register' | 'unit' | 'multiplexer' | 'logic' | 'state';
  readonly title: string;
  readonly detail?: string;
  readonly tip: string;
  readonly colour: string;
  /** A box without one is lit along with its neighbours. */
  readonly choice?: Choice;
  /** Holds the box at one end of the drawing. */
  readonly end?: 'first' | 'last';
  /** The caption of a frame. Each frame is laid out by itself, so no arrow may join two. */
  readonly frame?: string;
}

export interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly label?: string;
}

export interface Graph<Item = Box> {
  readonly items: readonly Item[];
  readonly arrows: readonly Arrow[];
}

/** One way to summarise: items with the same key become one. */
export interface Grouping<Item> {
  readonly words: string;
  readonly keyOf: (item: Item) => string;
}

const MOST_BOXES = 170;
const MOST_ARROWS = 320;

/** The graph by the first grouping that makes it small enough, or else by the last; with none if it is small already. */
export function summarised<Item>(
  graph: Graph<Item>,
  groupings: readonly Grouping<Item>[],
): Graph<readonly Item[]> & { readonly words?: string } {
  let summary: ReturnType<typeof summarised<Item>> = { ...graph, items: graph.items.map((item) => [item]) };
  for (const { words, keyOf } of groupings) {
    if (summary.items.length <= MOST_BOXES && summary.arrows.length <= MOST_ARROWS) break;
    summary = { ...merged(graph, keyOf), words };
  }
  return summary;
}

/** Items with the same key as one, without the arrows between them or any arrow twice. */
export function merged<Item>(
  { items, arrows }: Graph<Item>,
  keyOf: (item: Item, index: number) => string | number,
): Graph<readonly Item[]> {
  const groups = [...groupBy(items.keys(), (index) => keyOf(items[index], index)).values()];
  const groupOf = new Map(groups.flatMap((members, group) => members.map((index) => [index, group])));
  const between = arrows
    .filter(({ from, to }) => from === to || groupOf.get(from) !== groupOf.get(to))
    .map(({ from, to, label }) => ({ from: groupOf.get(from)!, to: groupOf.get(to)!, label }));
  return {
    items: groups.map((members) => members.map((index) => items[index])),
    arrows: [...groupBy(between, ({ from, to }) => `${from} ${to}`).values()].map(([first]) => first),
  };
}

/** `taps` for `taps_3`: the elements of an array have one stem. */
export function stemOf(name: string): string {
  return name.replace(/[_(]?\d+\)?/g, '') || name;
}
