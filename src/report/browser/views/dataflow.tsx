/** The data-flow graph after optimisation, block by block, with each operation's unit and step. */
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { entryOf, groupBy } from '../../../support/collections.ts';
import { NEUTRAL, REGISTER } from '../../../support/module-colours.ts';
import { counted, listed } from '../../../support/words.ts';
import type { Operation, Timetable } from '../../timetable/timetable.ts';
import { byName, dotted, shortened } from '../common/format.ts';
import { useLinks, type Links } from '../common/links.tsx';
import { describeLoop, describeOperation, operationChoice, stepsText, whenText } from '../common/operations.ts';
import { GraphCard, type Subject } from '../graph/card.tsx';
import { stemOf, type Arrow, type Box, type Graph, type Grouping } from '../graph/graph.ts';
import { stepCountOf } from '../schedule/lanes.ts';

type Vertex = { readonly block: number } & (
  | { readonly role: 'operation'; readonly index: number; readonly operation: Operation }
  | { readonly role: 'read' | 'written'; readonly name: string }
);

/** What has more readers than this is drawn again for each. */
const MOST_READERS = 4;
const MOST_APART = 3;
const STRETCHES_OF_STEPS = 5;
const STRETCHES_OF_LINES = [10, 30, 100, 300, Infinity];

/** From the finest to the coarsest. */
function groupingsOf(timetable: Timetable): Grouping<Vertex>[] {
  const steps = Math.ceil(stepCountOf(timetable) / STRETCHES_OF_STEPS);
  const byTime = grouping('kind and steps', ({ kind, slot }) => `${kind} ${Math.floor(slot!.step / steps)}`, false);
  const byLines = STRETCHES_OF_LINES.map((lines) => {
    const stretchOf = (line: string): string => `${Math.floor(Number(line) / lines)}`;
    return grouping(
      lines === Infinity ? 'file' : `stretches of ${lines} source lines`,
      ({ place }) => `${place?.replace(/\d+$/, stretchOf)}`,
      false,
    );
  });
  return [
    grouping('source line and kind', ({ place, kind }) => `${place} ${kind}`, true),
    grouping('source line', ({ place }) => `${place}`, true),
    ...(steps > 0 ? [byTime] : byLines),
    grouping('kind', ({ kind }) => kind, false),
  ];
}

function grouping(words: string, keyOf: (operation: Operation) => string, keepsNames: boolean): Grouping<Vertex> {
  return {
    words,
    keyOf: (vertex) =>
      vertex.role === 'operation'
        ? `${vertex.block} ${keyOf(vertex.operation)}`
        : `${vertex.role} ${vertex.block} ${keepsNames ? stemOf(vertex.name) : ''}`,
  };
}

export function DataflowView({ timetable }: { timetable: Timetable }): VNode {
  const { colourOf } = useLinks();
  const subject = useMemo(
    (): Subject<Vertex> => ({
      graph: graphOf(timetable),
      groupings: groupingsOf(timetable),
      boxOf: (vertices) => boxOf(vertices, timetable, colourOf),
    }),
    [timetable],
  );
  const count = counted(timetable.operations.length, 'operation');
  const note = `${count} after optimisation, without slices, extensions and constant shifts, which are only wires.`;
  return <GraphCard title="Data flow" note={note} subject={subject} direction="down" />;
}

function graphOf({ operations }: Timetable): Graph<Vertex> {
  const items = operations.map((operation, index): Vertex => {
    return { role: 'operation', index, operation, block: operation.block };
  });
  const terminals = new Map<string, number>();
  const terminal = (role: 'read' | 'written', name: string, block: number, copy = 0): number =>
    entryOf(terminals, `${role} ${block} ${copy} ${name}`, () => items.push({ role, name, block }) - 1);
  const allReads = operations.flatMap(({ reads }) => bundled(reads));
  const readings = groupBy(allReads, (name) => name);
  const isBusy = (name: string): boolean => readings.get(name)!.length > MOST_READERS;
  const arrows = operations.flatMap(({ inputs, reads, writes, block }, index): Arrow[] => [
    ...inputs.map((from) => ({ from, to: index })),
    ...bundled(reads).map((name) => ({ from: terminal('read', name, block, isBusy(name) ? index : 0), to: index })),
    ...bundled(writes).map((name) => ({ from: index, to: terminal('written', name, block) })),
  ]);
  return { items, arrows };
}

/** Many elements of one array as one name. */
function bundled(names: readonly string[]): string[] {
  return [...groupBy(names, stemOf)].flatMap(([stem, same]) => (same.length > MOST_APART ? `${stem}[…]` : same));
}

/** The steps that operations start in, or else the first of their lines. */
function extentOf(operations: readonly Operation[]): string | undefined {
  const steps = operations.flatMap(({ slot }) => slot?.step ?? []).sort((a, b) => a - b);
  if (steps.length > 0) return stepsText(steps[0], steps.at(-1)!);
  const [first] = operations.flatMap(({ place }) => place ?? []).sort(byName);
  return first && `from ${first}`;
}

function boxOf(vertices: readonly Vertex[], timetable: Timetable, colourOf: Links['colourOf']): Box {
  const [first] = vertices;
  const block = timetable.blocks.length > 1 ? timetable.blocks[first.block] : undefined;
  const frame = block && dotted(stepsText(block.firstStep, block.firstStep + block.steps - 1), describeLoop(block));
  if (first.role !== 'operation') {
    const names = [...new Set(vertices.flatMap((vertex) => (vertex.role === 'operation' ? [] : vertex.name)))];
    const stems = new Set(names.map(stemOf));
    const several = stems.size === 1 ? `${names.length} × ${stemOf(first.name)}` : counted(names.length, 'value');
    const title = shortened(names.length > 1 ? several : first.name, 24);
    const colour = first.role === 'written' ? REGISTER : NEUTRAL;
    return { shape: 'port', title, tip: `${first.role}: ${listed(names)}`, colour, frame };
  }
  const members = vertices.flatMap((vertex) => (vertex.role === 'operation' ? vertex : []));
  const shared = (of: (operation: Operation) => string | undefined): string | undefined =>
    members.every(({ operation }) => of(operation) === of(first.operation)) ? of(first.operation) : undefined;
  const unit = shared(({ unit }) => unit);
  const box = { shape: 'operation' as const, colour: colourOf(unit ?? first.operation.unit), frame };
  if (members.length === 1) {
    return {
      ...box,
      title: shortened(first.operation.label, 20),
      detail: dotted(unit, whenText(first.operation)) || undefined,
      tip: describeOperation(first.operation),
      choice: operationChoice(timetable.operations, first.index),
    };
  }
  const kind = shared(({ kind }) => kind);
  const title = kind ? `${members.length} × ${shortened(kind, 20)}` : counted(members.length, 'operation');
  const detail = shared(({ place }) => place) ?? extentOf(members.map(({ operation }) => operation));
  const tip = dotted(title, detail);
  const choice = { title: tip, operations: members.map(({ index }) => index) };
  return { ...box, title, detail, tip, choice: { ...choice, kind: 'operations' } };
}
