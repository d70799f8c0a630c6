import { isSigned, type Node } from '../../ir/node.ts';
import type { Architecture } from '../../rtl/rtl.ts';
import { flatten, range } from '../../support/collections.ts';
import { FALSE, not, type Network, type Word } from '../logic/network.ts';
import { constantWord, resize, signOf } from '../logic/word.ts';
import { add, equal, lessThan, subtract } from './adder.ts';
import { divide } from './divider.ts';
import { andOr } from './multiplexer.ts';
import { partialProducts } from './multiplier.ts';
import { pick } from './pick.ts';
import { shiftLeft, shiftRight } from './shifter.ts';

/** The logic that gives a node its meaning, from the bits of its operands. */
export function generate(network: Network, node: Node, operands: readonly Word[], architecture: Architecture): Word {
  const { width } = node;
  const { adder } = architecture;
  const signed = isSigned(node);
  const [a, b, c] = operands;
  switch (node.kind) {
    case 'constant':
      return constantWord(node.value, width);
    case 'add':
      return add(network, a, b, c?.[0] ?? FALSE, adder).slice(0, width);
    case 'sub':
      return subtract(network, a, b, adder).slice(0, width);
    case 'mul':
      return partialProducts(network, [a, b], signed, width, architecture).sum(architecture);
    case 'div':
      return divide(network, a, b, signed, adder).quotient;
    case 'rem':
      return divide(network, a, b, signed, adder).remainder;
    case 'and':
      return a.map((bit, index) => network.and(bit, b[index]));
    case 'or':
      return a.map((bit, index) => network.or(bit, b[index]));
    case 'xor':
      return a.map((bit, index) => network.xor(bit, b[index]));
    case 'not':
      return a.map(not);
    case 'eq':
      return [equal(network, a, b)];
    case 'lt':
      return [lessThan(network, a, b, signed, adder)];
    case 'shl':
      return shiftLeft(network, a, b);
    case 'shr':
      return shiftRight(network, a, b, signOf(a, signed));
    case 'select':
      return b.map((bit, index) => network.mux(a[0], bit, c[index]));
    case 'pick':
      return pick(network, a, operands.slice(1));
    case 'mux': {
      const ways = range(operands.length / 2).map((way) => ({
        when: operands[2 * way][0],
        value: operands[2 * way + 1],
      }));
      return andOr(network, ways, width);
    }
    case 'concat':
      return flatten(operands.toReversed());
    case 'slice':
      return a.slice(node.low, node.low + width);
    case 'extend':
      return resize(a, width, signed);
    case 'input':
    case 'read':
    case 'opaque':
      throw new Error(`a node of kind ${node.kind} has no logic of its own`);
  }
}
