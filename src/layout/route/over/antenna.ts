/**
 * Antenna rules. While a layer is etched, the metal that reaches a gate but not yet the net's driver gathers charge.
 * A gate with too much gets a jumper: the net comes to it over a short piece of the top layer, so that until that
 * layer is made the gate hangs on next to nothing.
 */
import { entryOf, maxOf, minBy, range, sumBy } from '../../../support/collections.ts';
import { DisjointSets } from '../../../support/disjoint-sets.ts';
import { areaOf } from '../../../support/rectangles.ts';
import type { AntennaRule, MacroPin } from '../../../technology/lef/lef.ts';
import { antennaLimit } from '../../../technology/lef/rules.ts';

import { pointOf, type Grid } from '../grid.ts';
import { centreOf, contactsOf, type Tree } from '../maze/maze.ts';
import type { Metal, Stack } from '../stack.ts';
import type { Entry, Job, Pin } from '../terminals.ts';

/** What one connected piece has: of the layer being etched, and of the cells' pins. In microns. */
interface Piece {
  area: number;
  perimeter: number;
  gate: number;
  diffusion: number;
}

export function hasAntennaRules({ stack }: Grid): boolean {
  return [...stack.lef.routingLayers, ...stack.lef.cutLayers].some(({ antenna }) => antenna.length > 0);
}

/** The terminals whose gates break a rule below the top layer. Metal is overestimated, never under. */
export function exposedGates(grid: Grid, { terminals }: Job, tree: Tree<Entry>): number[] {
  const { maze, stack } = grid;
  const { lef, metals } = stack;
  const pins = terminals.map(({ macroPin }) => macroPin);
  if (isPlainlySafe(grid, pins, tree)) return [];
  const indices = new Map<number, number>();
  const indexOf = (node: number): number => entryOf(indices, node, () => terminals.length + indices.size);

  // Each join is part of one step of manufacture: 2z for the metal of layer z, and 2z + 1 for the cuts above it.
  const joins = tree.flatMap(({ nodes }) =>
    nodes.slice(1).map((node, i) => {
      const [from, to] = [pointOf(grid, nodes[i]), pointOf(grid, node)];
      const length = Math.abs(from.x - to.x) + Math.abs(from.y - to.y);
      return { a: indexOf(nodes[i]), b: indexOf(node), step: maze.z(node) + maze.z(nodes[i]), length };
    }),
  );
  for (const { terminal, access } of contactsOf(tree)) {
    joins.push({ a: terminal, b: indexOf(access.node), step: 2 * maze.z(access.node) - 1, length: 0 });
  }

  const sets = new DisjointSets(terminals.length + indices.size);
  const sums = new Map<string, number[]>();
  const exposed = new Set<number>();
  for (let step = 0; step < 2 * metals.length - 2; step++) {
    const { layer, via, minLength, padAcross } = metals[step >> 1];
    const isCut = step % 2 === 1;
    for (const { a, b } of joins.filter((join) => join.step === step)) sets.join(a, b);
    const pieces = new Map<number, Piece>();
    const pieceOf = (index: number): Piece =>
      entryOf(pieces, sets.find(index), () => ({ area: 0, perimeter: 0, gate: 0, diffusion: 0 }));
    const add = (index: number, length: number, width: number): void => {
      pieceOf(index).area += (length * width) / lef.dbuPerUm ** 2;
      pieceOf(index).perimeter += (2 * (length + (width === layer.width ? 0 : width))) / lef.dbuPerUm;
    };
    for (const { a, b, length, step: own } of joins) {
      if (own === step && !isCut) add(a, length, layer.width);
      else if (own === step) for (const { rect } of via!.cuts) add(a, rect.x2 - rect.x1, rect.y2 - rect.y1);
      else if (!isCut && Math.abs(own - step) === 1) for (const end of [a, b]) add(end, minLength, 2 * padAcross);
    }
    for (const [terminal, pin] of pins.entries()) {
      pieceOf(terminal).gate += pin?.gateAreaUm2 ?? 0;
      pieceOf(terminal).diffusion += pin?.diffusionAreaUm2 ?? 0;
    }

    const rules = isCut ? cutRulesAbove(stack, metals[step >> 1]) : layer.antenna;
    for (const rule of rules) {
      const totals = entryOf(sums, `${isCut} ${rule.measure} ${rule.cumulative || step}`, () => pins.map(() => 0));
      for (const [terminal, pin] of pins.entries()) {
        if (!pin?.gateAreaUm2) continue;
        const piece = pieceOf(terminal);
        totals[terminal] += ratioOf(piece, rule, isCut ? 0 : (layer.thicknessUm ?? 0));
        if (totals[terminal] > antennaLimit(rule, piece.diffusion)) exposed.add(terminal);
      }
    }
  }
  return [...exposed];
}

