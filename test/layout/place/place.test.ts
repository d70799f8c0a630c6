import { describe, expect, test } from 'vitest';
import type { Netlist } from '../../../src/gates/netlist.ts';
import { place, placeAgain } from '../../../src/layout/place/place.ts';
import type { PlacedCell, Placement } from '../../../src/layout/place/placement.ts';
import { range, sumBy } from '../../../src/support/collections.ts';
import { Random } from '../../../src/support/random.ts';
import { mesh, netlistOf, randomLogic, technology } from './circuits.ts';
import { halfPerimeterUm, terminalsOf } from './measure.ts';

const WIDTHS = [2, 3, 3, 4, 4, 5, 7, 12, 15];
const logic = randomLogic(300, WIDTHS, new Random(1));

const widthOf = (netlist: Netlist, instance: number) =>
  technology.lef.macros.get(netlist.instances[instance].cell)!.width;
const lengthOf = (netlist: Netlist, placement: Placement) => halfPerimeterUm(netlist, placement, technology);

function fillOf(netlist: Netlist, { rows, rowWidthDbu }: Placement) {
  return sumBy(netlist.instances.keys(), (instance) => widthOf(netlist, instance)) / (rows.length * rowWidthDbu);
}

function expectLegal(netlist: Netlist, { rows, rowWidthDbu, pins }: Placement) {
  expect(rows.flatMap((row) => row.map(({ instance }) => instance)).sort((a, b) => a - b)).toEqual(
    range(netlist.instances.length),
  );
  const misplaced = rows.flatMap((row) =>
    row.filter(
      ({ instance, xDbu }, order) =>
        xDbu < 0 || xDbu % 1000 !== 0 || xDbu + widthOf(netlist, instance) > (row[order + 1]?.xDbu ?? rowWidthDbu),
    ),
  );
  expect(misplaced).toEqual([]);
  expect(pins.map(({ net }) => net)).toEqual(netlist.ports.flatMap((port) => port.nets));
  expect(pins.filter(({ position }) => !(position >= 0 && position <= 1))).toEqual([]);
}

function seatsOf({ rows }: Placement) {
  return new Map(rows.flatMap((cells, row) => cells.map((cell) => [cell.instance, { row, ...cell }])));
}

test('any size, fill, shape and mix of widths gives a legal placement', () => {
  const random = new Random(2);
  for (const count of [0, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144]) {
    for (const widths of [WIDTHS, [4], [2, 15], [6, 10]]) {
      const netlist = randomLogic(count, widths, random);
      const options = { utilization: random.pick([0.3, 0.9, 1, 1]), aspect: random.pick([0.01, 0.5, 1, 100]) };
      expectLegal(netlist, place(netlist, technology, { ...options, effort: 'low' }));
    }
  }
});

test('rows can be filled to the last few sites', () => {
  const placement = place(logic, technology, { utilization: 1 });
  expectLegal(logic, placement);
  expect(fillOf(logic, placement)).toBeGreaterThan(0.99);
  expect(placement.rows.flat().some(({ mirrored }) => mirrored)).toBe(false);
});

test('the utilisation and the aspect are kept', () => {
  const placement = place(logic, technology, { utilization: 0.7, aspect: 2, rowPitchDbu: 15_000, effort: 'low' });
  expect(fillOf(logic, placement)).toBeCloseTo(0.7, 1);
  expect((placement.rows.length * 15_000) / placement.rowWidthDbu).toBeCloseTo(2, 0);
});

