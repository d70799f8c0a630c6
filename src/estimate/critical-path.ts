import type { Node } from '../ir/node.ts';
import { signalPiecesOf } from '../ir/pieces.ts';
import { conditionsOf } from '../rtl/logic.ts';
import { SMALLEST } from '../rtl/rtl.ts';
import { maxOf, minBy } from '../support/collections.ts';
import { later, NEVER, shiftedDown, through, type Arrival } from './arrival.ts';
import { decodeNs } from './controller.ts';
import type { Estimate, PathPoint } from './estimate.ts';
import { operandShifts, type ModuleCosts } from './modules.ts';
import type { Structure } from './structure.ts';

/** A place where paths end, and the time that they still need there. */
interface Endpoint {
  readonly name: string;
  readonly node: Node;
  readonly remainingNs: number;
}

/**
 * Static timing on whole modules. As in the gates, every path counts, whether or not a state uses it. The paths
 * through the units of each cycle count are timed in a pass of their own, and get that many periods.
 */
export function criticalPathOf(
  structure: Structure,
  costs: ModuleCosts,
): Pick<Estimate, 'minPeriodNs' | 'criticalPath'> {
  const endpoints = endpointsOf(structure, costs);
  const multicycle = new Map<Node, number>();
  for (const { cycles, outputs } of structure.rtl.units) {
    if (cycles > 1) for (const node of outputs) multicycle.set(node, cycles);
  }
  const { arrivals: direct, finished } = arrivalsOf(structure, costs, startsOf(structure, costs), multicycle);
  const passes = [{ cycles: 1, arrivals: direct }];
  for (const cycles of new Set(multicycle.values())) {
    const starts = new Map([...finished].filter(([node]) => multicycle.get(node) === cycles));
    passes.push({ cycles, arrivals: arrivalsOf(structure, costs, starts, multicycle).arrivals });
  }

  let worst: { periodNs: number; end?: Endpoint; pass: (typeof passes)[number] } = { periodNs: 0, pass: passes[0] };
  for (const pass of passes) {
    for (const end of endpoints) {
      const periodNs = (lastNsOf(end.node, pass.arrivals) + end.remainingNs) / pass.cycles;
      if (periodNs > worst.periodNs) worst = { periodNs, end, pass };
    }
  }
  const { periodNs, end, pass } = worst;
  const path = end
    ? [...traceBack(end.node, structure, pass.arrivals), { name: end.name, arrivalNs: periodNs * pass.cycles }]
    : [];
  return { minPeriodNs: Math.max(periodNs, floorNs(structure, costs)), criticalPath: path };
}

/** The period that the controller's own loop needs. */
function floorNs({ rtl: { controller } }: Structure, costs: ModuleCosts): number {
  const { clockToOutputNs, setupNs } = costs.register(false);
  const logicNs = controller ? maxOf(controller.signals, ({ variable }) => decodeNs(controller, variable, costs)) : 0;
  return clockToOutputNs + logicNs + costs.column(1).delayNs + setupNs;
}

function loadNs(node: Node, { sinks }: Structure, costs: ModuleCosts): number {
  return costs.fanoutNs(maxOf(sinks.get(node) ?? [], (count) => count));
}

/** Ports are driven by a register outside. */
function startsOf(structure: Structure, costs: ModuleCosts): Map<Node, Arrival> {
  const { controller, registers } = structure.rtl;
  const decoded = new Set(controller?.signals.filter(({ registered }) => !registered).map(({ variable }) => variable));
  const cleared = new Set(registers.filter(({ reset }) => reset?.asynchronous).map(({ variable }) => variable));
  const starts = new Map<Node, Arrival>();
  for (const node of structure.sinks.keys()) {
    if (node.operands.length > 0) continue;
    const variable = node.kind === 'read' ? node.variable : undefined;
    const logicNs = controller && variable && decoded.has(variable) ? decodeNs(controller, variable, costs) : 0;
    const { clockToOutputNs } = costs.register(variable !== undefined && cleared.has(variable));
    const timeNs = clockToOutputNs + logicNs + loadNs(node, structure, costs);
    starts.set(node, { firstNs: timeNs, lastNs: timeNs });
  }
  return starts;
}

