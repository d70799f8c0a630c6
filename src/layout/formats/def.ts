/** DEF 5.8, with one statement to a line where it is short and one piece of wiring to a line where it is not. */
import type { Netlist } from '../../gates/netlist.ts';
import { groupBy } from '../../support/collections.ts';
import { invariant } from '../../support/diagnostic.ts';
import type { Point, Rect } from '../../support/geometry.ts';
import { narrowerSide, shifted } from '../../support/rectangles.ts';
import type { Lef, Macro } from '../../technology/lef/lef.ts';
import { rowSite } from '../../technology/lef/rules.ts';
import { macroOf, named } from '../geometry.ts';
import type { Component, Layout, PlacedVia, Shape, Supply, TrackRun, Wiring } from '../layout.ts';

const LINE_WIDTH = 116;
/** Words that readers take as keywords where a net's name belongs, and where a component's does. */
const NET_KEYWORD = /^(mustjoin|nondefaultrule)$/i;
const COMPONENT_KEYWORD = /^(pin|mustjoin|nondefaultrule)$/i;

export function writeDef(layout: Layout, netlist: Netlist, lef: Lef): string {
  const site = rowSite(lef);
  invariant(site, 'the LEF has no site for rows');
  const components = [
    ...layout.cells.map((cell) => component(cell, '')),
    ...layout.fillers.map((filler) => component(filler, ' + SOURCE DIST')),
  ];
  const names = netNames(netlist);
  const pins = [
    ...layout.pins.map(({ net, direction, shape }) =>
      pin(names[net], `DIRECTION ${direction === 'in' ? 'INPUT' : 'OUTPUT'} + USE SIGNAL`, shape),
    ),
    ...layout.supplies.map(({ name, use, pin: shape }) =>
      pin(name, `SPECIAL + DIRECTION INOUT + USE ${use.toUpperCase()}`, shape),
    ),
  ];
  const macros = [...new Set([...layout.cells, ...layout.fillers].map(({ cell }) => macroOf(lef, cell)))];
  const specialNets = layout.supplies.map((supply) => specialNet(supply, macros, lef));
  return [
    'VERSION 5.8 ;',
    'DIVIDERCHAR "/" ;',
    'BUSBITCHARS "[]" ;',
    `DESIGN ${escaped(layout.name)} ;`,
    `UNITS DISTANCE MICRONS ${lef.dbuPerUm} ;`,
    `DIEAREA ${corners(layout.die)} ;`,
    '',
    ...layout.rows.map(
      ({ origin, orientation, sites }, index) =>
        `ROW row${index} ${site.name} ${origin.x} ${origin.y} ${orientation} DO ${sites} BY 1 STEP ${site.width} 0 ;`,
    ),
    ...layout.tracks.map(tracks),
    ...section('COMPONENTS', components),
    ...section('PINS', pins),
    ...section('SPECIALNETS', specialNets),
    ...section('NETS', nets(layout, netlist, names, lef)),
    '',
    'END DESIGN',
    '',
  ].join('\n');
}

function section(name: string, entries: readonly string[]): string[] {
  return ['', `${name} ${entries.length} ;`, ...entries.map((entry) => `- ${entry} ;`), `END ${name}`];
}

/** Brackets stay bare only in the name of a port's bit, where they do mean a bit of a bus. */
function netNames({ nets, ports }: Netlist): string[] {
  const names = nets.map(({ name }) => escaped(name).replace(NET_KEYWORD, '\\$&'));
  for (const net of ports.flatMap((port) => (port.range ? port.nets : []))) {
    names[net] = names[net].replace(/\\\[(-?\d+)\\\]$/, '[$1]');
  }
  return names;
}

function componentName(name: string): string {
  return escaped(name).replace(COMPONENT_KEYWORD, '\\$&');
}

