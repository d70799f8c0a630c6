import { checkGraph } from '../../../src/ir/check.ts';
import type { Graph } from '../../../src/ir/graph.ts';
import type { Edge, Port } from '../../../src/ir/interface.ts';
import {
  initialState,
  runCycle,
  runTransaction,
  type Outcome,
  type PortValues,
  type State,
} from '../../../src/ir/interpret.ts';
import { printGraph } from '../../../src/ir/print.ts';
import type { OptimizeChoices } from '../../../src/synthesis/optimize/choices.ts';
import { optimize } from '../../../src/synthesis/optimize/pipeline.ts';
import { knowsAsMuch } from './power-up.ts';
import { Random } from '../../../src/support/random.ts';

export const ALL_CHOICES: OptimizeChoices[] = Array.from({ length: 16 }, (_, bits) => ({
  constantMultiplication: bits & 1 ? 'multiplier' : 'shift-add',
  constantDivision: bits & 2 ? 'divider' : 'reciprocal',
  balanceTrees: !(bits & 4),
  shareExclusive: !(bits & 8),
}));

export interface Step {
  readonly inputs: PortValues;
  readonly edge: Edge;
  readonly outputs: string;
}

function stimulus({ name, type }: Port, random: Random): bigint {
  if (name === 'rst') return BigInt(random.chance(0.08));
  if (type.kind !== 'integer') return random.bits(type.bits);
  const inside = type.low + (random.bits(random.pick([2, 40, 40])) % (type.high - type.low + 1n));
  return BigInt.asUintN(type.bits, random.pick([type.low, type.high, inside, inside, inside]));
}

function run(graph: Graph, state: State, inputs: PortValues, edge: Edge): Outcome {
  return graph.interface.timing === 'free'
    ? runTransaction(graph, state, inputs, 5000)
    : runCycle(graph, state, inputs, edge);
}

const show = (values: PortValues) => [...values].map(([name, value]) => `${name}=${value}`).join(' ');

/** Random steps of a graph, leaving out those that fail a check. */
export function traceOf(graph: Graph, seed: number, length: number): Step[] {
  const random = new Random(seed);
  const ports = graph.interface.ports.filter(({ direction }) => direction === 'in');
  const steps: Step[] = [];
  let state = initialState(graph);
  for (let tried = 0; tried < length; tried++) {
    const inputs = new Map(ports.map((port) => [port.name, stimulus(port, random)]));
    const edge = random.chance(0.8) ? 'rising' : 'falling';
    const outcome = run(graph, state, inputs, edge);
    if (outcome.kind !== 'done') continue;
    steps.push({ inputs, edge, outputs: show(outcome.outputs) });
    state = outcome.state;
  }
  return steps;
}

export function firstDifference(graph: Graph, trace: readonly Step[]): string | undefined {
  let state = initialState(graph);
  for (const [index, { inputs, edge, outputs }] of trace.entries()) {
    const outcome = run(graph, state, inputs, edge);
    const got = outcome.kind === 'done' ? show(outcome.outputs) : outcome.kind;
    if (outcome.kind !== 'done' || got !== outputs) return `step ${index}, ${show(inputs)}: ${got}, not ${outputs}`;
    state = outcome.state;
  }
  return undefined;
}

/** Optimises a graph, and throws at the first pass whose result is unsound or behaves differently. */
export function optimizeChecked(source: Graph, choices: OptimizeChoices, seed = 1, length = 40): Graph {
  const trace = traceOf(source, seed, length);
  const powersUp =
    source.interface.reset &&
    source.interface.timing === 'exact' &&
    trace.length === length &&
    source.blocks[0].checks.length === 0;
  return optimize({ ...source }, choices, (pass, before, after) => {
    const fault =
      checkGraph(after)[0] ??
      firstDifference(after, trace) ??
      (powersUp && !knowsAsMuch(after, source, trace) && 'an unknown spreads');
    if (fault) throw new Error(`${pass}, seed ${seed}: ${fault}\n${printGraph(before)}\n${printGraph(after)}`);
  });
}
