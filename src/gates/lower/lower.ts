import { reachableFrom, type Node, type Variable } from '../../ir/node.ts';
import { rootsOf } from '../../rtl/logic.ts';
import { portName } from '../../rtl/names.ts';
import type { Architecture, Rtl, Unit } from '../../rtl/rtl.ts';
import { entryOf, flatten } from '../../support/collections.ts';
import type { Circuit } from '../circuit.ts';
import { Network, isConstant, nodeOf, type Literal, type Word } from '../logic/network.ts';
import { wordFrom } from '../logic/word.ts';
import { ownersOf } from '../modules.ts';
import { withoutUnobservedFlops } from '../prune-flops.ts';
import { Lowering } from './lowering.ts';
import { redundantFlops, type StandIn } from './redundant-flops.ts';

/** RTL without a controller table, as bits. No flip-flop is left that is constant, a copy or unobserved. */
export function lowerRtl(rtl: Rtl): Circuit {
  const circuit = lowerWith(rtl, new Map());
  const standIns = redundantFlops(circuit);
  // Generators shape their logic around constant and repeated bits, so it pays to run them again.
  return standIns.size === 0 ? circuit : lowerWith(rtl, standIns);
}

/** Combinational logic by itself: each leaf is an input port, and one output port has every computed bit. */
export function lowerLogic(outputs: readonly Node[], architecture: Architecture): Circuit {
  const network = new Network();
  const leaves = new Map<Variable | string, Word>();
  const unit: Unit = { name: 'logic', inputs: [], outputs, architecture, cycles: 1 };
  const lowering = new Lowering(
    network,
    (leaf, width) => entryOf(leaves, leaf, () => sources(network, width)),
    () => ({ module: unit.name, unit }),
  );
  lowering.lower(reachableFrom(outputs), outputs, []);
  const bits = new Set(flatten(outputs.map((output) => lowering.wordOf(output))));
  const computed = [...bits].filter((bit) => bit & 1 || network.kinds[nodeOf(bit)] !== 'source');
  return {
    network,
    ports: [
      { name: 'in', direction: 'in', bits: flatten([...leaves.values()]) },
      { name: 'out', direction: 'out', bits: computed.filter((bit) => !isConstant(bit)) },
    ],
    flops: [],
    multicycle: new Map(),
  };
}

function sources(network: Network, width: number): Word {
  return wordFrom(width, () => network.source());
}

/** Sources are made first and in one order, so that a flip-flop has the same output on every run. */
function lowerWith(rtl: Rtl, standIns: ReadonlyMap<Literal, StandIn>): Circuit {
  const network = new Network();
  const leaves = new Map<Variable | string, Word>();
  for (const { name, direction, type } of rtl.ports) {
    if (direction === 'in') leaves.set(name, sources(network, type.bits));
  }
  const stored = rtl.registers.map(({ variable }) => {
    const outputs = sources(network, variable.width);
    const read = (output: Literal): Literal => {
      const standIn = standIns.get(output);
      return standIn ? standIn.output ^ standIn.inverted : output;
    };
    leaves.set(variable, outputs.map(read));
    return outputs;
  });

  const roots = rootsOf(rtl);
  const nodes = reachableFrom(roots);
  const owners = ownersOf(rtl, nodes);
  const lowering = new Lowering(
    network,
    (leaf) => leaves.get(leaf)!,
    (node) => owners.get(node)!,
  );
  lowering.lower(nodes, roots, rtl.registers);
  return withoutUnobservedFlops({
    network,
    ports: rtl.ports.map((port) => ({
      name: portName(port),
      direction: port.direction,
      bits: port.direction === 'in' ? leaves.get(port.name)! : lowering.wordOf(rtl.outputs.get(port.name)!),
    })),
    flops: flatten(rtl.registers.map((register, index) => lowering.flopsOf(register, stored[index]))),
    clock: rtl.clock && leaves.get(rtl.clock.port)![0],
    multicycle: new Map([...lowering.scopes].map(([unit, scope]) => [scope, unit])),
  });
}
