import { range } from '../../support/collections.ts';
import type { DelayArc, TimingCheck } from '../cell.ts';
import type { Table } from '../table.ts';
import { senseOf } from '../truth-table.ts';
import type { Behaviour, Pin } from './behaviour.ts';
import { groupsOf, textOf, type Group } from './syntax.ts';
import { readTable, type TableContext } from './tables.ts';

const EDGES = [0, 1] as const;
const EDGE_NAMES = ['rise', 'fall'];

const CHECK_KINDS = new Map<string, TimingCheck['kind']>([
  ['setup', 'setup'],
  ['recovery', 'setup'],
  ['hold', 'hold'],
  ['removal', 'hold'],
]);

/** Every arc from an input to an output. Arcs that hold only under a condition are kept as if they always did. */
export function readArcs(
  inputs: readonly Pin[],
  outputs: readonly Pin[],
  behaviour: Behaviour,
  context: TableContext,
): DelayArc[] {
  const arcs: DelayArc[] = [];
  outputs.forEach((pin, output) => {
    for (const timing of groupsOf(pin.group, 'timing')) {
      const type = textOf(timing, 'timing_type') ?? 'combinational';
      const kind = arcKind(type);
      for (const outputEdge of EDGES) {
        const delayNs = tableOf(timing, `cell_${EDGE_NAMES[outputEdge]}`, context);
        const slewNs = tableOf(timing, `${EDGE_NAMES[outputEdge]}_transition`, context);
        if (!kind || !delayNs || !slewNs) continue;
        for (const input of relatedPins(timing, inputs)) {
          const { follows, inverts } =
            statedSense(timing) ?? senseOf(behaviour.truthTables[output], input, inputs.length);
          const causes = (edge: 0 | 1): boolean =>
            kind === 'clock' ? edge === Number(type === 'falling_edge') : edge === outputEdge ? follows : inverts;
          for (const inputEdge of EDGES.filter(causes)) {
            arcs.push({ kind, input, output, inputEdge, outputEdge, delayNs, slewNs });
          }
        }
      }
    }
  });
  return arcs;
}

/** The checks of a flip-flop's inputs against its clock. */
export function readChecks(inputs: readonly Pin[], clock: string, context: TableContext): TimingCheck[] {
  return inputs.flatMap((pin, input) =>
    groupsOf(pin.group, 'timing').flatMap((timing) => {
      const kind = CHECK_KINDS.get((textOf(timing, 'timing_type') ?? '').replace(/_(rising|falling)$/, ''));
      if (!kind || !relatedPins(timing, inputs).some((related) => inputs[related].name === clock)) return [];
      return EDGES.flatMap((inputEdge) => {
        const marginNs = tableOf(timing, `${EDGE_NAMES[inputEdge]}_constraint`, context);
        return marginNs ? [{ kind, input, inputEdge, marginNs }] : [];
      });
    }),
  );
}

function arcKind(type: string): DelayArc['kind'] | undefined {
  if (type.startsWith('combinational')) return 'logic';
  if (type === 'rising_edge' || type === 'falling_edge') return 'clock';
  return type === 'clear' || type === 'preset' ? 'asynchronous' : undefined;
}

function statedSense(timing: Group): { follows: boolean; inverts: boolean } | undefined {
  const sense = textOf(timing, 'timing_sense');
  return sense ? { follows: sense !== 'negative_unate', inverts: sense !== 'positive_unate' } : undefined;
}

function relatedPins(timing: Group, inputs: readonly Pin[]): number[] {
  const names = (textOf(timing, 'related_pin') ?? '').split(/\s+/);
  return range(inputs.length).filter((index) => names.includes(inputs[index].name));
}

function tableOf(timing: Group, type: string, context: TableContext): Table | undefined {
  const [group] = groupsOf(timing, type);
  return group && readTable(group, context);
}
