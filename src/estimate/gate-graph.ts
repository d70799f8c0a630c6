import { rootsOf, type Circuit } from '../gates/circuit.ts';
import { nodeOf, type Adder, type Network, type NodeKind, type Origin } from '../gates/logic/network.ts';
import { entryOf } from '../support/collections.ts';
import type { Links } from './links.ts';

/** What a node of generated logic will become in cells. */
export enum Role {
  Unused,
  Port,
  FlipFlop,
  ClearedFlipFlop,
  /** An AND that shares the cell of its one reader, or that rewriting will mostly do without. */
  InnerAnd,
  And,
  Xor,
  /** Both its inputs have other readers, whose gates can do some of its work. */
  SharedXor,
  Mux,
  /** It keeps a flip-flop's value, and so must not invert. */
  HoldingMux,
  Majority,
  /** The first of a full adder's two XORs. */
  InnerSum,
  FullSum,
  FullCarry,
  /** The carry of a full adder whose last input is another's carry. */
  RippleCarry,
  HalfSum,
  HalfCarry,
  Boundary,
}

export const ROLES = Role.Boundary + 1;

/** Where a net's sinks lie: there is no net; they are in its module, or only one; or they are spread over several. */
export enum Reach {
  None,
  Local,
  Global,
}

/** A design's generated logic as the estimator reads it. It holds no prices, so it serves any library. Arrays are by node. */
export interface GateGraph {
  /** The nodes in use, fan-ins first. */
  readonly order: Int32Array;
  readonly roles: Uint8Array;
  /** Three nodes for each, of which node 0 is none. */
  readonly fanins: Int32Array;
  /** The cells and ports that read the node. */
  readonly sinks: Int32Array;
  /** The load of those, in pins of a plain gate. */
  readonly pinLoads: Int32Array;
  readonly reaches: Uint8Array;
  /** The side of the modules that the node's net touches, put together, as a share of the design's. */
  readonly spans: Float32Array;
  /** Of the whole design. They take several times as long to find as all the rest, so only a die that depends on them has them. */
  readonly links?: Links;
  /** An index into `moduleNames`. */
  readonly modules: Int32Array;
  readonly moduleNames: readonly string[];
  /** The nodes that flip-flops and ports read. */
  readonly ends: readonly number[];
  /** The cycles that paths gain at the edge of a multicycle unit. Absent if there is none. */
  readonly extraCycles?: Int32Array;
  /** There are flip-flops on both edges of the clock. */
  readonly halfCycles: boolean;
}

/** The module of the input ports, which has no cells but their buffers. */
export const PORTS = 0;

export function gateGraphOf(circuit: Circuit): GateGraph {
  const { network, flops, ports } = circuit;
  const roots = rootsOf(circuit);
  const sinks = network.fanouts(roots);
  const roles = new Uint8Array(network.size);
  const fanins = new Int32Array(3 * network.size);
  const modules = new Int32Array(network.size);
  const indices = new Map([['ports', PORTS]]);
  const indexOf = ({ module }: Origin): number => entryOf(indices, module, () => indices.size);
  for (const { output, asynchronous, origin } of flops) {
    roles[nodeOf(output)] = asynchronous ? Role.ClearedFlipFlop : Role.FlipFlop;
    modules[nodeOf(output)] = indexOf(origin);
  }

  const order = new Int32Array(network.size);
  let count = 0;
  let [origin, module] = [network.origins[0], PORTS];
  for (let node = 1; node < network.size; node++) {
    if (sinks[node] === 0) continue;
    order[count++] = node;
    roles[node] ||= plainRoleOf(network.kinds[node]);
    if (network.kinds[node] === 'source') continue;
    // Nodes come in runs of one origin, so the module is seldom looked up.
    if (network.origins[node] !== origin || module === PORTS) {
      origin = network.origins[node];
      module = indexOf(origin);
    }
    modules[node] = module;
    for (let pin = 0; pin < 3; pin++) fanins[3 * node + pin] = nodeOf(network.fanin(node, pin));
  }
  for (const adder of network.adders) markAdder(network, adder, roles, sinks);
  for (const { output, data } of flops) {
    const [mux, kept] = [nodeOf(data), nodeOf(output)];
    if (roles[mux] === Role.Mux && (fanins[3 * mux + 1] === kept || fanins[3 * mux + 2] === kept))
      roles[mux] = Role.HoldingMux;
  }

  const graph = {
    order: order.subarray(0, count),
    roles,
    fanins,
    sinks,
    pinLoads: sinks.slice(),
    reaches: new Uint8Array(network.size),
    spans: new Float32Array(network.size),
    modules,
    moduleNames: [...indices.keys()],
    ends: roots.map(nodeOf),
    extraCycles: circuit.multicycle.size > 0 ? extraCyclesOf(circuit) : undefined,
    halfCycles: flops.some(({ edge }) => edge !== flops[0].edge),
  };
  markGates(graph, network);
  markNets(graph);
  measureSpans(graph);
  for (const { bits } of ports) for (const bit of bits) graph.reaches[nodeOf(bit)] = Reach.Global;
  return graph;
}

function extraCyclesOf({ network, multicycle }: Circuit): Int32Array {
  const extraCycles = new Int32Array(network.size);
  network.kinds.forEach((kind, node) => {
    const { scope } = network.origins[node];
    const leavesUnit = kind === 'boundary' && network.origins[nodeOf(network.fanin(node, 0))].scope === scope;
    if (leavesUnit) extraCycles[node] = multicycle.get(scope)!.cycles - 1;
  });
  return extraCycles;
}

