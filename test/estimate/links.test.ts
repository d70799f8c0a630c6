import { expect, it } from 'vitest';
import { gateGraphOf } from '../../src/estimate/gate-graph.ts';
import { linksOf } from '../../src/estimate/links.ts';
import { netsOf } from '../../src/estimate/nets.ts';
import { Network } from '../../src/gates/logic/network.ts';
import { range } from '../../src/support/collections.ts';
import { Random } from '../../src/support/random.ts';

function linksAmong(cells: number, nets: number[][]) {
  let pins = 0;
  const ends = Int32Array.from(nets, ({ length }) => (pins += length));
  return linksOf({ sizes: new Float64Array(cells).fill(1), pinCells: Int32Array.from(nets.flat()), ends });
}

/** The mean length of nets of two pins, in cells. */
function meanLength(cells: number, nets: number[][]) {
  return (linksAmong(cells, nets).plain * Math.sqrt(cells)) / nets.length;
}

const chain = (cells: number) => range(cells - 1).map((cell) => [cell, cell + 1]);

it('finds the wires of a chain short at any size, and those of a random graph as long as a share of the side', () => {
  const random = new Random(1);
  const tangle = (cells: number) => range(3 * cells).map(() => [random.below(cells), random.below(cells)]);
  expect(meanLength(6400, chain(6400))).toBeLessThan(1.25 * meanLength(400, chain(400)));
  expect(meanLength(6400, chain(6400))).toBeLessThan(3);
  // Two random points of a square lie two thirds of its side apart.
  expect(meanLength(6400, tangle(6400))).toBeGreaterThan(80 / 4);
  expect(meanLength(6400, tangle(6400))).toBeLessThan(80);
});

it('counts a net of many pins apart, and as less than a wire to each of them', () => {
  const sinks = range(30).map((sink) => 30 * sink + 15);
  const { plain } = linksAmong(900, chain(900));
  const tree = linksAmong(900, [...chain(900), [0, ...sinks]]);
  expect(tree.plain / plain).toBeCloseTo(1, 0);
  // The shortest tree through n random points of a square is about 0.8 √n sides long.
  expect(tree.multiSink).toBeGreaterThan(0.5 * Math.sqrt(30));
  expect(tree.multiSink).toBeLessThan(2.5 * Math.sqrt(30));
});

it('comes to an end on a star, on loose cells and on nothing', () => {
  const star = range(5000).map((leaf) => [0, leaf + 1]);
  expect(linksAmong(5001, star).plain).toBeGreaterThan(0);
  expect(linksAmong(500, [[0, 1]]).plain).toBeLessThan(0.1);
  expect(linksAmong(1, [])).toEqual({ plain: 0, multiSink: 0 });
});

it('takes a full adder for one cell, with a net at each of its pins', () => {
  const network = new Network();
  const inputs = range(3).map(() => network.source());
  const { sum, carry } = network.add(inputs[0], inputs[1], inputs[2]);
  const ports = [
    { name: 'a', direction: 'in' as const, bits: inputs },
    { name: 'y', direction: 'out' as const, bits: [sum, carry] },
  ];
  const circuit = { network, ports, flops: [], multicycle: new Map() };
  const { pinCells, ends } = netsOf(circuit, gateGraphOf(circuit));
  const cellsByNet = Array.from(ends, (end, net) => new Set(pinCells.slice(ends[net - 1] ?? 0, end)).size);
  expect(cellsByNet.filter((cells) => cells > 0)).toEqual([2, 2, 2, 1, 1]);
  expect(new Set(pinCells).size).toBe(4);
});
