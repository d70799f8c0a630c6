import { estimateCircuit } from '../estimate/circuit.ts';
import { estimateRtl, type Estimate } from '../estimate/estimate.ts';
import { ModuleCosts } from '../estimate/modules.ts';
import { sizingFor } from '../estimate/sizing.ts';
import { logicOf } from '../rtl/logic.ts';
import type { Architecture, Rtl } from '../rtl/rtl.ts';
import { groupBy, sumBy } from '../support/collections.ts';
import { fail } from '../support/diagnostic.ts';
import { counted } from '../support/words.ts';
import { ARCHITECTURES } from '../synthesis/catalog/groups.ts';
import { circuitRtl } from '../synthesis/circuit.ts';
import { clockFor } from '../synthesis/clock/margin.ts';
import { compareFigures, type Figures, type Goals } from '../synthesis/search/goals.ts';
import {
  FIRST_VARIANT,
  otherRewrites,
  type Alternative,
  type Graphs,
  type Variant,
} from '../synthesis/search/variants.ts';
import { unitClassOf } from '../synthesis/units/classes.ts';
import { describeStyle } from '../synthesis/units/style.ts';
import type { Library } from '../technology/library.ts';
import { failureOf, fatalBreaches } from './limits.ts';
import type { Implementation, SynthesisOptions } from './synthesis.ts';

interface Circuit extends Figures {
  readonly variant: Variant;
  readonly architecture: Architecture;
  readonly rtl: Rtl;
  readonly estimate: Estimate;
}

const FOLD = 'add --timing free to spread each clock edge of the source over several cycles';

/** Under exact timing the source is its own schedule. What is left to choose is the rewrites and the architecture. */
export function implementExact(
  graphs: Graphs,
  library: Library,
  goals: Goals,
  { modules, layers, judgedLater }: SynthesisOptions,
): Implementation {
  if (modules || goals.interval) {
    fail('usage', `${modules ? '--modules' : '--pipeline'} does not apply under exact timing`, { help: FOLD });
  }
  const costs = ModuleCosts.of(library, sizingFor(goals));
  let evaluated = 0;
  const circuitOf = (variant: Variant, architecture: Architecture, estimator = estimateRtl): Circuit => {
    evaluated++;
    const rtl = circuitRtl(graphs.of(variant), architecture);
    const estimate = estimator(rtl, costs, layers);
    const { areaUm2, minPeriodNs } = estimate;
    const periodNs = goals.clockNs ?? clockFor(minPeriodNs);
    return {
      variant,
      architecture,
      rtl,
      estimate,
      areaUm2,
      minPeriodNs,
      periodNs,
      timeNs: Math.max(periodNs, minPeriodNs),
      cycles: 1,
    };
  };
  const compare = (a: Circuit, b: Circuit): number =>
    excessUnits(a.rtl, goals).length - excessUnits(b.rtl, goals).length || compareFigures(a, b, goals);
  const rewritesOf = ({ variant, architecture }: Circuit): Alternative<Circuit>[] =>
    otherRewrites(variant)
      .filter(({ value }) => graphs.of(value) !== graphs.of(variant))
      .map((other) => ({ ...other, value: circuitOf(other.value, architecture) }));

  let sketch = circuitOf(FIRST_VARIANT, ARCHITECTURES[0]);
  for (let improved = sketch.rtl.units.length > 0 && goals.effort !== 'low'; improved;) {
    const [best] = rewritesOf(sketch)
      .map(({ value }) => value)
      .sort(compare);
    improved = best !== undefined && compare(best, sketch) < 0;
    if (improved) sketch = best;
  }
  const architectures = sketch.rtl.units.length > 0 ? ARCHITECTURES : [sketch.architecture];
  const circuits = architectures.map((architecture) => circuitOf(sketch.variant, architecture, estimateCircuit));
  const [chosen, ...others] = circuits.sort(compare);

  for (const [name, units] of excessUnits(chosen.rtl, goals)) {
    const message = `under exact timing each operation needs a unit of its own, which makes ${counted(units.length, `${name} unit`)}`;
    fail('constraint', message, {
      span: units.at(-1)?.outputs[0].span,
      help: `use --units ${name}=${units.length}, or ${FOLD}`,
    });
  }
  const breaches = fatalBreaches(chosen, goals, judgedLater);
  if (breaches.length > 0) throw failureOf(breaches, chosen.estimate);
  const words = ({ architecture }: Circuit): string =>
    describeStyle(unitsByClass(chosen.rtl).has('mul') ? 'mul' : 'alu', { form: 'plain', architecture });
  const alternatives = others.map((value) => ({
    decision: 'architecture',
    present: words(chosen),
    instead: words(value),
    value,
  }));
  return { ...implementationOf(chosen), evaluated, comparison: () => ({ chosen, alternatives }) };
}

function unitsByClass({ units }: Rtl): Map<string, Rtl['units']> {
  return groupBy(units, ({ outputs }) => unitClassOf(outputs[0])!);
}

function excessUnits(rtl: Rtl, goals: Goals): [string, Rtl['units']][] {
  return [...unitsByClass(rtl)].filter(([name, units]) => units.length > (goals.units.get(name) ?? Infinity));
}

function implementationOf({ rtl, periodNs, estimate }: Circuit): Omit<Implementation, 'evaluated' | 'comparison'> {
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