test('the seed alone decides the result', () => {
  const [first, again, other] = [1, 1, 2].map((seed) => place(logic, technology, { seed, effort: 'low' }));
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test('a mesh is laid out exactly, whatever the seed', () => {
  const netlist = mesh(20);
  const lengths = [1, 2, 3].map((seed) => lengthOf(netlist, place(netlist, technology, { utilization: 1, seed })));
  expect(lengths.map((length) => length / (2 * 20 * 19 * 10))).toEqual([1, 1, 1]);
});

test('cells are mirrored to bring their pins together', () => {
  const netlist = netlistOf(
    [0, 1].map(() => ({ cell: 'INV', pins: { A: 0 } })),
    1,
  );
  expect(lengthOf(netlist, place(netlist, technology, { utilization: 1, aspect: 0.1 }))).toBe(1);
});

describe('weights', () => {
  const spans = (placement: Placement, axis: 'x' | 'y', nets = range(300)) => {
    const terminals = terminalsOf(logic, placement, technology).map((points) => points.map((point) => point[axis]));
    return sumBy(nets, (net) => Math.max(...terminals[net]) - Math.min(...terminals[net]));
  };
  const plain = place(logic, technology);

  test('shorten the nets that they favour', () => {
    const critical = range(20).map((index) => 15 * index);
    const weighted = place(logic, technology, {
      netWeights: logic.nets.map((_, net) => (critical.includes(net) ? 6 : 1)),
    });
    const length = (placement: Placement) => spans(placement, 'x', critical) + spans(placement, 'y', critical);
    expect(length(weighted)).toBeLessThan(0.7 * length(plain));
  });

  test('trade vertical wire for horizontal', () => {
    expect(spans(place(logic, technology, { verticalWeight: 4 }), 'y')).toBeLessThan(0.75 * spans(plain, 'y'));
  });
});

test('fixed ports stay where they are put, and draw their cells', () => {
  const netlist = netlistOf(
    range(100).map((cell) => ({ cell: 'W10', pins: { A: cell, B: cell + 1 } })),
    101,
    [0, 100],
  );
  const pins = [{ net: 0, side: 'top', position: 0.95 } as const, { net: 100, side: 'left', position: 0.05 } as const];
  const placement = place(netlist, technology, { pins, utilization: 1 });
  expect(placement.pins).toEqual(pins);
  const seats = seatsOf(placement);
  expect(seats.get(0)!.row - seats.get(99)!.row).toBeGreaterThan(6);
  expect(seats.get(0)!.xDbu - seats.get(99)!.xDbu).toBeGreaterThan(60_000);
});

test('spare sites go to the cells under dense wires, if tracks are short', () => {
  // A chain, whose first 60 cells are also joined at random.
  const random = new Random(3);
  const tangle = (cell: number) => cell < 60 && { C: 301 + random.below(30), D: 331 + random.below(30) };
  const netlist = netlistOf(
    range(300).map((cell) => ({ cell: 'W4', pins: { A: cell, B: cell + 1, ...tangle(cell) } })),
    361,
  );
  const routingLayers = technology.lef.routingLayers.map((layer) => ({ ...layer, pitch: 2000 }));
  const fewTracks = { ...technology, lef: { ...technology.lef, routingLayers } };
  const roomInTangle = (layers: number) => {
    const { rows } = place(netlist, fewTracks, { utilization: 0.8, layers });
    const gapAfter = (row: readonly PlacedCell[], order: number) =>
      (row[order + 1]?.xDbu ?? row[order].xDbu + 4000) - row[order].xDbu - 4000;
    return sumBy(rows, (row) =>
      sumBy(row.keys(), (order) => (row[order].instance < 60 ? gapAfter(row, order) / 1000 : 0)),
    );
  };
  // Over the first metal alone there are no tracks to run short of.
  expect(roomInTangle(2)).toBeGreaterThan(2 * roomInTangle(1));
});

describe('placing again', () => {
  const earlier = { netlist: logic, placement: place(logic, technology) };
  const withBuffers = (count: number): Netlist => ({
    ...logic,
    instances: [
      ...logic.instances,
      ...range(count).map((index) => ({
        name: `new${index}`,
        cell: 'W3',
        pins: { A: 1 + ((37 * index) % 300) },
        module: 'top',
      })),
    ],
  });

  const inSameRows = (netlist: Netlist) => ({ utilization: fillOf(netlist, earlier.placement) + 1e-9 });

  test('changes nothing if the netlist has not changed', () => {
    expect(placeAgain(logic, technology, earlier)).toEqual(earlier.placement);
  });

  test('grants a wish, and leaves most cells alone', () => {
    const netlist = withBuffers(1);
    const placement = placeAgain(netlist, technology, earlier, {
      ...inSameRows(netlist),
      wishes: new Map([['new0', { row: 2, xDbu: 50_000 }]]),
    });
    expectLegal(netlist, placement);
    const [before, after] = [seatsOf(earlier.placement), seatsOf(placement)];
    expect(Math.abs(after.get(300)!.row - 2) * 10_000 + Math.abs(after.get(300)!.xDbu - 50_000)).toBeLessThan(20_000);
    expect(
      range(300).filter((cell) => JSON.stringify(before.get(cell)) === JSON.stringify(after.get(cell))).length,
    ).toBeGreaterThan(260);
  });

  test('shortens the rows to a given utilisation', () => {
    expect(fillOf(logic, earlier.placement)).toBeLessThan(0.91);
    const placement = placeAgain(logic, technology, earlier, { utilization: 0.98 });
    expectLegal(logic, placement);
    expect(fillOf(logic, placement)).toBeCloseTo(0.98, 1.5);
  });

  test('puts new cells among their neighbours, and widens the rows for many', () => {
    const [few, many] = [20, 200].map(withBuffers);
    const same = placeAgain(few, technology, earlier, inSameRows(few));
    const wider = placeAgain(many, technology, earlier, { utilization: 1 });
    expectLegal(few, same);
    expectLegal(many, wider);
    expect(same.rowWidthDbu).toBe(earlier.placement.rowWidthDbu);
    expect(lengthOf(few, same)).toBeLessThan(1.05 * lengthOf(logic, earlier.placement));
    expect(fillOf(many, wider)).toBeGreaterThan(0.99);
  });
});
