import { lowerLogic } from '../gates/lower/lower.ts';
import { Builder } from '../ir/builder.ts';
import { isSigned, isWiring, type Node } from '../ir/node.ts';
import { wiringPattern } from '../ir/pieces.ts';
import { SMALLEST, type Architecture } from '../rtl/rtl.ts';
import { entryOf, range } from '../support/collections.ts';
import type { Library } from '../technology/library.ts';
import { wholeDelay, type Delay } from './arrival.ts';
import { figuresOf } from './figures.ts';
import { gateGraphOf, type GateGraph } from './gate-graph.ts';
import { modelOf, type Model } from './model.ts';
import { sizingFor, type Sizing } from './sizing.ts';

export interface ModuleCost {
  readonly cellAreaUm2: number;
  /** From its inputs to its outputs. */
  readonly delayNs: number;
}

const CARRY_CHAINS = new Set(['add', 'sub', 'lt']);
const BITWISE = new Set(['and', 'or', 'xor', 'not', 'select', 'mux']);
/** A module on the critical path is sped up for the sake of a design that is about this many times its size. */
const DESIGN_SIZE = 2.5;
/** The generated shapes that are kept, for any library. */
const MOST_SHAPES = 2000;

/**
 * What single operations cost, for the choices that are made before there is a whole design to estimate. Each shape is
 * generated once, and priced and timed just as a design is.
 */
export class ModuleCosts {
  private static readonly shapes = new Map<string, GateGraph>();
  private static readonly known = new WeakMap<Library, Map<string, ModuleCosts>>();

  static of(library: Library, sizing = sizingFor({ alpha: 0.5 })): ModuleCosts {
    const bySizing = entryOf(ModuleCosts.known, library, () => new Map());
    return entryOf(bySizing, `${sizing.areaPerPeriod} ${sizing.clockNs}`, () => new ModuleCosts(library, sizing));
  }

  readonly model: Model;
  /** The carry's delay through one bit of a ripple adder. */
  readonly nsPerBit: number;
  /** The area that one more input adds to a bit of a multiplexer. */
  readonly muxInputUm2: number;
  /** From an operand's bit to the sum's. */
  private readonly sumBitNs: number;
  private readonly costs = new Map<string, ModuleCost>();
  private readonly columns = new Map<number, ModuleCost>();

  private constructor(
    readonly library: Library,
    readonly sizing: Sizing,
  ) {
    this.model = modelOf(library);
    const [narrow, wide] = [8, 16].map((width) => {
      const build = new Builder();
      return this.operation(build.add(build.input('a', width), build.input('b', width)), SMALLEST).delayNs;
    });
    this.nsPerBit = (wide - narrow) / 8;
    this.sumBitNs = Math.max(this.nsPerBit, this.model.delaysNs.sum + this.model.delaysNs.earlySum / 2);
    this.muxInputUm2 = this.column(4).cellAreaUm2 / 4;
  }

  /** One node, with the constants and the wiring in its operands taken into account. */
  operation(node: Node, architecture: Architecture): ModuleCost {
    const leaves = new Map<Node, string>();
    const leafName = (leaf: Node): string | undefined =>
      isWiring(leaf) && leaf.kind !== 'slice' ? undefined : entryOf(leaves, leaf, () => `${leaves.size}:${leaf.width}`);
    const operands = node.operands.map((operand) => wiringPattern(operand, leafName));
    const style = BITWISE.has(node.kind)
      ? ''
      : architecture.adder + (node.kind === 'mul' ? architecture.multiplier : '');
    const key = `${node.kind} ${isSigned(node)} ${node.width} ${style} ${operands.join(' ')}`;
    return entryOf(this.costs, key, () => {
      const { shapes } = ModuleCosts;
      if (shapes.size > MOST_SHAPES) shapes.clear();
      const graph = entryOf(shapes, key, () => gateGraphOf(lowerLogic([standingAlone(node, leaves)], architecture)));
      const areaPerPeriod = DESIGN_SIZE * this.sizing.areaPerPeriod;
      const { cellAreaUm2, periodNs } = figuresOf(graph, this.model, { areaPerPeriod });
      // An operation of no cells, such as an inversion that its readers absorb, adds no wire either.
      return { cellAreaUm2, delayNs: cellAreaUm2 > 0 ? Math.max(0, periodNs - this.model.delaysNs.register) : 0 };
    });
  }

  /** One bit of an AND-OR multiplexer. */
  column(ways: number): ModuleCost {
    return entryOf(this.columns, ways, () => {
      const build = new Builder();
      const inputs = range(ways).map((way) => ({ when: build.input(`s${way}`, 1), value: build.input(`d${way}`, 1) }));
      return this.operation(build.mux(inputs), SMALLEST);
    });
  }

  /** The delay of a wide AND or OR. */
  gateTreeNs(inputs: number): number {
    const { delaysNs, slowerNs } = this.model;
    const levelNs = (delaysNs.and + delaysNs.innerAnd) / 2 + (slowerNs.and + slowerNs.innerAnd) / 4;
    return inputs <= 1 ? 0 : levelNs * Math.log2(inputs);
  }

  /** What driving this many gates adds to the delay of a net with one. */
  fanoutNs(sinks: number): number {
    const { delaysNs, slowerNs } = this.model;
    return (delaysNs.fanOut + slowerNs.fanOut / 2) * Math.log2(Math.max(1, sinks));
  }

  /** How a node of the measured delay passes a word on. */
  delayOf(node: Node, architecture: Architecture, totalNs: number): Delay {
    if (BITWISE.has(node.kind)) return { flow: 'bitwise', totalNs, sumBitNs: totalNs };
    if (!CARRY_CHAINS.has(node.kind) || architecture.adder !== 'ripple') return wholeDelay(totalNs);
    return { flow: node.kind === 'lt' ? 'compare' : 'ripple', totalNs, sumBitNs: Math.min(totalNs, this.sumBitNs) };
  }
}

/** The node with an input in place of each leaf. It has a builder of its own, so that nothing made before can shape it. */
function standingAlone(node: Node, leaves: ReadonlyMap<Node, string>): Node {
  const build = new Builder();
  const standIn = (part: Node): Node => {
    const name = leaves.get(part);
    return name ? build.input(name, part.width) : build.make(part, part.width, part.operands.map(standIn));
  };
  return build.make(node, node.width, node.operands.map(standIn));
}
