import { estimateRtl, type Estimate } from '../../estimate/estimate.ts';
import { ModuleCosts } from '../../estimate/modules.ts';
import { sizingFor } from '../../estimate/sizing.ts';
import { logicOf } from '../../rtl/logic.ts';
import type { Architecture, Rtl } from '../../rtl/rtl.ts';
import { groupBy, sumBy } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import { counted } from '../../support/words.ts';
import { ARCHITECTURES } from '../../synthesis/catalog/styles.ts';
import { circuitRtl } from '../../synthesis/circuit.ts';
import { clockFor } from '../../synthesis/clock/rounding.ts';
import { compareFigures, excessOf, type Figures, type Goals } from '../../synthesis/search/goals.ts';
import { readRecipe, writeRecipe } from '../../synthesis/search/recipe.ts';
import {
  describeVariant,
  FIRST_VARIANT,
  otherRewrites,
  type Alternative,
  type Graphs,
  type Variant,
} from '../../synthesis/search/variants.ts';
import { unitClassOf } from '../../synthesis/units/classes.ts';
import { describeStyle } from '../../synthesis/units/style.ts';
import type { Library } from '../../technology/library.ts';
import { failureOf, fatalBreaches } from '../limits.ts';
import type { Hardware, Implementation, SynthesisOptions } from './synthesis.ts';

export interface Circuit extends Figures {
  /** Its recipe. */
  readonly design: string;
  readonly variant: Variant;
  readonly architecture: Architecture;
  readonly rtl: Rtl;
  readonly estimate: Estimate;
}

const FOLD = 'add --timing free to spread each clock edge of the source over several cycles';

/** Under exact timing the source is its own schedule. What is left to choose is the rewrites and the architecture. */
export class Circuits {
  /** In the order of their pricing. */
  readonly all: Circuit[] = [];
  private readonly costs: ModuleCosts;

  constructor(
    private readonly graphs: Graphs,
    library: Library,
    private readonly goals: Goals,
    private readonly options: SynthesisOptions,
  ) {
    if (options.modules || goals.interval) {
      fail('usage', `${options.modules ? '--modules' : '--pipeline'} does not apply under exact timing`, {
        help: FOLD,
      });
    }
    this.costs = ModuleCosts.of(library, sizingFor(goals));
  }

  of(variant: Variant, architecture: Architecture): Circuit {
    const graph = this.graphs.of(variant);
    const known = this.all.find(
      (other) => this.graphs.of(other.variant) === graph && other.architecture === architecture,
    );
    if (known) return known;
    const rtl = circuitRtl(graph, architecture);
    const estimate = estimateRtl(rtl, this.costs, this.options.layers);
    const { areaUm2, minPeriodNs } = estimate;
    const periodNs = this.goals.clockNs ?? clockFor(minPeriodNs);
    const figures = { areaUm2, minPeriodNs, periodNs, timeNs: Math.max(periodNs, minPeriodNs), cycles: 1 };
    const design = writeRecipe({ variant, architecture }, this.graphs.behaviour);
    const circuit = { variant, architecture, rtl, estimate, design, ...figures };
    this.all.push(circuit);
    return circuit;
  }

  /**
   * The best rewrites for the smallest architecture, and then the best architecture for those. If that breaks a limit,
   * the rewrites are chosen again for it, at any effort.
   */
  best(): Circuit {
    const { goals } = this;
    const first = this.of(FIRST_VARIANT, ARCHITECTURES[0]);
    const best = this.bestOf(this.architecturesOf(goals.effort === 'low' ? first : this.rewritten(first)));
    if (excessOf(best, goals) === 0 && !this.hasTooManyUnits(best)) return best;
    return this.bestOf(this.architecturesOf(this.rewritten(best)));
  }

  /** Changes one rewrite at a time, for as long as that helps. */
  private rewritten(start: Circuit): Circuit {
    let best = start;
    for (let last: Circuit | undefined; last !== best && start.rtl.units.length > 0;) {
      last = best;
      best = this.bestOf([last, ...otherRewrites(last.variant).map(({ value }) => this.of(value, start.architecture))]);
    }
    return best;
  }

  architecturesOf(circuit: Circuit): Circuit[] {
    return circuit.rtl.units.length > 0 ? ARCHITECTURES.map((other) => this.of(circuit.variant, other)) : [circuit];
  }

  hasTooManyUnits({ rtl }: Circuit): boolean {
    return excessUnits(rtl, this.goals).length > 0;
  }

  private bestOf(circuits: readonly Circuit[]): Circuit {
    const { goals } = this;
    const excess = ({ rtl }: Circuit): number => excessUnits(rtl, goals).length;
    return circuits.toSorted((a, b) => excess(a) - excess(b) || compareFigures(a, b, goals))[0];
  }
}

export function implementExact(
  graphs: Graphs,
  library: Library,
  goals: Goals,
  options: SynthesisOptions,
): Implementation {
  const circuits = new Circuits(graphs, library, goals, options);
  const recipe = options.design === undefined ? undefined : readRecipe(options.design, graphs.behaviour);
  const chosen = recipe ? circuits.of(recipe.variant, recipe.architecture!) : circuits.best();
  for (const [name, units] of excessUnits(chosen.rtl, goals)) {
    const message = `under exact timing each operation needs a unit of its own, which makes ${counted(units.length, `${name} unit`)}`;
    fail('constraint', message, {
      span: units.at(-1)?.outputs[0].span,
      help: `use --units ${name}=${units.length}, or ${FOLD}`,
    });
  }
  const breaches = fatalBreaches(chosen, goals, options.judgedLater);
  if (breaches.length > 0) throw failureOf(breaches, chosen.estimate);
  const words = ({ architecture }: Circuit): string =>
    describeStyle(unitsByClass(chosen.rtl).has('mul') ? 'mul' : 'alu', { form: 'plain', architecture });
  const alternatives = (): Alternative<Circuit>[] =>
    circuits
      .architecturesOf(chosen)
      .filter((other) => other !== chosen)
      .map((value) => ({ decision: 'architecture', present: words(chosen), instead: words(value), value }));
  return {
    ...hardwareOf(chosen),
    design: chosen.design,
    decisions: () => [['architecture', words(chosen)], ...describeVariant(chosen.variant, graphs)],
    evaluated: circuits.all.length,
    comparison: () => ({ chosen, alternatives: alternatives() }),
  };
}

function unitsByClass({ units }: Rtl): Map<string, Rtl['units']> {
  return groupBy(units, ({ outputs }) => unitClassOf(outputs[0])!);
}

function excessUnits(rtl: Rtl, goals: Goals): [string, Rtl['units']][] {
  return [...unitsByClass(rtl)].filter(([name, units]) => units.length > (goals.units.get(name) ?? Infinity));
}

function hardwareOf({ rtl, periodNs, estimate }: Circuit): Hardware {
  const choices = logicOf(rtl).filter(({ kind }) => kind === 'select' || kind === 'pick');
  const ways = choices.flatMap((node) => node.operands.slice(1));
  return {
    rtl,
    periodNs,
    estimate,
    clockCandidates: [{ periodNs, cost: 0 }],
    cycles: 1,
    latencyCycles: 1,
    intervalCycles: 1,
    optimal: true,
    operations: rtl.units.map(({ name, outputs: [{ kind, span }] }, index) => ({
      id: `n${index}`,
      kind,
      step: 0,
      cycles: 1,
      unit: name,
      span,
    })),
    unitCounts: new Map([...unitsByClass(rtl)].map(([name, units]) => [name, units.length])),
    muxInputBits: sumBy(ways, ({ width }) => width),
  };
}
