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

/** A graph is worth zooming into; a summary is of use only if it can be taken in at once. */
const MOST_ARROWS = { whole: 240, summary: 90 };

/** The graph by the first grouping that makes it small enough, or else by the last; by none if it is small. */
export function summarised<Item>(
  graph: Graph<Item>,
  groupings: readonly Grouping<Item>[],
): Graph<readonly Item[]> & { readonly words?: string } {
  let summary: ReturnType<typeof summarised<Item>> = { ...graph, items: graph.items.map((item) => [item]) };
  for (const { words, keyOf } of groupings) {
    const most = summary.words === undefined ? MOST_ARROWS.whole : MOST_ARROWS.summary;
    if (Math.max(summary.arrows.length, summary.items.length) <= most) break;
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

/** These items, their neighbours, and the arrows between the two. */
export function around<Item>({ items, arrows }: Graph<Item>, indexes: readonly number[]): Graph<Item> {
  const middle = new Set(indexes);
  const touching = arrows.filter(({ from, to }) => middle.has(from) || middle.has(to));
  const kept = [...new Set([...indexes, ...touching.flatMap(({ from, to }) => [from, to])])].sort((a, b) => a - b);
  return within({ items, arrows: touching }, kept);
}

/** These items, numbered afresh, and the arrows among them. */
export function within<Item>({ items, arrows }: Graph<Item>, indexes: readonly number[]): Graph<Item> {
  const numbers = new Map(indexes.map((index, number) => [index, number]));
  return {
    items: indexes.map((index) => items[index]),
    arrows: arrows
      .filter(({ from, to }) => numbers.has(from) && numbers.has(to))
      .map(({ from, to, label }) => ({ from: numbers.get(from)!, to: numbers.get(to)!, label })),
  };
}

/** `taps` for `taps_3`: the elements of an array have one stem. */
export function stemOf(name: string): string {
  return name.replace(/[_(]?\d+\)?/g, '') || name;
}