/** Most nets would obey every rule even if each of their nodes were as bad as can be, and all hung on their smallest gate. */
function isPlainlySafe({ stack }: Grid, pins: readonly (MacroPin | undefined)[], tree: Tree<Entry>): boolean {
  const nodes = sumBy(tree, (branch) => branch.nodes.length + 2);
  return pins.every(
    (pin) => !pin?.gateAreaUm2 || nodes * entryOf(worstShares, stack, () => worstShareOf(stack)) <= pin.gateAreaUm2,
  );
}

const worstShares = new WeakMap<Stack, number>();

/** The gate area that one node could use up, in square microns. */
function worstShareOf(stack: Stack): number {
  const { lef, metals, columns, tracks } = stack;
  return maxOf(metals.slice(0, -1), (metal) => {
    const length = Math.max(columns.maxPitch, tracks.maxPitch, metal.minLength) / lef.dbuPerUm;
    const width = (2 * metal.padAcross) / lef.dbuPerUm;
    const piece = { area: length * width, perimeter: 2 * (length + width), gate: 1, diffusion: 0 };
    const rules = [...metal.layer.antenna, ...cutRulesAbove(stack, metal)];
    const cut = { ...piece, area: sumBy(metal.via!.cuts, ({ rect }) => areaOf(rect)) / lef.dbuPerUm ** 2 };
    const share = (rule: AntennaRule): number =>
      ratioOf(metal.layer.antenna.includes(rule) ? piece : cut, rule, metal.layer.thicknessUm ?? 0) /
      antennaLimit(rule, 0);
    return maxOf(rules, share);
  });
}

function cutRulesAbove({ lef }: Stack, { via }: Metal): readonly AntennaRule[] {
  return lef.cutLayers.find(({ name }) => name === via!.cuts[0].layer)?.antenna ?? [];
}

function ratioOf({ area, perimeter, gate, diffusion }: Piece, rule: AntennaRule, thicknessUm: number): number {
  const exposed = rule.measure === 'area' ? area : perimeter * thicknessUm;
  return (exposed * (diffusion > 0 ? rule.diffusionFactor : rule.factor)) / gate;
}

/** How many nodes from its gate a jumper may lie. */
const JUMPER_RANGE = 12;

/**
 * The two ends of a jumper near a pin, where the fewest nets have claims. They are terminals of different jobs, which
 * keeps the wiring on its two sides apart. `taken` gathers the slots of all jumpers.
 */
export function jumperNear(
  grid: Grid,
  pin: Pin,
  claims: Uint16Array,
  taken: Set<number>,
): { near: Pin; far: Pin } | undefined {
  const { maze, stack } = grid;
  const z = maze.depth - 1;
  const step = maze.stepAlong(z);
  const half = stack.metals[z].minReach + 1;
  const [x, y] = [maze.x(centreOf(pin)), maze.y(centreOf(pin))];
  const around = (middle: number, size: number): number[] =>
    range(2 * JUMPER_RANGE + 1)
      .map((i) => middle + i - JUMPER_RANGE)
      .filter((i) => i >= 0 && i + 3 * half < size);
  const slotsFrom = (start: number): number[] => range(3 * half).map((i) => start + i * step);
  const isFree = (node: number): boolean =>
    !taken.has(node) && maze.joins(node, node + step) && maze.joins(node, node - 1);
  const starts = around(y, maze.height).flatMap((j) => around(x, maze.width).map((i) => maze.node(i, j, z)));
  const start = minBy(
    starts.filter((node) => slotsFrom(node).every(isFree)),
    (node) =>
      Math.abs(maze.x(node) - x) +
      Math.abs(maze.y(node) - y) +
      sumBy(slotsFrom(node), (slot) => claims[slot] + claims[slot - 1]),
  );
  if (start === undefined) return undefined;

  for (const slot of slotsFrom(start)) taken.add(slot);
  const bridge = slotsFrom(start).slice(0, 2 * half);
  const end = (node: number, path: number[], own: number[]): Pin => ({
    accesses: [{ kind: 'wire', node, cost: 0, slots: own.map((slot) => slot - node), shadows: [], path }],
  });
  return { near: end(start, bridge, bridge.slice(0, half)), far: end(bridge.at(-1)!, [], bridge.slice(half)) };
}
