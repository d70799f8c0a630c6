/**
 * Fits a channel into a given number of tracks by weighted min-conflicts search. Nets may overlap, at a price. Each
 * net in conflict takes its cheapest route among the others, and where conflicts last their price rises.
 *
 * A net's route is a trunk with doglegs anywhere. A pin that a cyclic constraint keeps from its trunk is *hooked*: it
 * is joined afterwards by a maze search, which may double back.
 */
import { range, sumBy } from '../../../support/collections.ts';
import type { Random } from '../../../support/random.ts';
import { EAST, Maze, NORTH, PAD, stretchPath, wholeMaze } from '../maze/maze.ts';
import { PROHIBITIVE, Search } from '../maze/search.ts';
import { netsOf, spanOf, type Channel, type ChannelNet, type ChannelPin, type ChannelRouting } from './channel.ts';
import { HORIZONTAL, TrunkFinder, VERTICAL } from './trunk.ts';
import { routingOf } from './wires.ts';

const TRACK_COST = 4;
const COLUMN_COST = 2;
const VIA_COST = 16;
/** Overlaps start out cheap: most of the steering is left to their history. */
const PRESSURE = 8;
const HISTORY_STEP = 4;
/** Every so many rounds, history fades to this share. */
const FADE_ROUNDS = 30;
const FADE = 0.9;
/** How often a net that only passes a conflict moves, which makes room, and how often one that is in it tries a hook. */
const STIR = 0.1;
const HOOKING = 0.1;
/** While a fit is polished, the most that an overlap costs a net that pushes others aside, and how many it may push. */
const PUSHING_PRESSURE = 12;
const MOST_PUSHED = 3;
/** Polishing stops early on a channel so large that a pass looks at more nodes than this. */
const POLISH_STEPS = 300_000;
/** A node of the maze search takes as long as this many of a trunk's. */
const MAZE_STEP_WEIGHT = 8;

interface Route {
  readonly paths: readonly (readonly number[])[];
  /** Each node once. */
  readonly nodes: readonly number[];
  readonly hooks: readonly ChannelPin[];
}

export class Fit {
  private readonly maze: Maze;
  private readonly search: Search;
  private readonly trunks: TrunkFinder;
  /** With their pins in the maze's columns. */
  private readonly nets: readonly ChannelNet[];
  private readonly routes: Route[];
  /** The maze's column of the channel's first one. */
  private readonly shift: number;

  /** Starts from where an attempt with fewer tracks, and the same spare columns at each end, was left. */
  constructor(
    private readonly channel: Channel,
    readonly tracks: number,
    spare: number,
    private readonly random: Random,
    earlier?: Fit,
  ) {
    // A net that leaves by an end runs into one more column there.
    this.shift = spare + Number(Boolean(channel.left?.length));
    const columns = this.shift + channel.top.length + spare + Number(Boolean(channel.right?.length));
    this.maze = channelMaze(columns, tracks, this.shift - spare, this.shift + channel.top.length + spare);
    this.search = new Search(this.maze, wholeMaze(this.maze), 1);
    this.search.pressure = PRESSURE;
    this.trunks = new TrunkFinder(this.maze, this.search);
    const shifted = (pin: ChannelPin): ChannelPin => ({ ...pin, x: pin.x + this.shift });
    this.nets = earlier?.nets ?? netsOf(channel).map((net) => ({ ...net, pins: net.pins.map(shifted) }));
    this.routes = this.nets.map((net, i) =>
      this.claim(earlier ? this.stretched(earlier, i) : this.cheapest(net, []), 1),
    );
  }

  /**
   * Searches until no nets overlap, or `patience` rounds bring no fewer overlaps, or the steps are spent. Returns the
   * fewest overlaps that it saw.
   */
  settle(patience: number, steps: number): number {
    const { claims, history } = this.search;
    let fewest = Infinity;
    for (let round = 1, deadline = patience; round <= deadline; round++) {
      const contested = new Set<number>();
      for (const { nodes } of this.routes) for (const node of nodes) if (claims[node] > 1) contested.add(node);
      if (contested.size < fewest) [fewest, deadline] = [contested.size, round + patience];
      if (fewest === 0 || this.steps > steps) break;
      for (const node of contested) history[node] += HISTORY_STEP;
      if (round % FADE_ROUNDS === 0) for (let node = 0; node < history.length; node++) history[node] *= FADE;
      for (const net of this.nets.keys()) {
        const conflicts = this.routes[net].nodes.filter((node) => claims[node] > 1);
        if (conflicts.length > 0 || (this.random.chance(STIR) && this.passes(net, contested)))
          this.improve(net, conflicts);
      }
    }
    return fewest;
  }

  /** Once settled. The detours and vias that only history called for are polished away first, in so many passes. */
  routing(passes: number): ChannelRouting {
    const { search } = this;
    search.history.fill(0);
    search.pressure = PROHIBITIVE;
    const budget = this.steps + POLISH_STEPS * passes;
    for (let pass = 0; pass < passes && this.steps < budget; pass++) {
      for (const net of this.nets.keys()) this.push(net);
      for (const net of this.nets.keys()) this.improve(net, []);
    }
    const paths = this.routes.map((route, i) => ({ net: this.nets[i].net, paths: route.paths }));
    return routingOf(this.channel, this.maze, this.shift, paths);
  }

  private get steps(): number {
    return this.trunks.steps + MAZE_STEP_WEIGHT * this.search.steps;
  }

