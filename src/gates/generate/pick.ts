import { minimizeCover } from '../../rtl/two-level.ts';
import { flatten, range } from '../../support/collections.ts';
import { cheapest } from '../logic/cheapest.ts';
import { factor } from '../logic/factor.ts';
import { TRUE, isConstant, nodeOf, not, type Literal, type Network, type Word } from '../logic/network.ts';
import { constantValue } from '../logic/word.ts';
import { oneOf } from './multiplexer.ts';

/** Beyond this many address bits, a sum of products is too slow to find and too large to win. */
const MOST_TWO_LEVEL_BITS = 10;

/** The case at `index`, or the last if there is none: by a tree of multiplexers or a decoder, whichever is smaller. */
export function pick(network: Network, index: Word, cases: readonly Word[]): Word {
  const last = cases[cases.length - 1];
  const address = index.slice(0, Math.ceil(Math.log2(cases.length)));
  const beyond = network.any(index.slice(address.length));
  const padded = range(2 ** address.length).map((at) => cases[at] ?? last);
  const orLast = (word: Word): Word => word.map((bit, at) => network.mux(beyond, last[at], bit));
  const columns = last.map((_, bit) => padded.map((word) => word[bit]));
  if (columns.every((column) => column.every(isConstant))) return orLast(lookUp(network, address, columns));

  const tree = orLast(columns.map((column) => multiplexerTree(network, address, column)));
  const { size } = network;
  const lines = decode(network, address, not(beyond));
  // A case statement makes many picks of one index, and only the first has to pay for their decoder.
  const shared = lines.filter((line) => nodeOf(line) < size);
  const ways = [...padded.map((value, at) => ({ when: lines[at], value })), { when: beyond, value: last }];
  return cheapest(network, flatten([index, shared, ...cases]), [tree, oneOf(network, ways, last.length)]);
}

function multiplexerTree(network: Network, address: Word, leaves: Word): Literal {
  const [root] = address.reduce<Word>(
    (level, select) => range(level.length / 2).map((at) => network.mux(select, level[2 * at + 1], level[2 * at])),
    leaves,
  );
  return root;
}

/** One line for each value of the address, from two half decoders. */
function decode(network: Network, address: Word, enable: Literal): Word {
  if (address.length === 0) return [enable];
  if (address.length === 1) return [network.and(enable, not(address[0])), network.and(enable, address[0])];
  const half = Math.ceil(address.length / 2);
  const low = decode(network, address.slice(0, half), TRUE);
  const high = decode(network, address.slice(half), enable);
  return flatten(high.map((enabled) => low.map((line) => network.and(enabled, line))));
}

/**
 * A table of constants, given as one column for each bit of the result. The low address bits make small functions
 * that the columns share, and the decoded high bits choose among those. Each such split is tried, and so is a
 * factored sum of products.
 */
function lookUp(network: Network, address: Word, columns: readonly Word[]): Word {
  const circuits = range(Math.min(address.length, 4)).map((lowBits) => {
    const lines = decode(network, address.slice(lowBits), TRUE);
    const rows = 2 ** lowBits;
    const ways = lines.map((when, at) => ({
      when,
      value: columns.map((column) =>
        multiplexerTree(network, address.slice(0, lowBits), column.slice(at * rows, (at + 1) * rows)),
      ),
    }));
    return oneOf(network, ways, columns.length);
  });
  circuits.push(columns.map((column) => multiplexerTree(network, address, column)));
  if (address.length <= MOST_TWO_LEVEL_BITS) circuits.push(columns.map((column) => twoLevel(network, address, column)));
  return cheapest(network, address, circuits);
}

function twoLevel(network: Network, address: Word, column: Word): Literal {
  const [on, off] = [column, column.map(not)].map((bits) => constantValue(bits, false)!);
  const { cubes, inverted } = minimizeCover(on, off, address.length);
  const products = cubes.map((cube) => cube.map(({ variable, value }) => address[variable] ^ (value ? 0 : 1)));
  return factor(network, products) ^ (inverted ? 1 : 0);
}
