import { expect, test } from 'vitest';
import { boxAround, buildCircuit, totalOf, type Centres, type Graph } from '../../../../src/layout/place/circuit.ts';
import { coarsen } from '../../../../src/layout/place/global/coarsen.ts';
import { range, sumBy } from '../../../../src/support/collections.ts';
import { Random } from '../../../../src/support/random.ts';
import { randomLogic, technology } from '../circuits.ts';

function lengthOf(graph: Graph, centres: Centres) {
  return sumBy(range(graph.nets), (net) => {
    const { x1, y1, x2, y2 } = boxAround(graph, net, centres);
    return graph.weightX[net] * Math.max(0, x2 - x1) + graph.weightY[net] * Math.max(0, y2 - y1);
  });
}

test('clusters have the width and the wire length of their cells, wherever they lie', () => {
  const random = new Random(1);
  const netlist = randomLogic(600, [2, 3, 7], random);
  const { graph } = buildCircuit(netlist, technology.lef, technology.site, { verticalWeight: 3 });
  const { graph: coarse, clusterOf } = coarsen(graph, random);
  expect(coarse.cells).toBeLessThan(graph.cells / 2);
  expect(totalOf(coarse.width)).toBe(totalOf(graph.width));
  expect(coarse.ports).toHaveLength(graph.ports.length);

  const [x, y] = [0, 0].map(() => Float64Array.from(range(coarse.cells), () => random.below(1000)));
  const ofCells = (positions: Float64Array) => Float64Array.from(clusterOf, (cluster) => positions[cluster]);
  expect(lengthOf(coarse, { x, y })).toBeCloseTo(lengthOf(graph, { x: ofCells(x), y: ofCells(y) }), 3);
});
