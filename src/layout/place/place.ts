import type { Netlist } from '../../gates/netlist.ts';
import { maxOf, range } from '../../support/collections.ts';
import { invariant } from '../../support/diagnostic.ts';
import { Random } from '../../support/random.ts';
import type { Lef, Site } from '../../technology/lef/lef.ts';
import { anneal } from './anneal.ts';
import { buildCircuit, type Circuit, type Floor, type Seating, totalOf } from './circuit.ts';
import { placeGlobally } from './global.ts';
import { K } from './knobs.ts';
import { dealToRows, legalize } from './legalize.ts';
import type { PlaceOptions } from './options.ts';
import { choosePinSites } from './pin-sites.ts';
import type { PlacedCell, Placement } from './placement.ts';

/** What the placer needs of a cell library. */
export interface Technology {
  readonly lef: Lef;
  readonly site: Site;
}

const DEFAULT_UTILIZATION = 0.9;

export function place(netlist: Netlist, { lef, site }: Technology, options: PlaceOptions = {}): Placement {
  const circuit = buildCircuit(netlist, lef, site, options);
  const floor = planFloor(circuit, site, options);
  const random = new Random(options.seed ?? 1);
  const centres = placeGlobally(circuit, floor, random);
  const legal = legalize(circuit.width, floor, dealToRows(circuit, floor, centres), centres.x);
  return placementOf(
    circuit,
    anneal(circuit, { ...legal, mirrored: new Uint8Array(circuit.cells) }, random, K.moves, K.t0),
  );
}

export interface Revision extends PlaceOptions {
  /** Where new or changed cells would best be, by instance name. `xDbu` is the cell's left edge. */
  readonly wishes?: ReadonlyMap<string, { readonly xDbu: number; readonly row: number }>;
}

export function placeAgain(
  netlist: Netlist,
  technology: Technology,
  earlier: { readonly netlist: Netlist; readonly placement: Placement },
  options: Revision = {},
): Placement {
  void earlier;
  return place(netlist, technology, options);
}

function planFloor({ width }: Circuit, site: Site, options: PlaceOptions): Floor {
  const { utilization = DEFAULT_UTILIZATION, aspect = 1 } = options;
  invariant(utilization > 0 && utilization <= 1 && aspect > 0, 'the utilisation or the aspect is out of range');
  const rowPitchDbu = Math.round(options.rowPitchDbu ?? site.height);
  const needed = totalOf(width) / utilization;
  const widest = maxOf(width, (sites) => sites, 1);
  const wanted = Math.round(Math.sqrt((needed * site.width * aspect) / rowPitchDbu));
  const rows = Math.max(1, Math.min(wanted, Math.floor(needed / widest)));
  return { rows, sites: Math.max(widest, Math.ceil(needed / rows)), siteDbu: site.width, rowPitchDbu };
}

function placementOf(circuit: Circuit, seating: Seating): Placement {
  const { floor, row, site, mirrored } = seating;
  const rows = range(floor.rows).map((): PlacedCell[] => []);
  for (const instance of range(circuit.cells).sort((a, b) => site[a] - site[b])) {
    rows[row[instance]].push({ instance, xDbu: site[instance] * floor.siteDbu, mirrored: mirrored[instance] === 1 });
  }
  return { rowWidthDbu: floor.sites * floor.siteDbu, rows, pins: choosePinSites(circuit, seating) };
}
