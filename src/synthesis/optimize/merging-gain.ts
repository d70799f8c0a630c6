import type { Node } from '../../ir/node.ts';
import { maxOf, sumBy } from '../../support/collections.ts';
import { coreOf, isCommutative } from './merge-operations.ts';

// Rough areas of one bit, in full adders.
const SELECT = 0.4;
const GATE = 0.25;
const INVERT_IF = 0.45;
const HALF_ADDER = 0.55;
const COMPARE = 0.45;
/** What a merger must save for each bit to be worth its delay and its wires. */
const MARGIN = 0.05;

/** What is saved, in full adders, if a node joins these operations of its family. */
export function mergingGain(group: readonly Node[], node: Node): number {
  const widest = maxOf([...group, node], ({ operands }) => operands[0].width);
  const inverters =
    group.some(({ kind }) => kind === node.kind) || [...group, node].every(isStep) ? 0 : widest * INVERT_IF;
  // Where both results go to one select, that select goes too, which is about half the time.
  const resultSelect = (node.width * SELECT) / 2;
  const saved = Math.min(areaOf(node), maxOf(group, areaOf)) + resultSelect;
  return saved - selectArea(group, node) - inverters - widest * MARGIN;
}

/** The multiplexer inputs that a node's operands add, in the better of their orders if it has a choice. */
function selectArea(group: readonly Node[], node: Node): number {
  const areaAt = (operand: Node, position: number): number => {
    const others = group.map(({ operands }) => coreOf(operands[position]));
    if (others.includes(operand)) return 0;
    const [own, rest] = [varyingBits(operand), maxOf(others, varyingBits)];
    return Math.min(own, rest) * SELECT + Math.abs(own - rest) * GATE;
  };
  const operands = node.operands.slice(0, 2).map(coreOf);
  const orders = isCommutative(node) ? [operands, operands.toReversed()] : [operands];
  return Math.min(...orders.map((order) => sumBy(order.keys(), (position) => areaAt(order[position], position))));
}

function varyingBits(node: Node): number {
  return node.kind === 'constant' ? 0 : coreOf(node).width;
}

function isStep({ operands }: Node): boolean {
  return operands[1].kind === 'constant';
}

function areaOf(node: Node): number {
  const [a, b] = node.operands;
  const narrower = Math.min(varyingBits(a), varyingBits(b));
  const share = narrower === 0 ? 1 / 2 : 1;
  switch (node.kind) {
    case 'mul':
    case 'div':
    case 'rem':
      return share * coreOf(a).width * coreOf(b).width;
    case 'shl':
    case 'shr':
      return share * a.width * Math.min(b.width, Math.log2(a.width) + 1) * SELECT;
    case 'lt':
      return share * a.width * COMPARE;
    default:
      return narrower + (a.width - narrower) * HALF_ADDER;
  }
}
