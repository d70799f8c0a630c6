/** A two-cell library and a clean layout in it, small enough to check by eye. One unit is a nanometre. */
import type { Netlist } from '../../src/gates/netlist.ts';
import type { Layout, Shape, Wire } from '../../src/layout/layout.ts';
import { readLef } from '../../src/technology/lef/read.ts';

const rails = (width: number) => `
  PIN gnd
    USE GROUND ;
    PORT LAYER m1 ; RECT 0 -0.3 ${width} 0.3 ; END
  END gnd
  PIN vdd
    USE POWER ;
    PORT LAYER m1 ; RECT 0 9.7 ${width} 10.3 ; END
  END vdd`;

export const toyLefText = `VERSION 5.8 ;
UNITS DATABASE MICRONS 1000 ; END UNITS
MANUFACTURINGGRID 0.01 ;
LAYER m1
  TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 1 ;
  WIDTH 0.4 ;
  SPACING 0.4 ;
END m1
LAYER v1
  TYPE CUT ;
  SPACING 0.4 ;
  ENCLOSURE 0.05 0.1 ;
END v1
LAYER m2
  TYPE ROUTING ; DIRECTION VERTICAL ; PITCH 1 ;
  WIDTH 0.4 ;
  SPACING 0.4 ;
  SPACING 0.8 RANGE 2 100 ;
  AREA 0.3 ;
  THICKNESS 0.5 ;
  ANTENNAAREARATIO 20 ;
END m2
VIA v12 DEFAULT
  LAYER m1 ; RECT -0.2 -0.2 0.2 0.2 ;
  LAYER v1 ; RECT -0.1 -0.1 0.1 0.1 ;
  LAYER m2 ; RECT -0.2 -0.2 0.2 0.2 ;
END v12
VIA tight
  LAYER m1 ; RECT -0.2 -0.1 0.2 0.1 ;
  LAYER v1 ; RECT -0.1 -0.1 0.1 0.1 ;
  LAYER m2 ; RECT -0.2 -0.2 0.2 0.2 ;
END tight
SITE core CLASS CORE ; SIZE 1 BY 10 ; END core
MACRO INV
  CLASS CORE ; SIZE 4 BY 10 ; SYMMETRY X Y ;
  PIN A
    DIRECTION INPUT ; ANTENNAGATEAREA 0.2 ;
    PORT LAYER m1 ; RECT 0.3 3 0.7 5 ; END
  END A
  PIN Y
    DIRECTION OUTPUT ; ANTENNADIFFAREA 1 ;
    PORT LAYER m1 ; RECT 3.3 3 3.7 7 ; END
  END Y${rails(4)}
  OBS LAYER m2 ; RECT 1.8 7 2.2 9 ; END
END INV
MACRO FILL
  CLASS CORE SPACER ; SIZE 1 BY 10 ; SYMMETRY X Y ;${rails(1)}
END FILL
END LIBRARY
`;

export const toyLef = readLef([{ name: 'toy.lef', text: toyLefText }]);

/** Two inverters in a chain, and a third with its input tied low. */
export const toyNetlist: Netlist = {
  name: 'chain',
  ports: [
    { name: 'a', direction: 'in', nets: [0], range: { left: 0, right: 0 } },
    { name: 'y', direction: 'out', nets: [2] },
  ],
  nets: [{ name: 'a[0]' }, { name: 'middle' }, { name: 'y' }, { name: 'low', tied: 0 }],
  instances: [
    { name: 'first', cell: 'INV', pins: { A: 0, Y: 1 }, module: 'front' },
    { name: 'second', cell: 'INV', pins: { A: 1, Y: 2 }, module: 'back' },
    { name: 'spare', cell: 'INV', pins: { A: 3 }, module: 'back' },
  ],
};

export const toyVerilog = `module chain(a, y);
  input [0:0] a;
  output y;
  wire middle;
  INV first(.A(a[0]), .Y(middle));
  INV second(.A(middle), .Y(y));
  INV spare(.A(1'b0));
endmodule
`;

export function shape(layer: string, x1: number, y1: number, x2: number, y2: number): Shape {
  return { layer, rect: { x1, y1, x2, y2 } };
}

export function wire(layer: string, x1: number, y1: number, x2: number, y2: number): Wire {
  return { layer, from: { x: x1, y: y1 }, to: { x: x2, y: y2 } };
}

export function via(x: number, y: number, name = 'v12') {
  return { via: name, at: { x, y } };
}

export const toyLayout: Layout = {
  name: 'chain',
  die: { x1: 0, y1: 0, x2: 30_000, y2: 22_000 },
  tracks: [{ layer: 'm2', axis: 'x', start: 500, count: 20, step: 1000 }],
  rows: [
    { origin: { x: 1000, y: 1000 }, sites: 13, orientation: 'N' },
    { origin: { x: 1000, y: 11_000 }, sites: 13, orientation: 'FS' },
  ],
  cells: [
    { name: 'first', cell: 'INV', at: { x: 1000, y: 1000 }, orientation: 'N' },
    { name: 'second', cell: 'INV', at: { x: 1000, y: 11_000 }, orientation: 'S' },
    { name: 'spare', cell: 'INV', at: { x: 7000, y: 1000 }, orientation: 'FN' },
  ],
  fillers: [{ name: 'fill', cell: 'FILL', at: { x: 5000, y: 11_000 }, orientation: 'FS' }],
  pins: [
    { net: 0, direction: 'in', shape: shape('m2', 1300, 0, 1700, 1000) },
    { net: 2, direction: 'out', shape: shape('m2', 1300, 21_000, 1700, 22_000) },
  ],
  routes: [
    { wires: [wire('m2', 1500, 500, 1500, 4500)], vias: [via(1500, 4500)], patches: [] },
    { wires: [wire('m2', 4500, 7500, 4500, 16_500)], vias: [via(4500, 7500), via(4500, 16_500)], patches: [] },
    { wires: [wire('m2', 1500, 17_500, 1500, 21_500)], vias: [via(1500, 17_500)], patches: [] },
    { wires: [wire('m1', 10_500, 1000, 10_500, 4500)], vias: [], patches: [shape('m1', 10_700, 2000, 10_900, 3000)] },
  ],
  supplies: [
    {
      name: 'vdd',
      use: 'power',
      shapes: [shape('m1', 0, 10_700, 14_000, 11_300)],
      vias: [],
      pin: shape('m1', 0, 10_700, 600, 11_300),
    },
    {
      name: 'gnd',
      use: 'ground',
      shapes: [
        shape('m1', 1000, 700, 14_000, 1300),
        shape('m1', 1000, 20_700, 14_000, 21_300),
        shape('m2', 13_000, 0, 14_000, 22_000),
      ],
      vias: [via(13_500, 1000), via(13_500, 21_000)],
      pin: shape('m2', 13_000, 0, 14_000, 1000),
    },
  ],
};
