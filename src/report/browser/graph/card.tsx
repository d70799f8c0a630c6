/** A graph that may be too large to draw: it is then summarised, and what is chosen can be opened in full. */
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { isLit } from '../common/focus.ts';
import { useLinks, type Links } from '../common/links.tsx';
import { Card } from '../common/parts.tsx';
import type { Direction } from './arrange.ts';
import { Diagram } from './diagram.tsx';
import { around, summarised, type Box, type Graph, type Grouping } from './graph.ts';

/** Everything about one drawing. It must stay the same object, or the graph is laid out again. */
export interface Subject<Item> {
  readonly graph: Graph<Item>;
  readonly groupings: readonly Grouping<Item>[];
  readonly boxOf: (items: readonly Item[]) => Box;
}

interface GraphCardProps<Item> {
  readonly title: string;
  readonly note: string;
  readonly subject: Subject<Item>;
  readonly direction: Direction;
}

/** A smaller graph can be read whole. */
const LEAST_TO_OPEN = 30;

export function GraphCard<Item>({ title, note, subject, direction }: GraphCardProps<Item>): VNode {
  const { choice, focus } = useLinks();
  const [opened, setOpened] = useState<Pick<Links, 'choice' | 'focus'>>({});
  const boxes = useMemo(() => subject.graph.items.map((item) => subject.boxOf([item])), [subject]);
  const litBy = (by: Links['focus']): number[] =>
    boxes.flatMap((box, index) => (by && box.choice && isLit(box.choice, by) ? index : []));
  const shown = useMemo(() => {
    const summary = summarised(
      opened.focus ? around(subject.graph, litBy(opened.focus)) : subject.graph,
      subject.groupings,
    );
    return { ...summary, items: summary.items.map(subject.boxOf) };
  }, [subject, opened]);

  const tools = boxes.length >= LEAST_TO_OPEN && (
    <div class="buttons">
      {opened.choice && <button onClick={() => setOpened({})}>Whole graph</button>}
      <button
        disabled={choice === opened.choice || litBy(focus).length === 0}
        onClick={() => setOpened({ choice, focus })}
      >
        Only the chosen
      </button>
    </div>
  );
  const scope = opened.choice ? `The part around ${opened.choice.title}.` : note;
  const grouped = shown.words === undefined ? '' : ` It is too large to draw, and so is grouped by ${shown.words}.`;
  const gap = direction === 'down' ? 36 + shown.arrows.length / 4 : Math.min(240, 60 + shown.arrows.length);
  return (
    <Card title={title} note={scope + grouped} tools={tools} size="tall">
      <Diagram graph={shown} direction={direction} gap={gap} label={title} />
    </Card>
  );
}
