/** The datapath as one clock cycle from left to right. It is cut at the registers, so no wire has to run back. */
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { entryOf, sumBy } from '../../../support/collections.ts';
import { NEUTRAL, REGISTER } from '../../../support/module-colours.ts';
import { counted, listed } from '../../../support/words.ts';
import type { Part, Schematic } from '../../pages/report-data.ts';
import type { Choice } from '../common/focus.ts';
import { dotted, shortened } from '../common/format.ts';
import { useLinks, type Links } from '../common/links.tsx';
import { GraphCard, type Subject } from '../graph/card.tsx';
import { stemOf, type Box, type Graph, type Grouping } from '../graph/graph.ts';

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

const GROUPINGS = [
  grouping('name', ({ module }) => stemOf(module)),
  grouping('the first word of each name', ({ module }) => firstWordOf(module)),
  grouping('name, with all logic as one', ({ kind, module }) => (kind === 'logic' ? '' : stemOf(module))),
  grouping('first word, with all logic as one', ({ kind, module }) => (kind === 'logic' ? '' : firstWordOf(module))),
  grouping('kind', ({ kind, name }) => (kind === 'unit' ? stemOf(name) : '')),
];

function grouping(words: string, keyOf: (part: Part) => string): Grouping<Half> {
  return { words, keyOf: (half) => `${half.kind} ${half.end} ${keyOf(half)}` };
}

/** The fields of a record share it, and so do the signals of an instance. */
function firstWordOf(name: string): string {
  return stemOf(name).split(/[_ ]/)[0];
}

/** For several parts of one kind: how many, and what their names have in common. */
function titleOf(parts: readonly Part[]): string {
  const [{ name, kind }] = parts;
  if (parts.length === 1 || kind === 'logic') return name;
  if (parts.every((part) => stemOf(part.name) === stemOf(name))) return `${parts.length} × ${stemOf(name)}`;
  const sharesWord = parts.every((part) => firstWordOf(part.name) === firstWordOf(name));
  return sharesWord ? `${parts.length} × ${firstWordOf(name)}…` : counted(parts.length, kind);
}

export function DatapathView({ schematic }: { schematic: Schematic }): VNode {
  const { colourOf } = useLinks();
  const subject = useMemo(
    (): Subject<Half> => ({
      graph: cutAtRegisters(schematic),
      groupings: GROUPINGS,
      boxOf: (parts) => boxOf(parts, colourOf),
    }),
    [schematic],
  );
  const note = schematic.parts.some(({ kind }) => kind === 'register')
    ? 'One clock cycle, without its control signals: a register is read on the left and loaded on the right.'
    : 'From the inputs on the left to the outputs on the right.';
  return <GraphCard title="Datapath" note={note} subject={subject} direction="right" />;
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

/** The unit behind a module of multiplexers; any other module is itself. */
function fedBy(module: string): string {
  return module.replace(/ mux$/, '');
}

/** What some logic leads to, if that can be said in a word. */
function servedBy(modules: readonly string[]): string | undefined {
  const words = new Set(modules.map(firstWordOf));
  if (modules.length === 1) return `for ${shortened(fedBy(modules[0]), 18)}`;
  return words.size === 1 ? `for ${shortened([...words][0], 18)}…` : undefined;
}

function boxOf(parts: readonly Half[], colourOf: Links['colourOf']): Box {
  const [{ kind, name, module, ways, end }] = parts;
  const modules = [...new Set(parts.map((part) => part.module))];
  const places = [...new Set(parts.flatMap((part) => part.places))];
  const bits = sumBy(parts, (part) => part.bits);
  const size = bits > 0 ? counted(bits, 'bit') : undefined;

  const isPlain = kind === 'logic' || SHAPES[kind] === 'port';
  const choice: Choice =
    isPlain && places.length > 0
      ? { title: `${kind} ${kind === 'logic' ? 'of ' : ''}${listed(modules)}`, kind: 'places', places }
      : { title: listed(modules), kind: 'modules', modules };
  const colour = kind === 'register' ? REGISTER : colourOf(kind === 'multiplexer' ? fedBy(module) : module);
  const inputs = parts.length === 1 && ways !== undefined && counted(ways, 'input');
  return {
    shape: SHAPES[kind],
    title: shortened(titleOf(parts), 24),
    detail: kind === 'logic' ? servedBy(modules) : kind === 'unit' && parts.length === 1 ? size : undefined,
    tip: dotted(kind, kind === 'multiplexer' && name, listed(modules), inputs, size, listed(places)),
    colour: isPlain ? NEUTRAL : colour,
    choice,
    end,
  };
}
