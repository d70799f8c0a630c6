import type { Netlist } from '../../gates/netlist.ts';
import { maxOf, range } from '../../support/collections.ts';
import { invariant } from '../../support/diagnostic.ts';
import { Random } from '../../support/random.ts';
import type { Lef, Site } from '../../technology/lef/lef.ts';
import { anneal } from './anneal/anneal.ts';
import { buildCircuit, type Circuit, type Floor, type Graph, graphOf, type Seating, totalOf } from './circuit.ts';
import { feedthroughSites } from './feedthroughs.ts';
import { placeGlobally } from './global/global.ts';
import { dealToRows, legalize } from './legalize/legalize.ts';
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
  /** Where cells would best be, by instance name. Only those of new cells count. */
  readonly wishes?: ReadonlyMap<string, Wish>;
}

const DEFAULT_UTILIZATION = 0.9;
/** What feedthroughs usually make of the rows' length. The rows are counted before that is known. */
const FEEDTHROUGH_STRETCH = 1.1;

/** A longer anneal can afford to start hotter. */
const COOLING = {
  low: { sweeps: 24, acceptance: 0.02 },
  normal: { sweeps: 60, acceptance: 0.06 },
  high: { sweeps: 2000, acceptance: 0.25 },
};
/** A design with fewer cells gets more sweeps, which take no time that anyone would notice. */
const FEW_CELLS = 700;
/**
 * The clusters are unfolded several times: as often as that takes next to nothing of the whole time, and most often
 * where one direction is dearer, since much then depends on which way the design comes to lie.
 */
const MOST_STARTS = 6;
const CELLS_PER_START = 1500;
const TOUCHING_UP = { sweeps: 36, acceptance: 0.02 };

/**
 * Places a netlist's cells in rows so that its weighted wires are short: an analytic placement of the whole, made legal
 * and then annealed. The time is near linear in the cells, and the result depends only on the arguments.
 */
export function place(netlist: Netlist, technology: Technology, options: PlaceOptions = {}): Placement {
  const site = siteFor(technology, options);
  const circuit = buildCircuit(netlist, technology.lef, site, options);
  const floor = planFloor(circuit.graph, site, options);
  const random = new Random(options.seed ?? 1);
  const { centres, padding } = placeGlobally(circuit, floor, startsFor(circuit.graph, options), random);
  const { graph } = circuit;
  const crossed = withFeedthroughs(circuit, netlist, dealToRows(graph.width, floor, centres), floor.rows, options);
  const padded = crossed ?? withPadding(circuit, padding);
  const { width } = padded.graph;
  const stretch = crossed && graph.cells > 0 ? totalOf(width) / totalOf(graph.width) : 1;
  const longer = { ...floor, sites: Math.ceil(stretch * floor.sites) };
  const legal = legalize(
    width,
    longer,
    dealToRows(width, floor, centres),
    centres.x.map((x) => stretch * x),
  );
  const start = { floor: legal.floor, row: legal.row, site: legal.site, mirrored: new Uint8Array(graph.cells) };
  const { sweeps, acceptance } = COOLING[options.effort ?? 'normal'];
  const cooling = {
    cells: width.map((_, cell) => cell),
    sweeps: sweeps * Math.max(1, Math.sqrt(FEW_CELLS / Math.max(1, graph.cells))),
    acceptance,
  };
  const seating = anneal(padded, start, cooling, random);
  seating.site.forEach((left, cell) => (seating.site[cell] = left + ((width[cell] - graph.width[cell]) >> 1)));
  return placementOf(circuit, seating);
}

/** Spelt out, since a spread would give the annealer's inner loops a second shape of object. */
function withPadding({ graph, mirrorable, pinDx, pinDy, spread, tracks }: Circuit, padding: Int32Array): Circuit {
  const width = graph.width.map((sites, cell) => sites + padding[cell]);
  const padded = graphOf(width, graph.netStart, graph.pinCell, graph.weightX, graph.weightY, graph.ports);
  return { graph: padded, mirrorable, pinDx, pinDy, spread, tracks };
}

