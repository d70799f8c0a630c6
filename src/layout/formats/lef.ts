import type { Netlist } from '../../gates/netlist.ts';
import { groupBy, sumBy } from '../../support/collections.ts';
import type { Rect } from '../../support/geometry.ts';
import { areaOf, grown, shifted, uncovered } from '../../support/rectangles.ts';
import type { Lef, MacroPin, RoutingLayer } from '../../technology/lef/lef.ts';
import { macroOf, macroShapes, viasByKind, viaShapes, wiringShapes } from '../geometry.ts';
import type { Layout, Shape, Wiring } from '../layout.ts';

/**
 * The layout as a macro for the next level up. Every layer up to the highest that the block uses is obstructed, but for
 * a spacing around the pins. A supply's pin has its straps on that highest layer too.
 */
export function writeBlockLef(layout: Layout, netlist: Netlist, lef: Lef): string {
  const { name, die } = layout;
  const used = usedLayers(layout, lef);
  const pins = [...signalPins(layout, netlist, used, lef), ...supplyPins(layout, used)];
  const ports = pins.flatMap(({ shapes }) => shapes);
  const obstructions = used.flatMap(({ name: layer, spacing }) => {
    const windows = ports.filter((port) => port.layer === layer).map(({ rect }) => grown(rect, spacing));
    return uncovered(die, windows).map((rect) => ({ layer, rect }));
  });
  const um = (dbu: number): number => dbu / lef.dbuPerUm;
  return [
    'VERSION 5.8 ;',
    'BUSBITCHARS "[]" ;',
    'DIVIDERCHAR "/" ;',
    '',
    `MACRO ${name}`,
    '  CLASS BLOCK ;',
    `  FOREIGN ${name} ${um(die.x1)} ${um(die.y1)} ;`,
    '  ORIGIN 0 0 ;',
    `  SIZE ${um(die.x2 - die.x1)} BY ${um(die.y2 - die.y1)} ;`,
    '  SYMMETRY X Y ;',
    ...pins.flatMap((pin) => pinLines(pin, die, lef)),
    '  OBS',
    ...shapeLines(obstructions, '    ', die, lef),
    '  END',
    `END ${name}`,
    '',
    'END LIBRARY',
    '',
  ].join('\n');
}

interface BlockPin {
  readonly name: string;
  readonly statements: readonly string[];
  readonly shapes: readonly Shape[];
}

function signalPins({ pins, routes }: Layout, netlist: Netlist, used: readonly RoutingLayer[], lef: Lef): BlockPin[] {
  const cellPins = new Map(pins.map(({ net }): [number, MacroPin[]] => [net, []]));
  for (const { cell, pins: nets } of netlist.instances) {
    for (const pin in nets) cellPins.get(nets[pin])?.push(macroOf(lef, cell).pins.get(pin)!);
  }
  return pins.map(({ net, direction, shape }) => ({
    name: netlist.nets[net].name,
    statements: [
      `DIRECTION ${direction === 'in' ? 'INPUT' : 'OUTPUT'}`,
      'USE SIGNAL',
      ...antennaOf(cellPins.get(net)!, routes[net], used, lef),
    ],
    shapes: [shape],
  }));
}

function supplyPins({ supplies }: Layout, used: readonly RoutingLayer[]): BlockPin[] {
  return supplies.map(({ name, use, pin, shapes }) => ({
    name,
    statements: ['DIRECTION INOUT', `USE ${use.toUpperCase()}`],
    shapes: [...new Set([pin, ...shapes.filter(({ layer }) => layer === used.at(-1)?.name)])],
  }));
}

/** Each shape is a port of its own, since a power router feeds every port, but only one shape of each. */
function pinLines({ name, statements, shapes }: BlockPin, die: Rect, lef: Lef): string[] {
  return [
    `  PIN ${name}`,
    ...statements.map((statement) => `    ${statement} ;`),
    ...shapes.flatMap((shape) => ['    PORT', ...shapeLines([shape], '      ', die, lef), '    END']),
    `  END ${name}`,
  ];
}

function shapeLines(shapes: readonly Shape[], indent: string, die: Rect, { dbuPerUm }: Lef): string[] {
  return [...groupBy(shapes, (shape) => shape.layer)].flatMap(([layer, onLayer]) => [
    `${indent}LAYER ${layer} ;`,
    ...onLayer.map((shape) => {
      const { x1, y1, x2, y2 } = shifted(shape.rect, { x: -die.x1, y: -die.y1 });
      return `${indent}  RECT ${[x1, y1, x2, y2].map((dbu) => dbu / dbuPerUm).join(' ')} ;`;
    }),
  ]);
}

/** What a port adds to the antenna of the net outside. Overlaps count twice, which is on the safe side. */
function antennaOf(pins: readonly MacroPin[], wiring: Wiring, layers: readonly RoutingLayer[], lef: Lef): string[] {
  const figure = (keyword: string, um2: number, suffix = ''): string[] =>
    um2 > 0 ? [`ANTENNA${keyword} ${Number(um2.toPrecision(6))}${suffix}`] : [];
  const ruled = layers.filter(({ antenna }) => antenna.length > 0);
  const shapes = groupBy(ruled.length > 0 ? wiringShapes(wiring, lef) : [], (shape) => shape.layer);
  const metal = ruled.flatMap(({ name, thicknessUm = 0 }) => {
    const rects = shapes.get(name)?.map(({ rect }) => rect) ?? [];
    const perimeterUm = sumBy(rects, ({ x1, y1, x2, y2 }) => 2 * (x2 - x1 + y2 - y1)) / lef.dbuPerUm;
    return [
      ...figure('PARTIALMETALAREA', sumBy(rects, areaOf) / lef.dbuPerUm ** 2, ` LAYER ${name}`),
      ...figure('PARTIALMETALSIDEAREA', perimeterUm * thicknessUm, ` LAYER ${name}`),
    ];
  });
  const [gateUm2, diffusionUm2] = [sumBy(pins, (pin) => pin.gateAreaUm2), sumBy(pins, (pin) => pin.diffusionAreaUm2)];
  return [...metal, ...figure('DIFFAREA', diffusionUm2), ...figure('GATEAREA', gateUm2)];
}

/** The routing layers from the lowest to the highest that has any metal. */
function usedLayers(layout: Layout, lef: Lef): RoutingLayer[] {
  const { cells, pins, routes, supplies } = layout;
  const macros = [...new Set(cells.map(({ cell }) => macroOf(lef, cell)))];
  const onLayers = [
    ...pins.map(({ shape }) => shape),
    ...supplies.flatMap(({ shapes }) => shapes),
    ...[...viasByKind(layout)].flatMap(([via, [at]]) => viaShapes({ via, at }, lef)),
    ...macros.flatMap(macroShapes),
  ];
  const used = new Set(onLayers.map(({ layer }) => layer));
  for (const { wires } of routes) for (let i = 0; i < wires.length; i++) used.add(wires[i].layer);
  const highest = lef.routingLayers.findLastIndex(({ name }) => used.has(name));
  return lef.routingLayers.slice(0, 1 + Math.max(0, highest));
}
