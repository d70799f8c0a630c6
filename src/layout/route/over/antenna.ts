/**
 * Antenna rules, judged on a net's tree. While a layer is etched, each piece of it gathers charge for the gates that
 * it reaches so far, and only diffusion on the piece drains that. Metal is overestimated, never under.
 */
import { entryOf, maxOf, sumBy } from '../../../support/collections.ts';
import { DisjointSets } from '../../../support/disjoint-sets.ts';
import { distance } from '../../../support/geometry.ts';
import type { AntennaRule, MacroPin } from '../../../technology/lef/lef.ts';
import { antennaLimit } from '../../../technology/lef/rules.ts';
import { pointOf, type Grid } from '../grid.ts';
import { contactsOf, type Tree } from '../maze/maze.ts';
import type { Stack } from '../stack.ts';
import type { Entry } from '../terminals.ts';
import type { Job } from './jobs.ts';

export interface Exposure {
  /** The terminals whose gates break a rule before the top layer is made. */
  readonly gates: readonly number[];
  /** Whether any other breaks one because of the top layer. */
  readonly onTop: boolean;
}

/** A step of manufacture: step 2z makes the metal of layer z, and step 2z + 1 the cuts above it. */
interface Step {
  readonly rules: readonly AntennaRule[];
  readonly thicknessUm: number;
  /** What a micron of wire adds to it, and a via. */
  readonly perUm: Size;
  readonly perVia: Size;
}

interface Size {
  readonly areaUm2: number;
  readonly perimeterUm: number;
}

/** A connected piece, with what it has of the layer being etched. */
interface Piece {
  areaUm2: number;
  perimeterUm: number;
  gateUm2: number;
  diffusionUm2: number;
}

/** A wire between two nodes or a via, with the step that makes it. The first numbers stand for the terminals. */
interface Join {
  readonly from: number;
  readonly to: number;
  readonly step: number;
  readonly lengthUm: number;
}

const SAFE: Exposure = { gates: [], onTop: false };
const NOTHING: Size = { areaUm2: 0, perimeterUm: 0 };

export class AntennaRules {
  private readonly steps: readonly Step[];
  /** The most gate area that one step along a wire could use up, and one via. */
  private readonly perStepUm2: number;
  private readonly perViaUm2: number;

  constructor(private readonly grid: Grid) {
    const { lef, columns, tracks } = grid.stack;
    const pitchUm = Math.max(columns.maxPitch, tracks.maxPitch) / lef.dbuPerUm;
    this.steps = stepsOf(grid.stack);
    const shareOf = (step: Step | undefined, size: 'perUm' | 'perVia'): number =>
      maxOf(step?.rules ?? [], (rule) => {
        const piece = { ...step![size], gateUm2: 1, diffusionUm2: 0 };
        return ratioOf(piece, rule, step!) / antennaLimit(rule, 0);
      });
    this.perStepUm2 = pitchUm * maxOf(this.steps, (step) => shareOf(step, 'perUm'));
    this.perViaUm2 = maxOf(this.steps.keys(), (cut) =>
      sumBy([-1, 0, 1], (by) => shareOf(this.steps[cut + by], 'perVia')),
    );
  }

  /** Whether every gate could take all of the tree's metal by itself. */
  private isHarmless({ terminals }: Job, tree: Tree<Entry>): boolean {
    let worstUm2 = 0;
    for (let branch = 0; branch < tree.length; branch++) {
      const { nodes } = tree[branch];
      worstUm2 += 2 * this.perViaUm2;
      for (let i = 1; i < nodes.length; i++) {
        worstUm2 += Math.abs(nodes[i] - nodes[i - 1]) === 1 ? this.perViaUm2 : this.perStepUm2;
      }
    }
    return terminals.every(({ macroPin }) => !macroPin?.gateAreaUm2 || worstUm2 <= macroPin.gateAreaUm2);
  }

  exposureOf(job: Job, tree: Tree<Entry>): Exposure {
    if (this.perViaUm2 === 0 || this.isHarmless(job, tree)) return SAFE;
    const { terminals } = job;
    const pins = terminals.map(({ macroPin }) => macroPin);
    const { joins, count } = joinsOf(this.grid, tree, terminals.length);
    const sets = new DisjointSets(count);
    const totals = new Map<string, number[]>();
    const firstFaults = new Map<number, number>();
    for (const [index, step] of this.steps.entries()) {
      for (const join of joins) if (join.step === index) sets.join(join.from, join.to);
      if (step.rules.length === 0) continue;
      const pieces = piecesOf(step, index, joins, pins, sets);
      for (const rule of step.rules) {
        // Cumulative ratios add up over the metals, and over the cuts apart.
        const tally = `${rule.measure} ${rule.cumulative ? `all ${index % 2}` : index}`;
        const sums = entryOf(totals, tally, () => pins.map(() => 0));
        for (const [terminal, pin] of pins.entries()) {
          if (!pin?.gateAreaUm2) continue;
          const piece = pieces.get(sets.find(terminal))!;
          sums[terminal] += ratioOf(piece, rule, step);
          if (sums[terminal] > antennaLimit(rule, piece.diffusionUm2)) entryOf(firstFaults, terminal, () => index);
        }
      }
    }
    const gates = [...firstFaults.keys()].filter((terminal) => firstFaults.get(terminal)! < this.steps.length - 1);
    return { gates, onTop: gates.length < firstFaults.size };
  }
}