function escaped(name: string): string {
  return name.replace(/[[\]/\\#*;"%]|^[-+()]$/g, '\\$&');
}

function point({ x, y }: Point): string {
  return `( ${x} ${y} )`;
}

function corners({ x1, y1, x2, y2 }: Rect): string {
  return `( ${x1} ${y1} ) ( ${x2} ${y2} )`;
}

function tracks({ layer, axis, start, count, step }: TrackRun): string {
  return `TRACKS ${axis.toUpperCase()} ${start} DO ${count} STEP ${step} LAYER ${layer} ;`;
}

function component({ name, cell, at, orientation }: Component, source: string): string {
  return `${componentName(name)} ${cell}${source} + PLACED ${point(at)} ${orientation}`;
}

/** Placed by its lower left corner, which is on the manufacturing grid where its centre may not be. */
function pin(name: string, kind: string, { layer, rect }: Shape): string {
  const shape = corners(shifted(rect, { x: -rect.x1, y: -rect.y1 }));
  const head = wrapped([name, `+ NET ${name}`, `+ ${kind}`]);
  return `${head}\n  + LAYER ${layer} ${shape} + PLACED ( ${rect.x1} ${rect.y1} ) N`;
}

/**
 * The net takes every cell pin of its use, those of the wells too. Rails and straps are paths, which all readers know,
 * unless their centre line falls between database units.
 */
function specialNet({ name, use, shapes, vias }: Supply, macros: readonly Macro[], lef: Lef): string {
  const cellPins = macros.flatMap(({ pins }) => [...pins.values()].filter((pin) => pin.use === use));
  const terminals = [`( PIN ${name} )`, ...new Set(cellPins.map((pin) => `( * ${pin.name} )`))];
  const isPath = ({ rect }: Shape): boolean => narrowerSide(rect) % 2 === 0;
  const paths = [...shapes.filter(isPath).map(stripe), ...vias.map((via) => viaPath(via, lef, ' 0'))];
  const rects = shapes
    .filter((shape) => !isPath(shape))
    .map(({ layer, rect }) => `\n  + RECT ${layer} ${corners(rect)}`);
  return `${wrapped([name, ...terminals])} + USE ${use.toUpperCase()}${routed(paths)}${rects.join('')}`;
}

/** A rectangle as a path along its length. Special wiring stops at its end points. */
function stripe({ layer, rect: { x1, y1, x2, y2 } }: Shape): string {
  return x2 - x1 >= y2 - y1
    ? `${layer} ${y2 - y1} ( ${x1} ${(y1 + y2) / 2} ) ( ${x2} * )`
    : `${layer} ${x2 - x1} ( ${(x1 + x2) / 2} ${y1} ) ( * ${y2} )`;
}

function viaPath({ via, at }: PlacedVia, lef: Lef, width = ''): string {
  return `${named(lef.vias, via).below.layer}${width} ${point(at)} ${via}`;
}

function routed(paths: readonly string[]): string {
  return paths.length > 0 ? `\n  + ROUTED ${paths.join('\n    NEW ')}` : '';
}

/** A tied net is part of its supply: under a name of its own, other tools would take it for a short. */
function nets(layout: Layout, netlist: Netlist, names: readonly string[], lef: Lef): string[] {
  const terminals = netlist.nets.map((): string[] => []);
  for (const { net } of layout.pins) terminals[net].push(`( PIN ${names[net]} )`);
  for (const { name, pins } of netlist.instances) {
    const instance = componentName(name);
    for (const pin in pins) terminals[pins[pin]].push(`( ${instance} ${pin} )`);
  }
  const statement = (name: string, members: readonly number[], use: string): string => {
    const wiring = members.flatMap((net) => paths(layout.routes[net], lef));
    return `${wrapped([name, ...members.flatMap((net) => terminals[net])])}${use}${routed(wiring)}`;
  };
  const byTie = groupBy(netlist.nets.keys(), (net) => netlist.nets[net].tied);
  return [
    ...(byTie.get(undefined) ?? []).map((net) => statement(names[net], [net], '')),
    ...layout.supplies.flatMap(({ name, use }) => {
      const tied = byTie.get(use === 'power' ? 1 : 0);
      return tied ? [statement(name, tied, ` + USE ${use.toUpperCase()}`)] : [];
    }),
  ];
}

/** Magic reads no more than 2,048 characters of a line, which two names can pass. */
function wrapped(phrases: readonly string[]): string {
  let text = phrases[0];
  for (let i = 1, column = text.length; i < phrases.length; i++) {
    const fits = column + phrases[i].length < LINE_WIDTH;
    text += `${fits ? ' ' : '\n  '}${phrases[i]}`;
    column = (fits ? column : 1) + 1 + phrases[i].length;
  }
  return text;
}

function paths({ wires, vias, patches }: Wiring, lef: Lef): string[] {
  const lines: string[] = [];
  for (let i = 0; i < wires.length; i++) {
    const { layer, from, to } = wires[i];
    lines.push(`${layer} ${point(from)} ${from.y === to.y ? `( ${to.x} * )` : `( * ${to.y} )`}`);
  }
  for (let i = 0; i < vias.length; i++) lines.push(viaPath(vias[i], lef));
  for (let i = 0; i < patches.length; i++) {
    const { x1, y1, x2, y2 } = patches[i].rect;
    lines.push(`${patches[i].layer} ( ${x1} ${y1} ) RECT ( 0 0 ${x2 - x1} ${y2 - y1} )`);
  }
  return lines;
}
