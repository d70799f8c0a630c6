import { predecessorsOf, successorsOf, type Block } from '../../../ir/graph.ts';
import { postOrder } from '../../../ir/order.ts';

export interface Loop {
  readonly header: number;
  /** The header and the blocks of inner loops included. */
  readonly blocks: ReadonlySet<number>;
}

/** The loops that can be entered only at their header, each before those inside it. */
export function loopsOf(blocks: readonly Block[]): Loop[] {
  const order = postOrder([0], (index) => successorsOf(blocks[index])).reverse();
  const rank = new Map(order.map((index, position) => [index, position]));
  const predecessors = predecessorsOf(blocks).map((sources) => sources.filter((source) => rank.has(source)));
  return order.flatMap((header) => {
    const latches = predecessors[header].filter((source) => rank.get(source)! >= rank.get(header)!);
    const members = postOrder(latches, (index) => (index === header ? [] : predecessors[index]));
    const isNatural = latches.length > 0 && members.every((index) => rank.get(index)! >= rank.get(header)!);
    return isNatural ? [{ header, blocks: new Set(members) }] : [];
  });
}
