/**
 * A library that does everything the hard way: pins on a layer below the rails and off the tracks, metal across the
 * layer above them, minimum areas, tight antenna limits, and no fillers.
 */
import { readLef } from '../../../src/technology/lef/read.ts';

const metal = (name: string, direction: string, pitch: number) => `LAYER ${name} TYPE ROUTING ; DIRECTION ${direction} ;
  PITCH ${pitch} ; WIDTH 0.2 ; SPACING 0.2 ; ${name === 'local' ? '' : 'AREA 0.12 ;'} ANTENNAAREARATIO 60 ; ANTENNADIFFAREARATIO 90 ; END ${name}`;
const cut = (name: string) => `LAYER ${name} TYPE CUT ; SPACING 0.2 ; END ${name}`;
const square = (half: number) => `RECT ${-half} ${-half} ${half} ${half} ;`;
const via = (below: string, name: string, above: string) =>
  `VIA via_${name} DEFAULT LAYER ${below} ; ${square(0.14)} LAYER ${name} ; ${square(0.1)} LAYER ${above} ; ${square(0.14)} END via_${name}`;

const pin = (name: string, rect: string) => {
  const kind = name === 'Y' ? 'DIRECTION OUTPUT ; ANTENNADIFFAREA 0.5 ;' : 'DIRECTION INPUT ; ANTENNAGATEAREA 0.1 ;';
  return `PIN ${name} ${kind} PORT LAYER local ; RECT ${rect} ; END END ${name}`;
};
const rail = (name: string, use: string, width: number, y: number) =>
  `PIN ${name} DIRECTION INOUT ; USE ${use} ; PORT LAYER m1 ; RECT 0 ${y - 0.2} ${width} ${y + 0.2} ; END END ${name}`;
const macro = (name: string, width: number, ...parts: string[]) => `MACRO ${name} CLASS CORE ; SIZE ${width} BY 4 ;
  SYMMETRY X Y ; ${rail('VSS', 'GROUND', width, 0)} ${rail('VDD', 'POWER', width, 4)} ${parts.join('\n')} END ${name}`;

const text = [
  'UNITS DATABASE MICRONS 1000 ; END UNITS MANUFACTURINGGRID 0.005 ;',
  ...[metal('local', 'VERTICAL', 0.5), cut('c0'), metal('m1', 'HORIZONTAL', 0.5), cut('c1')],
  ...[metal('m2', 'VERTICAL', 0.5), cut('c2'), metal('m3', 'HORIZONTAL', 0.5), cut('c3'), metal('m4', 'VERTICAL', 1)],
  ...[via('local', 'c0', 'm1'), via('m1', 'c1', 'm2'), via('m2', 'c2', 'm3'), via('m3', 'c3', 'm4')],
  'SITE core CLASS CORE ; SIZE 0.5 BY 4 ; END core',
  macro('PLAIN', 2, pin('A', '0.1 1.1 0.6 1.9'), pin('Y', '1.4 0.6 1.9 3.4')),
  macro('OFF_TRACK', 3, pin('A', '0.36 1.86 0.64 2.14'), pin('B', '1.36 1.86 1.64 2.14'), pin('Y', '2.4 0.6 2.9 3.4')),
  macro(
    'BRIDGED',
    3,
    pin('A', '1.1 1.5 1.9 2.5'),
    pin('Y', '2.4 0.6 2.9 3.4'),
    'OBS LAYER m1 ; RECT 0.2 1.4 2 1.6 ; RECT 0.2 2.4 2 2.6 ; END',
  ),
  macro(
    'BURIED',
    3,
    pin('A', '1.1 1.8 1.5 2.2'),
    pin('Y', '2.4 0.6 2.9 3.4'),
    'OBS LAYER m1 ; RECT 0.2 0.8 2 3.2 ; END',
  ),
].join('\n');

export const awkwardLef = readLef([{ name: 'awkward.lef', text }]);

export function awkwardCells(...names: string[]) {
  return names.map((name) => awkwardLef.macros.get(name)!);
}
