import { inputsOf } from '../../gates/circuit.ts';
import { nodeOf } from '../../gates/logic/network.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import { entryOf, groupBy, range, sumBy } from '../../support/collections.ts';
import type { Priced } from '../estimate.ts';
import { PORTS, Reach } from '../gate-graph.ts';
import type { AreaParts } from '../parts.ts';
import { nearWireUm } from '../wire-area.ts';

/** A unit, its multiplexers, a register with the logic that loads it, or the controller. */
export interface Block {
  readonly name: string;
  readonly part: keyof AreaParts;
  readonly cellAreaUm2: number;
  /** Of the wires that stay inside it. */
  readonly wireLengthUm: number;
}

/** The wires that join the same blocks. */
export interface Bundle {
  /** Indices, the driver's first. */
  readonly blocks: readonly number[];
  readonly wires: number;
  /** They also run to the edge of the die. */
  readonly atPort: boolean;
}

export interface BlockGraph {
  readonly blocks: readonly Block[];
  readonly bundles: readonly Bundle[];
}

/** Past this many, the smallest modules of each part are gathered into blocks of about the mean size. */
const MOST_BLOCKS = 150;

export function blocksOf(priced: Priced, rtl: Rtl): BlockGraph {
  const { circuit, graph, figures, model } = priced;
  const unitNames = new Set(rtl.units.map(({ name }) => name));
  const storing = new Set(circuit.flops.map(({ origin }) => origin.module));
  const partOf = (module: number): Block['part'] => {
    const name = graph.moduleNames[module];
    if (name === 'controller') return name;
    return unitNames.has(name) ? 'units' : storing.has(name) ? 'registers' : 'multiplexers';
  };
  const modules = range(graph.moduleNames.length).filter(
    (module) => module !== PORTS && figures.moduleAreasUm2[module] > 0,
  );
  const groups = gathered(modules, (module) => figures.moduleAreasUm2[module], partOf);
  const blockOf = new Map(groups.flatMap((group, block) => group.map((module) => [module, block])));

  const lengthsUm = groups.map(() => 0);
  const thirdUm = Math.sqrt(figures.areaUm2) / 3;
  for (const node of graph.order) {
    const [block, reach] = [blockOf.get(graph.modules[node]), graph.reaches[node]];
    if (block === undefined) continue;
    if (reach !== Reach.None) lengthsUm[block] += nearWireUm(model);
    if (reach === Reach.Local) lengthsUm[block] += figures.farLengths[node] * thirdUm;
  }
  const blocks = groups.map((group, block) => ({
    name: graph.moduleNames[group[0]] + (group.length > 1 ? ` and ${group.length - 1} more` : ''),
    part: partOf(group[0]),
    cellAreaUm2: sumBy(group, (module) => figures.moduleAreasUm2[module]),
    wireLengthUm: lengthsUm[block],
  }));
  return { blocks, bundles: bundlesOf(priced, (node) => blockOf.get(graph.modules[node])) };
}

/** Modules come in the order of the data flow, so neighbours in it are gathered. */
function gathered(
  modules: number[],
  areaOf: (module: number) => number,
  partOf: (module: number) => string,
): number[][] {
  const leastUm2 = modules.length > MOST_BLOCKS ? sumBy(modules, areaOf) / MOST_BLOCKS : 0;
  return [...groupBy(modules, partOf).values()].flatMap((alike) => {
    const groups: number[][] = [];
    let lastUm2 = Infinity;
    for (const module of alike) {
      if (lastUm2 >= leastUm2) {
        groups.push([]);
        lastUm2 = 0;
      }
      groups[groups.length - 1].push(module);
      lastUm2 += areaOf(module);
    }
    return groups;
  });
}

function bundlesOf({ circuit, graph }: Priced, blockAt: (node: number) => number | undefined): Bundle[] {
  const reached = new Map<number, Set<number | undefined>>();
  const connect = (driver: number, block: number | undefined): void => {
    if (driver > 0) entryOf(reached, driver, () => new Set([blockAt(driver)])).add(block);
  };
  for (const node of graph.order)
    for (let pin = 0; pin < 3; pin++) connect(graph.fanins[3 * node + pin], blockAt(node));
  for (const flop of circuit.flops)
    for (const input of inputsOf(flop)) connect(nodeOf(input), blockAt(nodeOf(flop.output)));
  for (const { direction, bits } of circuit.ports) {
    if (direction === 'out') for (const bit of bits) connect(nodeOf(bit), undefined);
  }
  const nets = [...reached.values()].filter((ends) => ends.size > 1).map((ends) => [...ends]);
  return [...groupBy(nets, (ends) => ends.join()).values()].map((alike) => ({
    blocks: alike[0].filter((block) => block !== undefined),
    wires: alike.length,
    atPort: alike[0].includes(undefined),
  }));
}