  /** Whether a net comes within a column of one of these nodes. */
  private passes(net: number, nodes: ReadonlySet<number>): boolean {
    const [first, last] = spanOf(this.nets[net], 0, this.maze.width - 1);
    for (const node of nodes) if (this.maze.x(node) >= first - 1 && this.maze.x(node) <= last + 1) return true;
    return false;
  }

  /** Lets a net take a better route across a few others, if they can then step aside for less than it saves. */
  private push(index: number): void {
    const { search, routes } = this;
    const before = new Map([[index, this.claim(routes[index], -1)]]);
    search.pressure = 1 + this.random.below(PUSHING_PRESSURE);
    routes[index] = this.claim(this.cheapest(this.nets[index], routes[index].hooks), 1);
    search.pressure = PROHIBITIVE;
    const overlaps = (net: number): boolean => routes[net].nodes.some((node) => search.claims[node] > 1);
    const pushed = overlaps(index) ? range(routes.length).filter((net) => net !== index && overlaps(net)) : [];
    if (pushed.length <= MOST_PUSHED) {
      for (const net of pushed) before.set(net, this.claim(routes[net], -1));
      for (const net of pushed) routes[net] = this.claim(this.cheapest(this.nets[net], routes[net].hooks), 1);
    }
    const saving = sumBy(before, ([net, old]) => this.wireCostOf(old) - this.wireCostOf(routes[net]));
    if (saving >= 0 && ![...before.keys()].some(overlaps)) return;
    for (const [net, old] of before) {
      this.claim(routes[net], -1);
      routes[net] = this.claim(old, 1);
    }
  }

  /** A net's route in the earlier attempt, with the new tracks let in at mid height. */
  private stretched(earlier: Fit, net: number): Route {
    const line = this.maze.node(0, 1, 0);
    const seam = ((earlier.tracks >> 1) + 1) * line;
    const { paths, hooks } = earlier.routes[net];
    const moved = (node: number): number => (node < seam ? node : node + (this.tracks - earlier.tracks) * line);
    const stretched = paths.map((path) => stretchPath(path, line, moved));
    return routeOf(stretched, hooks);
  }

  private improve(index: number, conflicts: readonly number[]): void {
    const net = this.nets[index];
    const old = this.claim(this.routes[index], -1);
    const choices = [old.hooks];
    if (old.hooks.length > 0) choices.push(old.hooks.toSpliced(this.random.below(old.hooks.length), 1));
    if (conflicts.length > 0 && old.hooks.length + 1 < net.pins.length && this.random.chance(HOOKING)) {
      const x = this.maze.x(this.random.pick(conflicts));
      const near = net.pins.filter((pin) => Math.abs(pin.x - x) <= 1 && !old.hooks.includes(pin));
      if (near.length > 0) choices.push([...old.hooks, this.random.pick(near)]);
    }
    let [best, least] = [old, this.costOf(old)];
    for (const hooks of choices) {
      const route = this.cheapest(net, hooks);
      const cost = this.costOf(route);
      if (cost < least || (cost === least && hooks.length <= best.hooks.length)) [best, least] = [route, cost];
    }
    this.routes[index] = this.claim(best, 1);
  }

  private cheapest(net: ChannelNet, hooks: readonly ChannelPin[]): Route {
    const { maze, search } = this;
    const pins = net.pins.filter((pin) => !hooks.includes(pin));
    const [first, last] = spanOf({ ...net, pins }, 0, maze.width - 1);
    const paths = this.trunks.find(first, last, pins, 1 + this.random.below(maze.height - 2));
    for (const { x, top } of hooks) {
      search.aimAt(maze.node(x, top ? maze.height - 1 : 0, VERTICAL));
      for (const path of paths) for (const node of path) search.addSource(node, 0);
      paths.push(search.run()!);
    }
    return routeOf(paths, hooks);
  }

  private claim(route: Route, count: number): Route {
    for (const node of route.nodes) this.search.claims[node] += count;
    return route;
  }

  private costOf(route: Route): number {
    return this.wireCostOf(route) + sumBy(route.nodes, (node) => this.search.priceOf(node));
  }

  private wireCostOf({ paths }: Route): number {
    return sumBy(paths, (path) => this.maze.costOf(path));
  }
}

/** Every path but the first starts on an earlier one. */
function routeOf(paths: Route['paths'], hooks: Route['hooks']): Route {
  const nodes = [...paths[0]];
  for (const path of paths.slice(1)) for (let i = 1; i < path.length; i++) nodes.push(path[i]);
  return { paths, nodes, hooks };
}

/** Vias may stand in the columns from `first` up to `end`. */
function channelMaze(columns: number, tracks: number, first: number, end: number): Maze {
  const costs = { costX: TRACK_COST, costY: COLUMN_COST, reach: 0, minReach: 0 };
  const layers = [true, false].map((horizontal) => ({ ...costs, horizontal }));
  const maze = new Maze(columns, tracks + 2, layers, VIA_COST);
  for (const x of range(columns)) {
    maze.open[maze.node(x, 0, VERTICAL)] = NORTH;
    for (let y = 1; y <= tracks; y++) {
      maze.open[maze.node(x, y, HORIZONTAL)] = x + 1 < columns ? PAD | EAST : PAD;
      maze.open[maze.node(x, y, VERTICAL)] = x >= first && x < end ? PAD | NORTH : 0;
    }
  }
  return maze;
}
