import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { locateLibrary } from '../../../src/cli/libraries.ts';
import type { Netlist } from '../../../src/gates/netlist.ts';
import { writeNetlist } from '../../../src/gates/verilog/write.ts';
import { checkLayout } from '../../../src/layout/check/check.ts';
import { writeDef } from '../../../src/layout/formats/def.ts';
import type { Layout } from '../../../src/layout/layout.ts';
import { place } from '../../../src/layout/place/place.ts';
import { route, unreachableCells } from '../../../src/layout/route/route.ts';
import { placementFor } from '../../../src/layout/route/wishes.ts';
import { minBy, range, sumBy } from '../../../src/support/collections.ts';
import { Random } from '../../../src/support/random.ts';
import { centreOf } from '../../../src/support/rectangles.ts';
import type { Lef, Macro } from '../../../src/technology/lef/lef.ts';
import { hasTools, inScratchFolder, runTool } from '../../judges.ts';
import { hasLibrary, LIBRARY_NAMES, libraryNamed, libraryOptions } from '../../libraries.ts';
import { awkwardCells, awkwardLef } from './awkward-library.ts';
import { logicMacros, randomNetlist, snakePlacement, type NetlistShape } from './circuits.ts';

const MAGIC_LIBRARIES = ['osu035', 'osu018'];
const generic = libraryNamed('generic').lef;

/** Routes a random netlist, which must pass the checker. */
function routed(lef: Lef, macros: readonly Macro[], shape: NetlistShape, layers?: number, seed = 1) {
  const random = new Random(seed);
  const netlist = randomNetlist(macros, shape, random);
  const placement = snakePlacement(netlist, lef, random);
  const layout = route(netlist, { lef }, placement, { layers, effort: 'low' });
  expect(checkLayout(layout, netlist, lef)).toEqual([]);
  return { netlist, placement, layout };
}

function judged(layout: Layout, netlist: Netlist, library: string) {
  const tool = (name: string) => fileURLToPath(new URL(`../../tools/${name}`, import.meta.url));
  return inScratchFolder(async (folder) => {
    writeFileSync(join(folder, 'chip.def'), writeDef(layout, netlist, libraryNamed(library).lef));
    writeFileSync(join(folder, 'chip.v'), writeNetlist(netlist));
    const { lef } = locateLibrary(libraryOptions(library));
    const runs = [await runTool(tool('check-layout'), ['chip.def', 'chip.v', ...lef], folder)];
    if (MAGIC_LIBRARIES.includes(library)) runs.push(await runTool(tool('check-magic'), ['chip.def', library], folder));
    return runs.filter(({ code }) => code !== 0).map(({ stdout, stderr }) => stdout + stderr);
  });
}

/** The space between each row and the next. */
function gapsOf({ rows }: Layout, lef: Lef) {
  const { height } = logicMacros(lef)[0];
  return rows.slice(1).map(({ origin }, i) => origin.y - rows[i].origin.y - height);
}

function layersOf({ routes }: Layout) {
  return [...new Set(routes.flatMap(({ wires }) => wires.map(({ layer }) => layer)))].sort();
}

describe.each(LIBRARY_NAMES.filter(hasLibrary))('every cell of %s', (name) => {
  it.for([undefined, 2])('is routed cleanly on %s layers', async (layers) => {
    const { lef } = libraryNamed(name);
    // A pin with metal of its own on the second layer may be out of the reach of two.
    const isLow = ({ pins }: Macro) =>
      [...pins.values()].every(({ shapes }) => shapes.every(({ layer }) => layer !== lef.routingLayers[1].name));
    const macros = logicMacros(lef).filter((macro) => layers !== 2 || isLow(macro));
    const { layout, netlist } = routed(lef, macros, { cells: 2 * macros.length, locality: 12, tied: 0.04 }, layers);
    // The outside judges are slow, so on two layers they see only the libraries that Magic has rules for.
    const isJudged = layers === undefined || MAGIC_LIBRARIES.includes(name);
    if (isJudged && hasTools('klayout', 'yosys', 'magic')) expect(await judged(layout, netlist, name)).toEqual([]);
  });
});