function stepsOf({ lef, metals }: Stack): Step[] {
  const sizeOf = (length: number, width: number): Size => ({
    areaUm2: (length * width) / lef.dbuPerUm ** 2,
    perimeterUm: (2 * (length + width)) / lef.dbuPerUm,
  });
  return metals.flatMap(({ layer, via, minLength, padAcross }) => {
    const perUm = { areaUm2: layer.width / lef.dbuPerUm, perimeterUm: 2 };
    const metal = {
      rules: layer.antenna,
      thicknessUm: layer.thicknessUm ?? 0,
      perUm,
      perVia: sizeOf(minLength, 2 * padAcross),
    };
    if (!via) return [metal];
    const [{ layer: name, rect }] = via.cuts;
    const rules = lef.cutLayers.find((cut) => cut.name === name)?.antenna ?? [];
    const perVia = sizeOf(via.cuts.length * (rect.x2 - rect.x1), rect.y2 - rect.y1);
    return [metal, { rules, thicknessUm: 0, perUm: NOTHING, perVia }];
  });
}

function joinsOf(grid: Grid, tree: Tree<Entry>, terminals: number): { joins: Join[]; count: number } {
  const { maze, stack } = grid;
  const numbers = new Map<number, number>();
  const numberOf = (node: number): number => entryOf(numbers, node, () => terminals + numbers.size);
  const joins: Join[] = [];
  const forks = new Set(tree.map(({ nodes }) => nodes[0]));
  for (const { nodes } of tree) {
    for (let i = 1, start = nodes[0]; i < nodes.length; i++) {
      const step = nodes[i] - nodes[i - 1];
      if (Math.abs(step) > 1 && nodes[i + 1] - nodes[i] === step && !forks.has(nodes[i])) continue;
      const from = pointOf(grid, start);
      const to = pointOf(grid, nodes[i]);
      const lengthUm = distance(from, to) / stack.lef.dbuPerUm;
      joins.push({ from: numberOf(start), to: numberOf(nodes[i]), step: maze.z(start) + maze.z(nodes[i]), lengthUm });
      start = nodes[i];
    }
  }
  for (const { terminal, access } of contactsOf(tree)) {
    joins.push({ from: terminal, to: numberOf(access.node), step: 2 * maze.z(access.node) - 1, lengthUm: 0 });
  }
  return { joins, count: terminals + numbers.size };
}

/** The pieces that hold a terminal, by their set. */
function piecesOf(
  step: Step,
  index: number,
  joins: readonly Join[],
  pins: readonly (MacroPin | undefined)[],
  sets: DisjointSets,
): Map<number, Piece> {
  const pieces = new Map<number, Piece>();
  for (const [terminal, pin] of pins.entries()) {
    const piece = entryOf(pieces, sets.find(terminal), () => ({
      areaUm2: 0,
      perimeterUm: 0,
      gateUm2: 0,
      diffusionUm2: 0,
    }));
    piece.gateUm2 += pin?.gateAreaUm2 ?? 0;
    piece.diffusionUm2 += pin?.diffusionAreaUm2 ?? 0;
  }
  for (const { from, to, step: own, lengthUm } of joins) {
    const isVia = own % 2 === 1;
    if (Math.abs(own - index) > Number(isVia)) continue;
    const first = pieces.get(sets.find(from));
    const second = pieces.get(sets.find(to));
    if (first) addTo(first, isVia ? step.perVia : step.perUm, isVia ? 1 : lengthUm);
    if (second && second !== first) addTo(second, step.perVia, 1);
  }
  return pieces;
}

function addTo(piece: Piece, { areaUm2, perimeterUm }: Size, times: number): void {
  piece.areaUm2 += times * areaUm2;
  piece.perimeterUm += times * perimeterUm;
}

function ratioOf(piece: Piece, rule: AntennaRule, { thicknessUm }: Step): number {
  const exposedUm2 = rule.measure === 'area' ? piece.areaUm2 : piece.perimeterUm * thicknessUm;
  return (exposedUm2 * (piece.diffusionUm2 > 0 ? rule.diffusionFactor : rule.factor)) / piece.gateUm2;
}