function endpointsOf({ rtl, loadLogic }: Structure, costs: ModuleCosts): Endpoint[] {
  const { setupNs } = costs.register(false);
  const gateNs = costs.column(1).delayNs;
  const endpoints: Endpoint[] = [];
  for (const [{ variable, loads, reset }, logic] of loadLogic) {
    const resetNs = reset && !reset.asynchronous ? gateNs / 2 : 0;
    const remainingNs = logic.delayNs + resetNs + costs.register(reset?.asynchronous ?? false).setupNs;
    for (const { when, value } of loads) {
      endpoints.push({ name: variable.name, node: value, remainingNs });
      endpoints.push({ name: variable.name, node: when, remainingNs: remainingNs + costs.gateTreeNs(loads.length) });
    }
    if (reset) endpoints.push({ name: variable.name, node: reset.condition, remainingNs: gateNs + setupNs });
  }
  for (const [name, node] of rtl.outputs) endpoints.push({ name, node, remainingNs: setupNs });
  const nextStateNs = costs.fanoutNs(4) + costs.column(2).delayNs + gateNs + setupNs;
  for (const node of conditionsOf(rtl)) endpoints.push({ name: 'controller', node, remainingNs: nextStateNs });
  return endpoints;
}

/** Paths stop at the outputs of multicycle units; `finished` tells when they got there. */
function arrivalsOf(
  structure: Structure,
  costs: ModuleCosts,
  starts: ReadonlyMap<Node, Arrival>,
  multicycle: ReadonlyMap<Node, number>,
): { arrivals: Map<Node, Arrival>; finished: Map<Node, Arrival> } {
  const arrivals = new Map(starts);
  const finished = new Map<Node, Arrival>();
  for (const { node, unit, cost } of structure.modules) {
    let input = NEVER;
    for (const [base, bits] of operandShifts(node)) {
      input = later(input, shiftedDown(arrivals.get(base) ?? NEVER, bits, costs.nsPerBit));
    }
    if (input.lastNs === -Infinity) continue;
    const { firstNs, lastNs } = through(input, costs.delayOf(node, unit?.architecture ?? SMALLEST, cost.delayNs));
    const extraNs = loadNs(node, structure, costs);
    (multicycle.has(node) ? finished : arrivals).set(node, { firstNs: firstNs + extraNs, lastNs: lastNs + extraNs });
  }
  return { arrivals, finished };
}

function lastNsOf(node: Node, arrivals: ReadonlyMap<Node, Arrival>): number {
  return maxOf(signalPiecesOf(node), ({ base }) => (arrivals.get(base) ?? NEVER).lastNs, -Infinity);
}

function nameOf(node: Node): string {
  if (node.kind === 'input') return node.port;
  return node.name ?? (['mux', 'select', 'pick'].includes(node.kind) ? 'multiplexer' : 'logic');
}

function traceBack(end: Node, { modules }: Structure, arrivals: ReadonlyMap<Node, Arrival>): PathPoint[] {
  const unitNames = new Map(modules.map(({ node, unit }) => [node, unit?.name]));
  const path: PathPoint[] = [];
  for (let operands: readonly Node[] = [end]; ;) {
    const bases = operands.flatMap(signalPiecesOf).map(({ base }) => base);
    const node = minBy(bases, (base) => -(arrivals.get(base) ?? NEVER).lastNs);
    const arrival = node && arrivals.get(node);
    if (!node || !arrival) return path.reverse();
    const name = unitNames.get(node) ?? nameOf(node);
    if (path.at(-1)?.name !== name) path.push({ name, arrivalNs: arrival.lastNs, span: node.span });
    operands = node.operands;
  }
}