describe('routing over the cells', () => {
  const gates = logicMacros(generic).filter(
    ({ pins, obstructions }) => pins.size === 5 && obstructions.every(({ layer }) => layer === 'metal1'),
  );

  it('leaves the rows abutting and the cells in place when the tracks suffice', () => {
    const { layout, placement } = routed(generic, gates, { cells: 150, locality: 6 });
    expect(Math.max(...gapsOf(layout, generic))).toBe(0);
    const shifts = placement.rows.flat().map(({ instance, xDbu }) => layout.cells[instance].at.x - xDbu);
    expect(new Set(shifts)).toEqual(new Set([layout.rows[0].origin.x]));
  });

  it('spreads the cells when the vertical ones do not, and stays over them', () => {
    const crowded = [minBy(logicMacros(generic), ({ width, pins }) => width / (pins.size - 2))!];
    const { layout, placement } = routed(generic, crowded, { cells: 150, locality: 150 }, 3);
    expect(layersOf(layout)).toContain('metal3');
    expect(layersOf(layout)).not.toContain('metal4');
    expect(layout.rows[0].sites * 1600).toBeGreaterThan(placement.rowWidthDbu);
  });

  it('opens channels only beside the rows that need them', () => {
    const [inverter] = logicMacros(generic).filter(({ pins }) => pins.size === 4);
    const [input, output] = ['input', 'output'].map(
      (way) => [...inverter.pins.values()].find((pin) => pin.direction === way)!.name,
    );
    const [perRow, rows] = [80, 12];
    // In the first row each cell of the left half drives one of the right half; in the others, its neighbour.
    const driver = (cell: number) =>
      cell < perRow ? (cell + perRow / 2) % perRow : cell % perRow === 0 ? cell : cell - 1;
    const cells = range(perRow * rows);
    const netlist: Netlist = {
      name: 'bus',
      ports: [],
      nets: cells.map((net) => ({ name: `n${net}` })),
      instances: cells.map((i) => ({
        name: `c${i}`,
        cell: inverter.name,
        pins: { [input]: driver(i), [output]: i },
        module: '',
      })),
    };
    const placed = (row: number) =>
      range(perRow).map((i) => ({ instance: row * perRow + i, xDbu: i * inverter.width, mirrored: false }));
    const placement = { rowWidthDbu: perRow * inverter.width, rows: range(rows).map(placed), pins: [] };
    const layout = route(netlist, { lef: generic }, placement);
    expect(checkLayout(layout, netlist, generic)).toEqual([]);
    const gaps = gapsOf(layout, generic);
    expect(sumBy(gaps.slice(0, 6), (gap) => gap)).toBeGreaterThan(0);
    expect(gaps.slice(-3)).toEqual([0, 0, 0]);
  });

  it('keeps side ports clear of the straps when the layer above the rails is horizontal', () => {
    // The least area makes a port's pin longer than a strap is wide, so that it could reach across one.
    const routingLayers = generic.routingLayers.map((layer, z) => ({
      ...layer,
      minArea: z === 1 ? 5000 * layer.width : layer.minArea,
      direction: layer.direction === 'vertical' ? ('horizontal' as const) : ('vertical' as const),
    }));
    const { layout } = routed({ ...generic, routingLayers }, gates, { cells: 30, locality: 6, ports: 12 });
    const atSides = layout.pins.filter(({ shape }) => shape.rect.x1 === 0 || shape.rect.x2 === layout.die.x2);
    expect(new Set(atSides.map(({ shape }) => shape.layer))).toEqual(new Set(['metal4']));
  });

  it('gives a supply another name than a net has', () => {
    const { netlist, placement } = routed(generic, gates, { cells: 10, locality: 6 });
    const nets = netlist.nets.with(0, { name: 'vdd' });
    const { supplies } = route({ ...netlist, nets }, { lef: generic }, placement);
    expect(supplies.map(({ name }) => name)).toEqual(['VDD_supply', 'VSS']);
  });

  it('keeps to the tracks that the DEF lists', () => {
    const { layout, netlist } = routed(generic, gates, { cells: 100, locality: 100 });
    const runs = [
      ...writeDef(layout, netlist, generic).matchAll(/^TRACKS Y (\d+) DO (\d+) STEP (\d+) LAYER metal3 ;$/gm),
    ];
    const tracks = runs.flatMap(([, start, count, step]) => range(+count).map((i) => +start + i * +step));
    const wires = layout.routes.flatMap((wiring) => wiring.wires).filter(({ layer }) => layer === 'metal3');
    expect(wires.length).toBeGreaterThan(100);
    expect(wires.filter(({ from }) => !tracks.includes(from.y))).toEqual([]);
    expect(Math.max(...tracks)).toBeLessThan(layout.die.y2);
  });

  it('is the same from run to run', () => {
    const run = () => routed(generic, gates, { cells: 60, locality: 30 }).layout;
    expect(run()).toEqual(run());
  });
});

