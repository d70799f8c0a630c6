import type { Netlist } from '../../gates/netlist.ts';
import { maxOf, range } from '../../support/collections.ts';
import { invariant } from '../../support/diagnostic.ts';
import { Random } from '../../support/random.ts';
import type { Lef, Site } from '../../technology/lef/lef.ts';
import { anneal } from './anneal.ts';
import { buildCircuit, type Circuit, type Floor, type Seating, totalOf } from './circuit.ts';
import { placeGlobally } from './global.ts';
import { dealToRows, legalize } from './legalize.ts';
import type { PlaceOptions } from './options.ts';
import { choosePinSites } from './pin-sites.ts';
import type { PlacedCell, Placement } from './placement.ts';
import { draftFrom, type Placed, type Wish } from './revise.ts';

/** What the placer needs of a cell library. */
export interface Technology {
  readonly lef: Lef;
  readonly site: Site;
}

export interface Revision extends PlaceOptions {
  /** Where new or changed cells would best be, by instance name. */
  readonly wishes?: ReadonlyMap<string, Wish>;
}

const DEFAULT_UTILIZATION = 0.9;

/** A longer anneal can afford to start hotter. */
const COOLING = {
  low: { sweeps: 48, acceptance: 0.04 },
  normal: { sweeps: 320, acceptance: 0.14 },
  high: { sweeps: 3000, acceptance: 0.25 },
};
/** Below this, twice the annealing takes no time that anyone would notice. */
const FEW_CELLS = 400;
const TOUCHING_UP = { sweeps: 60, acceptance: 0.02 };

/**
 * Places a netlist's cells in rows so that its weighted wires are short: an analytic placement of the whole, made legal
 * and then annealed. The time is near linear in the cells, and the result depends only on the arguments.
 */
export function place(netlist: Netlist, { lef, site }: Technology, options: PlaceOptions = {}): Placement {
  const circuit = buildCircuit(netlist, lef, site, options);
  const floor = planFloor(circuit, site, options);
  const random = new Random(options.seed ?? 1);
  const { centres, padding } = placeGlobally(circuit, floor, random);
  const padded = { ...circuit, width: circuit.width.map((sites, cell) => sites + padding[cell]) };
  const legal = legalize(padded.width, floor, dealToRows(padded, floor, centres), centres.x);
  const start = { ...legal, mirrored: new Uint8Array(circuit.cells) };
  const { sweeps, acceptance } = COOLING[options.effort ?? 'normal'];
  const cells = Int32Array.from(range(circuit.cells));
  const cooling = { cells, sweeps: circuit.cells < FEW_CELLS ? 2 * sweeps : sweeps, acceptance };
  const seating = anneal(padded, start, cooling, random);
  return placementOf(circuit, { ...seating, site: seating.site.map((left, cell) => left + (padding[cell] >> 1)) });
}

/**
 * Places a changed netlist much as the earlier one was, in as many rows. Only the cells that changed or were pushed
 * aside are refined. The rows grow longer if they must, or to keep a given utilisation.
 */
export function placeAgain(
  netlist: Netlist,
  { lef, site }: Technology,
  earlier: Placed,
  options: Revision = {},
): Placement {
  const circuit = buildCircuit(netlist, lef, site, options);
  const rows = earlier.placement.rows.length;
  const earlierSites = earlier.placement.rowWidthDbu / site.width;
  const sites = Math.max(earlierSites, Math.ceil(totalOf(circuit.width) / (options.utilization ?? 1) / rows));
  const floor = { rows, sites, siteDbu: site.width, rowPitchDbu: rowPitchOf(site, options) };
  const draft = draftFrom(earlier, netlist, circuit, floor, options.wishes);
  const centres = draft.centreDbu.map((x) => (x * sites) / earlierSites);
  const legal = legalize(circuit.width, floor, draft.row, centres);
  const isPushed = (cell: number): boolean =>
    legal.row[cell] !== draft.row[cell] ||
    Math.abs(legal.site[cell] + circuit.width[cell] / 2 - centres[cell] / site.width) > 1;
  const cells = Int32Array.from(range(circuit.cells).filter((cell) => draft.unsettled[cell] || isPushed(cell)));
  const start = { ...legal, mirrored: draft.mirrored };
  return placementOf(
    circuit,
    anneal(circuit, start, { cells, held: draft.wished, ...TOUCHING_UP }, new Random(options.seed ?? 1)),
  );
}

function rowPitchOf(site: Site, options: PlaceOptions): number {
  return Math.round(options.rowPitchDbu ?? site.height);
}

function planFloor({ width }: Circuit, site: Site, options: PlaceOptions): Floor {
  const { utilization = DEFAULT_UTILIZATION, aspect = 1 } = options;
  invariant(utilization > 0 && utilization <= 1 && aspect > 0, 'the utilisation or the aspect is out of range');
  const rowPitchDbu = rowPitchOf(site, options);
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