function plainRoleOf(kind: NodeKind): Role {
  switch (kind) {
    case 'and':
      return Role.And;
    case 'xor':
      return Role.Xor;
    case 'mux':
      return Role.Mux;
    case 'majority':
      return Role.Majority;
    case 'source':
      return Role.Port;
    case 'boundary':
      return Role.Boundary;
  }
}

/** An adder of which both outputs are used is one cell, or as good as one, and reads each of its inputs once. */
function markAdder(network: Network, { inputs, sum, carry }: Adder, roles: Uint8Array, sinks: Int32Array): void {
  const [sumNode, carryNode] = [nodeOf(sum), nodeOf(carry)];
  const isFull = inputs.length === 3;
  if (roles[sumNode] !== Role.Xor || roles[carryNode] !== (isFull ? Role.Majority : Role.And)) return;
  roles[sumNode] = isFull ? Role.FullSum : Role.HalfSum;
  const last = isFull ? roles[nodeOf(inputs[2])] : Role.Unused;
  const ripples = last === Role.FullCarry || last === Role.RippleCarry;
  roles[carryNode] = isFull ? (ripples ? Role.RippleCarry : Role.FullCarry) : Role.HalfCarry;
  for (const input of inputs) sinks[nodeOf(input)] = Math.max(1, sinks[nodeOf(input)] - 1);
  if (!isFull) return;
  for (let pin = 0; pin < 2; pin++) {
    const inner = nodeOf(network.fanin(sumNode, pin));
    if (roles[inner] === Role.Xor && inputs.every((input) => nodeOf(input) !== inner)) roles[inner] = Role.InnerSum;
  }
}

/** What a pin of these loads its net with, beyond a plain gate's. */
const EXTRA_PINS = { adder: 2, xor: 1, select: 1 };

/** Tells gates apart by their neighbours, and weighs their pins. */
function markGates(graph: GateGraph, network: Network): void {
  const { order, roles, fanins, sinks, pinLoads } = graph;
  const absorbs = new Uint8Array(roles.length);
  for (let at = 0; at < order.length; at++) {
    const node = order[at];
    const a = fanins[3 * node];
    const b = fanins[3 * node + 1];
    switch (roles[node]) {
      case Role.And: {
        // A cell is two levels deep, and an AND of three inputs at most.
        const takesA = roles[a] === Role.And && sinks[a] === 1 && !absorbs[a];
        const isWide = takesA && !((network.fanin(node, 0) | network.fanin(node, 1)) & 1);
        const takesB = roles[b] === Role.And && sinks[b] === 1 && !absorbs[b] && !isWide;
        if (takesA) roles[a] = Role.InnerAnd;
        if (takesB) roles[b] = Role.InnerAnd;
        if (takesA || takesB) absorbs[node] = 1;
        if (reconverges(graph, a, b)) roles[node] = Role.InnerAnd;
        break;
      }
      case Role.Xor:
      case Role.HalfSum:
        if (roles[node] === Role.Xor && sinks[a] > 1 && sinks[b] > 1) roles[node] = Role.SharedXor;
        pinLoads[a] += EXTRA_PINS.xor;
        pinLoads[b] += EXTRA_PINS.xor;
        break;
      case Role.Mux:
      case Role.HoldingMux:
        pinLoads[a] += EXTRA_PINS.select;
        break;
      case Role.FullCarry:
      case Role.RippleCarry:
        for (let pin = 3 * node; pin < 3 * node + 3; pin++) pinLoads[fanins[pin]] += EXTRA_PINS.adder;
    }
  }
}

/** Whether an AND among two nodes reads the other, or something that the other reads. `a` is the earlier. */
function reconverges({ roles, fanins }: GateGraph, a: number, b: number): boolean {
  if (roles[b] !== Role.And && roles[b] !== Role.InnerAnd) return false;
  const p = fanins[3 * b];
  const q = fanins[3 * b + 1];
  if (p === a || q === a) return true;
  if (roles[a] !== Role.And && roles[a] !== Role.InnerAnd) return false;
  return fanins[3 * a] === p || fanins[3 * a] === q || fanins[3 * a + 1] === p || fanins[3 * a + 1] === q;
}

/** Finds how far each node's net reaches. */
function markNets({ order, roles, fanins, sinks, reaches, modules }: GateGraph): void {
  for (let at = 0; at < order.length; at++) {
    const node = order[at];
    const isInner = roles[node] === Role.InnerSum || (roles[node] === Role.InnerAnd && sinks[node] === 1);
    reaches[node] = isInner ? Reach.None : Reach.Local;
    for (let pin = 3 * node; pin < 3 * node + 3; pin++) {
      const fanin = fanins[pin];
      if (modules[fanin] !== modules[node] && sinks[fanin] > 1) reaches[fanin] = Reach.Global;
    }
  }
}

/** A flip-flop takes the room of about this many nodes. */
const FLIP_FLOP_NODES = 4;

function measureSpans({ order, roles, fanins, modules, moduleNames, spans }: GateGraph): void {
  const sizes = new Float64Array(moduleNames.length);
  for (const node of order) {
    if (roles[node] !== Role.Port) sizes[modules[node]] += roles[node] <= Role.ClearedFlipFlop ? FLIP_FLOP_NODES : 1;
  }
  const total = sizes.reduce((sum, size) => sum + size, 0) || 1;
  // A module's nodes mostly lie together in the order, so a net seldom meets one twice.
  const lastMet = modules.slice();
  for (const node of order) {
    const module = modules[node];
    spans[node] = sizes[module];
    for (let pin = 3 * node; pin < 3 * node + 3; pin++) {
      const fanin = fanins[pin];
      if (lastMet[fanin] === module || modules[fanin] === module) continue;
      lastMet[fanin] = module;
      spans[fanin] += sizes[module];
    }
  }
  for (const node of order) spans[node] = Math.sqrt(Math.min(1, spans[node] / total));
}