/** None unless the wires will run in channels. */
function withFeedthroughs(
  circuit: Circuit,
  { instances }: Netlist,
  rowOf: Int32Array,
  rows: number,
  { freeColumnsOf }: PlaceOptions,
): Circuit | undefined {
  if (!freeColumnsOf) return undefined;
  const freeColumns = instances.map(({ cell }) => freeColumnsOf(cell));
  return withPadding(circuit, feedthroughSites(circuit.graph, freeColumns, rowOf, rows));
}

/**
 * Places a changed netlist much as the earlier one was, in as many rows. Only the cells that changed or were pushed
 * aside are refined. The rows get the length that the utilisation calls for.
 */
export function placeAgain(
  netlist: Netlist,
  technology: Technology,
  earlier: Placed,
  options: Revision = {},
): Placement {
  const site = siteFor(technology, options);
  const circuit = buildCircuit(netlist, technology.lef, site, options);
  const rows = earlier.placement.rows.length;
  const earlierSites = earlier.placement.rowWidthDbu / site.width;
  const draft = draftFrom(earlier, netlist, circuit, { rows, siteDbu: site.width }, options.wishes);
  const padded = withFeedthroughs(circuit, netlist, draft.row, rows, options) ?? circuit;
  const { width } = padded.graph;
  const sites = maxOf(width, (own) => own, Math.max(1, Math.ceil(sitesNeeded(padded.graph, options) / rows)));
  const floor = { rows, sites, siteDbu: site.width, rowPitchDbu: rowPitchOf(site, options) };
  const centres = draft.centreDbu.map((x) => (x * sites) / earlierSites);
  const legal = legalize(width, floor, draft.row, centres);
  const isPushed = (cell: number): boolean =>
    legal.row[cell] !== draft.row[cell] ||
    Math.abs(legal.site[cell] + width[cell] / 2 - centres[cell] / site.width) > 1;
  const cells = Int32Array.from(range(circuit.graph.cells).filter((cell) => draft.unsettled[cell] || isPushed(cell)));
  const start = { floor: legal.floor, row: legal.row, site: legal.site, mirrored: draft.mirrored };
  const cooling = { cells, held: draft.wished, ...TOUCHING_UP };
  return placementOf(circuit, anneal(padded, start, cooling, new Random(options.seed ?? 1)));
}

function startsFor({ cells }: Graph, { effort, verticalWeight = 1 }: PlaceOptions): number {
  if (effort === 'low') return 1;
  if (effort === 'high' || verticalWeight !== 1) return MOST_STARTS;
  return Math.min(MOST_STARTS, 1 + Math.floor(cells / CELLS_PER_START));
}

function siteFor({ site }: Technology, { siteDbu = site.width }: PlaceOptions): Site {
  return { ...site, width: siteDbu };
}

function rowPitchOf(site: Site, options: PlaceOptions): number {
  return Math.round(options.rowPitchDbu ?? site.height);
}

function sitesNeeded({ width }: Graph, { utilization = DEFAULT_UTILIZATION }: PlaceOptions): number {
  invariant(utilization > 0 && utilization <= 1, 'the utilisation is out of range');
  return totalOf(width) / utilization;
}

function planFloor(graph: Graph, site: Site, options: PlaceOptions): Floor {
  const { aspect = 1 } = options;
  invariant(aspect > 0, 'the aspect is out of range');
  const rowPitchDbu = rowPitchOf(site, options);
  const needed = sitesNeeded(graph, options);
  const widest = maxOf(graph.width, (sites) => sites, 1);
  const stretch = options.freeColumnsOf ? FEEDTHROUGH_STRETCH : 1;
  const wanted = Math.round(Math.sqrt((stretch * needed * site.width * aspect) / rowPitchDbu));
  const rows = Math.max(1, Math.min(wanted, Math.floor(needed / widest)));
  return { rows, sites: Math.max(widest, Math.ceil(needed / rows)), siteDbu: site.width, rowPitchDbu };
}

function placementOf(circuit: Circuit, seating: Seating): Placement {
  const { floor, row, site, mirrored } = seating;
  const rows = range(floor.rows).map((): PlacedCell[] => []);
  for (const instance of range(circuit.graph.cells).sort((a, b) => site[a] - site[b])) {
    rows[row[instance]].push({ instance, xDbu: site[instance] * floor.siteDbu, mirrored: mirrored[instance] === 1 });
  }
  return { rowWidthDbu: floor.sites * floor.siteDbu, rows, pins: choosePinSites(circuit, seating) };
}
