/** Detailed routing of one stage, carried on from that of an earlier one where there is any. */
import { indexFrom } from '../grid.ts';
import { stretchPath, type Branch, type Contact } from '../maze/maze.ts';
import { Negotiation, type Temperament } from '../maze/negotiation.ts';
import type { Entry } from '../terminals.ts';
import { TileCorridor } from './corridor.ts';
import { shielded } from './jumpers.ts';
import type { Stage } from './stage.ts';

const TEMPERAMENT: Temperament = {
  greed: 1.8,
  firstPressure: 120,
  pressureGrowth: 1.3,
  maxPressure: 200,
  historyStep: 25,
};

/** Negotiation goes on while the conflicts fall to this share within so many rounds. */
const PROGRESS = 0.8;
const PATIENCE = 3;
/** These further rounds are divided by the number of conflicts, since a round for a few is cheap. */
const ENDGAME_ROUNDS = 500;

export interface Detail {
  readonly stage: Stage;
  readonly negotiation: Negotiation<Entry>;
  readonly settled: boolean;
}

/** The earlier stage must differ from this one only by having fewer tracks between its rows. */
export function routeInDetail(stage: Stage, earlier?: Detail): Detail {
  let detail = negotiate(stage, earlier);
  while (detail.settled) {
    const mended = shielded(detail.stage, detail.negotiation.trees, detail.negotiation.search.claims);
    if (!mended) break;
    detail = negotiate(mended, detail);
  }
  return detail;
}

function negotiate(stage: Stage, earlier: Detail | undefined): Detail {
  const { grid, jobs, tiling, global } = stage;
  const nets = jobs.map(({ terminals }) => terminals);
  const corridor = new TileCorridor(tiling, global, (net) => jobs[net].keepsLow === true);
  const negotiation = new Negotiation(grid.maze, nets, corridor, TEMPERAMENT);
  if (earlier) carryOver(earlier, stage, negotiation);
  let fewest = Infinity;
  for (let round = 0, deadline = 1; round < deadline && !negotiation.blocked; round++) {
    if (negotiation.round()) return { stage, negotiation, settled: true };
    const { length } = negotiation.conflicts;
    if (length > PROGRESS * fewest) continue;
    fewest = length;
    deadline = round + 1 + PATIENCE + Math.floor(ENDGAME_ROUNDS / (length + 8));
  }
  return { stage, negotiation, settled: false };
}

/** Wires that cross a new channel stretch over it. Branches that no longer fit are dropped, to be routed again. */
function carryOver(earlier: Detail, stage: Stage, negotiation: Negotiation<Entry>): void {
  const { maze } = stage.grid;
  const line = maze.node(0, 1, 0);
  const lifts = liftsOf(earlier.stage, stage);
  const moved = (node: number): number => node + lifts[Math.floor(node / line)] * line;
  for (const [index, job] of stage.jobs.entries()) {
    const contactLike = ({ terminal, access }: Contact<Entry>): Contact<Entry> | undefined => {
      const same = job.terminals[terminal]?.accesses.find(
        (other) => other.node === moved(access.node) && landingOf(other) === landingOf(access),
      );
      return same && { terminal, access: same };
    };
    const tree = job.keepsLow === earlier.stage.jobs[index]?.keepsLow ? (earlier.negotiation.trees[index] ?? []) : [];
    const branches = tree.flatMap((branch): Branch<Entry>[] => {
      const nodes = stretchPath(branch.nodes, line, moved);
      const [source, target] = [branch.source && contactLike(branch.source), contactLike(branch.target)];
      const isOpen = nodes.every((node, i) => i === 0 || maze.joins(nodes[i - 1], node));
      return isOpen && target && (source || !branch.source) ? [{ nodes, source, target }] : [];
    });
    negotiation.adopt(index, branches);
  }
  const { history } = earlier.negotiation.search;
  for (let slot = 0; slot < earlier.stage.grid.maze.open.length; slot++) {
    if (history[slot] > 0) negotiation.search.history[moved(slot)] = history[slot] >> 1;
  }
}

function landingOf({ way }: Entry): unknown {
  return way.kind === 'pin' ? way.landing : way.kind;
}

/** How many tracks higher each track of the earlier stage now lies. A channel's tracks stay with the row below. */
function liftsOf(earlier: Stage, stage: Stage): Int32Array {
  const lifts = new Int32Array(earlier.grid.ys.length);
  for (const [row, { origin }] of earlier.floorplan.rows.entries()) {
    const first = indexFrom(earlier.grid.ys, origin.y);
    lifts.fill(indexFrom(stage.grid.ys, stage.floorplan.rows[row].origin.y) - first, first);
  }
  return lifts;
}
