import { constantOf, isLeaf, isWiring, type Node } from '../ir/node.ts';
import { piecesOf, signalPiecesOf, lastBitOf } from '../ir/pieces.ts';
import { conditionsOf, interiorOf, logicOf } from '../rtl/logic.ts';
import { SMALLEST, type Register, type Rtl, type Unit } from '../rtl/rtl.ts';
import { entryOf } from '../support/collections.ts';
import type { ModuleCost } from './measure.ts';
import { isControlOperand, NO_COST, type ModuleCosts } from './modules.ts';

/** A design as the estimator sees it: measured modules, and the load on each one's output. */
export interface Structure {
  readonly rtl: Rtl;
  /** Operands first. */
  readonly modules: readonly Module[];
  /** The multiplexer in front of each register, with the way that holds its value. */
  readonly loadLogic: ReadonlyMap<Register, ModuleCost>;
  /** For each node that is not wiring: the gates that read each of its bits. */
  readonly sinks: ReadonlyMap<Node, Uint32Array>;
}

export interface Module {
  readonly node: Node;
  readonly unit?: Unit;
  readonly cost: ModuleCost;
}

export function structureOf(rtl: Rtl, costs: ModuleCosts): Structure {
  const unitOf = new Map<Node, Unit>();
  for (const unit of rtl.units) for (const node of interiorOf(unit)) unitOf.set(node, unit);

  const sinks = new Map<Node, Uint32Array>();
  const connect = (source: Node, gates = 1): void => {
    for (const piece of signalPiecesOf(source)) {
      const counts = entryOf(sinks, piece.base, () => new Uint32Array(piece.base.width));
      if (piece.repeated) counts[piece.low] += gates * piece.width;
      else for (let bit = piece.low; bit <= lastBitOf(piece); bit++) counts[bit] += gates;
    }
  };

  const modules = logicOf(rtl)
    .filter((node) => !isLeaf(node) && !isWiring(node))
    .map((node): Module => {
      node.operands.forEach((operand, index) => connect(operand, isControlOperand(node, index) ? node.width : 1));
      const unit = unitOf.get(node);
      const ways = node.operands.filter((_, index) => !isControlOperand(node, index));
      const chooses = node.kind === 'mux' || node.kind === 'select';
      const cost = chooses ? multiplexerCost(ways, costs) : costs.operation(node, unit?.architecture ?? SMALLEST);
      return { node, unit, cost };
    });

  const loadLogic = new Map<Register, ModuleCost>();
  for (const register of rtl.registers) {
    const { loads, variable, reset } = register;
    for (const { when, value } of loads) {
      connect(value);
      connect(when, 2 * variable.width);
    }
    if (reset) connect(reset.condition, variable.width);
    const always = loads.length === 1 && constantOf(loads[0].when) === 1n;
    loadLogic.set(
      register,
      always
        ? NO_COST
        : multiplexerCost(
            loads.map(({ value }) => value),
            costs,
            true,
          ),
    );
  }
  for (const node of [...rtl.outputs.values(), ...conditionsOf(rtl)]) connect(node);
  return { rtl, modules, loadLogic, sinks };
}

/** Bit by bit, since a constant needs no AND gate and the columns of a sign extension are one and the same. */
function multiplexerCost(ways: readonly Node[], costs: ModuleCosts, holds = false): ModuleCost {
  const width = ways[0]?.width ?? 0;
  const signals = new Uint32Array(width).fill(Number(holds));
  const ones = new Uint32Array(width);
  const distinct = new Uint8Array(width).fill(Number(holds));
  for (const { base, low, at, width: count, repeated } of ways.flatMap(piecesOf)) {
    for (let bit = 0; bit < count; bit++) {
      if (base.kind === 'constant') ones[at + bit] += Number((base.value >> BigInt(repeated ? low : low + bit)) & 1n);
      else signals[at + bit]++;
      if (!repeated) distinct[at + bit] = 1;
    }
  }
  const total = { ...NO_COST };
  for (let bit = 0; bit < width; bit++) {
    if (!distinct[bit]) continue;
    const column = costs.column(signals[bit]);
    const orInputs = Math.max(0, Math.min(ones[bit], ways.length - ones[bit]) - (signals[bit] ? 0 : 1));
    total.cellAreaUm2 += column.cellAreaUm2 + orInputs * costs.gateInputUm2;
    total.cells += column.cells + orInputs / 2;
    total.nearWires += column.nearWires;
    total.farWires += column.farWires;
    total.delayNs = Math.max(total.delayNs, column.delayNs, costs.gateTreeNs(orInputs + 1));
  }
  return total;
}