describe('routing on two layers', () => {
  it('keeps to them, and opens a channel between all rows', () => {
    const { layout } = routed(generic, logicMacros(generic), { cells: 80, locality: 40 }, 2);
    expect(layersOf(layout)).toEqual(['metal1', 'metal2']);
    expect(Math.min(...gapsOf(layout, generic))).toBeGreaterThan(0);
  });

  it('is the least that will do', () => {
    expect(() => routed(generic, logicMacros(generic), { cells: 1, locality: 1 }, 1)).toThrow(/at least 2 layers/);
  });
});

describe.each([undefined, 2])('ports, on %s layers', (layers) => {
  it('lie near their places', () => {
    const { layout, placement } = routed(generic, logicMacros(generic), { cells: 120, locality: 8 }, layers);
    for (const { net, side, position } of placement.pins) {
      const { x, y } = centreOf(layout.pins.find((pin) => pin.net === net)!.shape.rect);
      const wanted = { left: [0, position], right: [1, position], bottom: [position, 0], top: [position, 1] }[side];
      expect(Math.hypot(x / layout.die.x2 - wanted[0], y / layout.die.y2 - wanted[1])).toBeLessThan(0.1);
    }
  });

  it.each([0, 1, 5])('all get a pin, even when there are far more than fit around %i cells', (cells) => {
    const { layout, netlist } = routed(
      generic,
      logicMacros(generic),
      { cells, locality: 100, ports: 100, tied: 0.1, tiedOutput: true },
      layers,
    );
    expect(layout.pins).toHaveLength(netlist.ports.length);
  });
});

describe('an awkward library', () => {
  const cells = awkwardCells('PLAIN', 'OFF_TRACK', 'BRIDGED');

  it.each([undefined, 3, 2])('is routed on %s layers, counted from the rails', (layers) => {
    const { layout } = routed(awkwardLef, cells, { cells: 45, locality: 5, ports: 1, tied: 0.05 }, layers);
    expect(layersOf(layout).filter((layer) => layer !== 'm4')).toEqual(
      layers === 2 ? ['m1', 'm2'] : ['m1', 'm2', 'm3'],
    );
  });

  it('gets jumpers where long wires would break its antenna rules', () => {
    const shape = { cells: 400, locality: 300 };
    routed(awkwardLef, awkwardCells('PLAIN'), shape);
    const lax = { ...awkwardLef, routingLayers: awkwardLef.routingLayers.map((layer) => ({ ...layer, antenna: [] })) };
    const { layout, netlist } = routed(lax, awkwardCells('PLAIN'), shape);
    expect(checkLayout(layout, netlist, awkwardLef).join()).toMatch(/antenna/);
  });

  it.each([undefined, 2])('is routed on %s layers even if its sites are far narrower than a track', (layers) => {
    const site = { ...awkwardLef.sites[0], width: 200 };
    const technology = { lef: { ...awkwardLef, sites: [site] }, site };
    const netlist = randomNetlist(awkwardCells('PLAIN'), { cells: 40, locality: 4, ports: 1 }, new Random(1));
    const placement = place(netlist, technology, placementFor(netlist, technology, { layers }));
    expect(checkLayout(route(netlist, technology, placement, { layers }), netlist, technology.lef)).toEqual([]);
  });

  it.each([undefined, 2])('has its unreachable cells found out on %s layers', (layers) => {
    expect(unreachableCells(awkwardLef, ['PLAIN', 'BURIED', 'OFF_TRACK'], { layers })).toEqual(['BURIED']);
  });

  it('is refused for a cell whose pin no wire can reach', () => {
    expect(() => routed(awkwardLef, awkwardCells('BURIED'), { cells: 2, locality: 1 })).toThrow(
      /cannot reach all the pins of cell BURIED/,
    );
  });
});
