/**
 * Antenna rules, judged on a net's tree. While a layer is etched, each piece of it gathers charge for the gates that
 * it reaches so far, and only diffusion on the piece drains that. Metal is overestimated, never under.
 */
import { entryOf, maxOf, sumBy } from '../../../support/collections.ts';
import { DisjointSets } from '../../../support/disjoint-sets.ts';
import type { AntennaRule, MacroPin } from '../../../technology/lef/lef.ts';
import { antennaLimit } from '../../../technology/lef/rules.ts';
import { pointOf, type Grid } from '../grid.ts';
import { contactsOf, type Tree } from '../maze/maze.ts';
import type { Stack } from '../stack.ts';
import type { Entry, Job } from '../terminals.ts';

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
  readonly ends: readonly [number, number];
  readonly step: number;
  readonly lengthUm: number;
}

const NOTHING: Size = { areaUm2: 0, perimeterUm: 0 };

export class AntennaRules {
  private readonly steps: readonly Step[];
  /** The most gate area that one node of a tree could use up. */
  private readonly worstShareUm2: number;

  constructor(private readonly grid: Grid) {
    const { lef, columns, tracks } = grid.stack;
    const pitchUm = Math.max(columns.maxPitch, tracks.maxPitch) / lef.dbuPerUm;
    this.steps = stepsOf(grid.stack);
    this.worstShareUm2 = maxOf(this.steps, (step) => {
      const piece = { ...NOTHING, gateUm2: 1, diffusionUm2: 0 };
      addTo(piece, step.perUm, pitchUm);
      addTo(piece, step.perVia, 1);
      return maxOf(step.rules, (rule) => ratioOf(piece, rule, step) / antennaLimit(rule, 0));
    });
  }

  exposureOf({ terminals }: Job, tree: Tree<Entry>): Exposure {
    const pins = terminals.map(({ macroPin }) => macroPin);
    const worstUm2 = this.worstShareUm2 * sumBy(tree, ({ nodes }) => nodes.length + 2);
    if (pins.every((pin) => !pin?.gateAreaUm2 || worstUm2 <= pin.gateAreaUm2)) return { gates: [], onTop: false };

    const { joins, count } = joinsOf(this.grid, tree, terminals.length);
    const sets = new DisjointSets(count);
    const totals = new Map<string, number[]>();
    const firstFaults = new Map<number, number>();
    for (const [index, step] of this.steps.entries()) {
      for (const join of joins) if (join.step === index) sets.join(...join.ends);
      const pieces = piecesOf(step, index, joins, pins, sets);
      for (const rule of step.rules) {
        const sums = entryOf(totals, `${rule.measure} ${rule.cumulative ? `all ${index % 2}` : index}`, () =>
          pins.map(() => 0),
        );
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
    return [
      metal,
      {
        rules,
        thicknessUm: 0,
        perUm: NOTHING,
        perVia: sizeOf(via.cuts.length * (rect.x2 - rect.x1), rect.y2 - rect.y1),
      },
    ];
  });
}

function joinsOf(grid: Grid, tree: Tree<Entry>, terminals: number): { joins: Join[]; count: number } {
  const { maze, stack } = grid;
  const numbers = new Map<number, number>();
  const numberOf = (node: number): number => entryOf(numbers, node, () => terminals + numbers.size);
  const joins: Join[] = [];
  for (const { nodes } of tree) {
    for (let i = 1; i < nodes.length; i++) {
      const [from, to] = [pointOf(grid, nodes[i - 1]), pointOf(grid, nodes[i])];
      const lengthUm = (Math.abs(from.x - to.x) + Math.abs(from.y - to.y)) / stack.lef.dbuPerUm;
      joins.push({
        ends: [numberOf(nodes[i - 1]), numberOf(nodes[i])],
        step: maze.z(nodes[i - 1]) + maze.z(nodes[i]),
        lengthUm,
      });
    }
  }
  for (const { terminal, access } of contactsOf(tree)) {
    joins.push({ ends: [terminal, numberOf(access.node)], step: 2 * maze.z(access.node) - 1, lengthUm: 0 });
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
    const piece = entryOf(pieces, sets.find(terminal), () => ({ ...NOTHING, gateUm2: 0, diffusionUm2: 0 }));
    piece.gateUm2 += pin?.gateAreaUm2 ?? 0;
    piece.diffusionUm2 += pin?.diffusionAreaUm2 ?? 0;
  }
  for (const { ends, step: own, lengthUm } of joins) {
    const isVia = own % 2 === 1;
    if (Math.abs(own - index) > Number(isVia)) continue;
    for (const set of new Set(ends.map((end) => sets.find(end)))) {
      const piece = pieces.get(set);
      if (piece) addTo(piece, isVia ? step.perVia : step.perUm, isVia ? 1 : lengthUm);
    }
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
