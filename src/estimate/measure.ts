import { lowerLogic } from '../gates/lower.ts';
import { kitOf } from '../gates/map/kit.ts';
import { mapCircuit } from '../gates/map/map.ts';
import { chooseStorage } from '../gates/map/storage.ts';
import { rewrite } from '../gates/rewrite/rewrite.ts';
import { isLeaf, isWiring, reachableFrom, type Node } from '../ir/node.ts';
import type { Architecture } from '../rtl/rtl.ts';
import { sumBy } from '../support/collections.ts';
import { cellOf, type Library } from '../technology/library.ts';
import { bufferedNets, latestArrivalNs } from './buffered.ts';

/** What a piece of logic costs in a library's cells, the buffers of its high-fan-out nets included. */
export interface ModuleCost {
  readonly cellAreaUm2: number;
  readonly cells: number;
  readonly delayNs: number;
  /** Nets with one sink, which can lie beside their driver. */
  readonly nearWires: number;
  /** The other internal nets: one of `m` sinks counts as 3(1 - (2/3)^m) far wires. */
  readonly farWires: number;
}

export interface RegisterCost {
  readonly cellAreaUm2: number;
  readonly clockToOutputNs: number;
  readonly setupNs: number;
}

export interface BufferCost {
  readonly cellAreaUm2: number;
  readonly delayNs: number;
  /** The gate inputs that it drives in that time. */
  readonly fanout: number;
}

/** Few, since a build measures dozens of modules. The final mapping anneals for longer, and gains a little. */
const SWEEPS = 3;
/** Rewriting finds what lies between operations, and next to nothing within one. */
const FEW_OPERATIONS = 4;

/** Generates and maps the logic above its `input` and `read` nodes, as it would be in a design, and times it. */
export function measureLogic(outputs: readonly Node[], architecture: Architecture, library: Library): ModuleCost {
  const generated = lowerLogic(outputs, architecture);
  const operations = reachableFrom(outputs).filter((node) => !isLeaf(node) && !isWiring(node));
  const circuit = operations.length > FEW_OPERATIONS ? rewrite(generated) : generated;
  const { netlist } = mapCircuit('logic', circuit, library, {
    periodNs: Infinity,
    areaPerPeriod: 0,
    sweeps: SWEEPS,
  });
  const nets = bufferedNets(netlist, library);
  const buffers = sumBy(nets, (net) => net.buffers);
  const atPorts = new Set(netlist.ports.flatMap((port) => port.nets));
  const internal = nets.filter((_, net) => !atPorts.has(net));
  return {
    cellAreaUm2:
      sumBy(netlist.instances, ({ cell }) => cellOf(library, cell).areaUm2) +
      buffers * kitOf(library).tree.cell.areaUm2,
    cells: netlist.instances.length + Math.round(buffers),
    delayNs: latestArrivalNs(netlist, nets, library),
    nearWires: sumBy(internal, ({ sinks }) => (sinks === 1 ? 1 : 0)),
    farWires: sumBy(internal, ({ sinks }) => (sinks > 1 ? 3 * (1 - (2 / 3) ** sinks) : 0)),
  };
}

/** One flip-flop that drives a few gates, without the logic of its loads or of a synchronous reset. */
export function measureRegister(library: Library, { asynchronous }: { asynchronous: boolean }): RegisterCost {
  const { conditions } = kitOf(library);
  const [straight, inverted] = chooseStorage(library, conditions, {
    edge: 'rising',
    forcedTo: asynchronous ? 0 : undefined,
  });
  const { cell, outputs, setupNs } = (straight ?? inverted)!;
  const { delayNs, gate } = (outputs[0] ?? outputs[1])!;
  return { cellAreaUm2: cell.areaUm2, clockToOutputNs: delayNs + 3 * conditions.sinkPf * gate.nsPerPf, setupNs };
}

export function measureBuffer(library: Library): BufferCost {
  const { cell, delayNs, fanout } = kitOf(library).tree;
  return { cellAreaUm2: cell.areaUm2, delayNs, fanout };
}
