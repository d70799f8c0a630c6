import { expect, it } from 'vitest';
import type { Layout, Wiring } from '../../../src/layout/layout.ts';
import { extractParasitics } from '../../../src/layout/parasitics/extract.ts';
import { sumBy } from '../../../src/support/collections.ts';
import { libraryNamed } from '../../libraries.ts';
import { designOf } from '../../timing/designs.ts';

const library = libraryNamed('generic');
const { netlist } = designOf('module m (input a); INV_X1 near (.A(a)), far (.A(a)); endmodule', library);

/** A trunk of metal 3 from the port, with a via stack part of the way along and another after a stub of metal 2. */
const wiring: Wiring = {
  wires: [
    { layer: 'metal3', from: { x: 0, y: 9000 }, to: { x: 300_800, y: 9000 } },
    { layer: 'metal2', from: { x: 300_800, y: 9000 }, to: { x: 300_800, y: 12_000 } },
  ],
  vias: [
    { via: 'VIA23', at: { x: 60_800, y: 9000 } },
    { via: 'VIA12', at: { x: 60_800, y: 9000 } },
    { via: 'VIA23', at: { x: 300_800, y: 9000 } },
    { via: 'VIA12', at: { x: 300_800, y: 12_000 } },
  ],
  patches: [],
};

const layout: Layout = {
  name: 'm',
  die: { x1: 0, y1: 0, x2: 400_000, y2: 20_000 },
  rows: [],
  tracks: [],
  cells: [
    { name: 'near', cell: 'INV_X1', at: { x: 60_000, y: 0 }, orientation: 'N' },
    { name: 'far', cell: 'INV_X1', at: { x: 298_400, y: 0 }, orientation: 'FN' },
  ],
  fillers: [],
  pins: [{ net: 0, direction: 'in', shape: { layer: 'metal3', rect: { x1: 0, y1: 8700, x2: 600, y2: 9300 } } }],
  routes: [wiring],
  supplies: [],
};

it("adds up the LEF's figures along the way to each pin", () => {
  const [{ nodes }] = extractParasitics(layout, netlist, library);
  const ohmTo = (node: number): number => (node === 0 ? 0 : nodes[node].ohm + ohmTo(nodes[node].parent));
  const [near, far] = [0, 1].map((instance) =>
    nodes.findIndex(({ terminal }) => typeof terminal === 'object' && terminal.instance === instance),
  );
  expect(ohmTo(near)).toBeCloseTo((60.8 / 0.6) * 0.08 + 2 * 2, 1);
  expect(ohmTo(far)).toBeCloseTo((303.8 / 0.6) * 0.08 + 2 * 2, 1);
  expect(sumBy(nodes, (node) => node.pf)).toBeCloseTo(
    300.8 * (0.6 * 10e-6 + 2 * 30e-6) + 3 * (0.6 * 15e-6 + 2 * 35e-6),
    9,
  );
});

it('does not pass over a pin that no wire reaches', () => {
  const open = { ...layout, routes: [{ ...wiring, vias: wiring.vias.slice(1) }] };
  expect(() => extractParasitics(open, netlist, library)).toThrow('do not reach all its pins');
});
