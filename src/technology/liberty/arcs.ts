import { range } from '../../support/collections.ts';
import type { DelayArc, FlipFlop, TimingCheck } from '../cell.ts';
import type { Table } from '../table.ts';
import { senseOf } from '../truth-table.ts';
import type { Behaviour, Pin } from './behaviour.ts';
import { groupsOf, textOf, type Group } from './syntax.ts';
import { readTable, type TableContext } from './tables.ts';

type Sense = ReturnType<typeof senseOf>;

const EDGES = [0, 1] as const;
const EDGE_NAMES = ['rise', 'fall'];

const CHECK_KINDS = new Map<string, TimingCheck['kind']>([
  ['setup', 'setup'],
  ['recovery', 'setup'],
  ['hold', 'hold'],
  ['removal', 'hold'],
]);

/**
 * Every arc from an input to an output, but for those of a clear or a preset, which start no timed path. Arcs that hold
 * only under a condition are kept as if they always did.
 */
export function readArcs(
  inputs: readonly Pin[],
  outputs: readonly Pin[],
  { truthTables, flipFlop }: Behaviour,
  context: TableContext,
): DelayArc[] {
  const arcs: DelayArc[] = [];
  outputs.forEach((pin, output) => {
    for (const timing of groupsOf(pin.group, 'timing')) {
      for (const outputEdge of EDGES) {
        const delayNs = tableOf(timing, `cell_${EDGE_NAMES[outputEdge]}`, context);
        const slewNs = tableOf(timing, `${EDGE_NAMES[outputEdge]}_transition`, context);
        if (!delayNs || !slewNs) continue;
        for (const input of relatedPins(timing, inputs)) {
          const inputEdges = flipFlop
            ? launchingEdges(inputs[input], flipFlop)
            : causingEdges(timing, senseOf(truthTables[output], input, inputs.length), outputEdge);
          for (const inputEdge of inputEdges) {
            arcs.push({ kind: flipFlop ? 'clock' : 'logic', input, output, inputEdge, outputEdge, delayNs, slewNs });
          }
        }
      }
    }
  });
  return arcs;
}

/** Whether a delay is given from one output to another, as from an adder's carry to its sum. */
export function chainsOutputs(outputs: readonly Pin[]): boolean {
  const delays = outputs.flatMap(({ group }) => groupsOf(group, 'timing'));
  return delays.some((timing) => isCombinational(timing) && relatedPins(timing, outputs).length > 0);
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

/** From the `ff` group, since a file may leave out an arc's `timing_type`. */
function launchingEdges({ name }: Pin, { clock, edge }: FlipFlop): (0 | 1)[] {
  return name === clock ? [edge === 'rising' ? 0 : 1] : [];
}

/** A stated sense overrides that of the function, which a condition may narrow. */
function causingEdges(timing: Group, ofFunction: Sense, outputEdge: 0 | 1): (0 | 1)[] {
  if (!isCombinational(timing) || textOf(timing, 'timing_type')?.endsWith(EDGE_NAMES[1 - outputEdge])) return [];
  const sense = textOf(timing, 'timing_sense');
  const { follows, inverts } = sense
    ? { follows: sense !== 'negative_unate', inverts: sense !== 'positive_unate' }
    : ofFunction;
  return EDGES.filter((edge) => (edge === outputEdge ? follows : inverts));
}

function isCombinational(timing: Group): boolean {
  return textOf(timing, 'timing_type')?.startsWith('combinational') ?? true;
}

function relatedPins(timing: Group, pins: readonly Pin[]): number[] {
  const names = (textOf(timing, 'related_pin') ?? '').split(/\s+/);
  return range(pins.length).filter((index) => names.includes(pins[index].name));
}

function tableOf(timing: Group, type: string, context: TableContext): Table | undefined {
  const [group] = groupsOf(timing, type);
  return group && readTable(group, context);
}
