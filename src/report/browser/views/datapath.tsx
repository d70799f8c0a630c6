/** The datapath as one clock cycle from left to right. It is cut at the registers, so no wire has to run back. */
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { entryOf, sumBy } from '../../../support/collections.ts';
import { counted, listed } from '../../../support/words.ts';
import type { Part, Schematic } from '../../pages/report-data.ts';
import { NEUTRAL, REGISTER } from '../common/colours.ts';
import type { Choice } from '../common/focus.ts';
import { dotted, shortened } from '../common/format.ts';
import { useLinks, type Links } from '../common/links.tsx';
import { Card } from '../common/parts.tsx';
import { Diagram } from '../graph/diagram.tsx';
import { stemOf, summarised, type Box, type Graph, type Grouping } from '../graph/graph.ts';

type Half = Part & Pick<Box, 'end'>;

const SHAPES: Record<Part['kind'], Box['shape']> = {
  input: 'port',
  output: 'port',
  register: 'register',
  unit: 'unit',
  multiplexer: 'multiplexer',
  logic: 'logic',
  controller: 'logic',
};

const GROUPINGS: Grouping<Half>[] = [
  { words: 'name', keyOf: ({ kind, end, module }) => `${kind} ${end} ${stemOf(module)}` },
  {
    words: 'kind',
    keyOf: ({ kind, end, module }) =>
      `${kind} ${end} ${/^unit/.test(kind) || / mux$/.test(module) ? stemOf(module) : ''}`,
  },
];

export function DatapathView({ schematic }: { schematic: Schematic }): VNode {
  const { colourOf } = useLinks();
  const graph = useMemo(() => {
    const summary = summarised(cutAtRegisters(schematic), GROUPINGS);
    return { ...summary, items: summary.items.map((parts) => boxOf(parts, colourOf)) };
  }, [schematic]);
  const note = [
    schematic.parts.some(({ kind }) => kind === 'register') &&
      'One clock cycle, from left to right: a register is read on the left and loaded on the right. Clock, reset and the controller’s signals are left out.',
    graph.words &&
      `${counted(schematic.parts.length, 'part')} are too many to draw, so they are grouped by ${graph.words}.`,
  ];
  return (
    <Card title="Datapath" note={note.filter(Boolean).join(' ')} size="tall">
      <Diagram
        graph={graph}
        direction="right"
        gap={Math.min(240, 60 + graph.arrows.length)}
        label="Datapath schematic"
      />
    </Card>
  );
}

function cutAtRegisters({ parts, wires }: Schematic): Graph<Half> {
  const items: Half[] = [];
  const halves = new Map<string, number>();
  const halfOf = (index: number, side: 'first' | 'last'): number => {
    const part = parts[index];
    const end =
      part.kind === 'register' || SHAPES[part.kind] === 'port' || part.kind === 'controller' ? side : undefined;
    return entryOf(halves, `${index} ${end}`, () => items.push({ ...part, end }) - 1);
  };
  const arrows = wires.map(([from, to]) => ({ from: halfOf(from, 'first'), to: halfOf(to, 'last') }));
  return { items, arrows };
}

function boxOf(parts: readonly Half[], colourOf: Links['colourOf']): Box {
  const [{ kind, name, module, ways, end }] = parts;
  const modules = [...new Set(parts.map((part) => part.module))];
  const places = [...new Set(parts.flatMap((part) => part.places))];
  const bits = sumBy(parts, (part) => part.bits);
  const size = bits > 0 ? counted(bits, 'bit') : undefined;
  const stems = new Set(parts.map((part) => stemOf(part.name)));
  const several = stems.size === 1 ? `${parts.length} × ${stemOf(name)}` : counted(parts.length, kind);
  const title = shortened(parts.length === 1 || kind === 'logic' ? name : several, 24);

  const byPlace = (kind === 'logic' || SHAPES[kind] === 'port') && places.length > 0;
  const choice: Choice = byPlace
    ? { title: `${kind} ${kind === 'logic' ? 'of ' : ''}${listed(modules)}`, kind: 'places', places }
    : { title: listed(modules), kind: 'modules', modules };
  const inputs = parts.length === 1 && ways !== undefined && counted(ways, 'input');
  const isPlain = kind === 'logic' || SHAPES[kind] === 'port';
  return {
    shape: SHAPES[kind],
    title,
    detail: kind === 'unit' && parts.length === 1 ? size : undefined,
    tip: dotted(kind, kind === 'multiplexer' && name, listed(modules), inputs, size, listed(places)),
    colour: isPlain
      ? NEUTRAL
      : kind === 'register'
        ? REGISTER
        : colourOf(kind === 'multiplexer' ? module.replace(/ mux$/, '') : module),
    choice,
    end,
  };
}
