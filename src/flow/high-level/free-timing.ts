import { groupBy, sumBy } from '../../support/collections.ts';
import { fail, rejectFaults } from '../../support/diagnostic.ts';
import { counted } from '../../support/words.ts';
import { checkBinding } from '../../synthesis/bind/check.ts';
import { pathsOf } from '../../synthesis/clock/periods.ts';
import { clockCost, rankPeriods, valleysOf } from '../../synthesis/clock/rank.ts';
import { roundedUp } from '../../synthesis/clock/rounding.ts';
import { unitNamesOf } from '../../synthesis/datapath/units.ts';
import { checkSchedule } from '../../synthesis/schedule/check.ts';
import { TOLERANCE_NS } from '../../synthesis/schedule/resources.ts';
import type { ExactScheduler } from '../../synthesis/schedule/shortest.ts';
import { QUICK } from '../../synthesis/search/care.ts';
import { designOf, isPlan, planAt, type Design } from '../../synthesis/search/design.ts';
import type { Goals } from '../../synthesis/search/goals.ts';
import { pointOf, readRecipe, recipeOf, writeRecipe, type Recipe } from '../../synthesis/search/recipe.ts';
import { comparisonOf, search, type Found } from '../../synthesis/search/search.ts';
import { Space } from '../../synthesis/search/space.ts';
import { Trials } from '../../synthesis/search/trials.ts';
import { describeVariant, FIRST_VARIANT, type Graphs } from '../../synthesis/search/variants.ts';
import { operationName } from '../../synthesis/units/classes.ts';
import { describeStyle } from '../../synthesis/units/style.ts';
import type { Library } from '../../technology/library.ts';
import { fatalBreaches } from '../limits.ts';
import { catalogsFor, exactSchedulerFor, type Catalogs } from './catalogs.ts';
import type { Decisions, Hardware, Implementation, ScheduledOperation, SynthesisOptions } from './synthesis.ts';
import { failOnLimits, failToPipeline, refuseLoops } from './unmet-goals.ts';

/** Searches for the best design within the limits, unless one is given, and explains why there is none if so. */
export async function implementFree(
  graphs: Graphs,
  library: Library,
  goals: Goals,
  options: SynthesisOptions,
): Promise<Implementation> {
  const recipe = options.design === undefined ? undefined : readRecipe(options.design, graphs.behaviour);
  if (goals.interval) refuseLoops(graphs.of(recipe?.variant ?? FIRST_VARIANT));
  const exact = recipe && !recipe.care?.thorough ? undefined : await exactSchedulerFor(goals);
  const known = recipe && { wireNs: recipe.wireNs ?? 0 };
  const searchFor = (aims: Goals): Found & Pick<Catalogs, 'wireNs'> => {
    const { makeCatalog, wireNs } = catalogsFor(graphs, library, aims, options, known);
    const found = recipe
      ? follow(recipe, new Space(graphs, makeCatalog, aims), aims, exact)
      : search(graphs, makeCatalog, aims, exact);
    return { ...found, wireNs };
  };
  const found = searchFor(goals);
  const design = found.design ?? failToPipeline(found, searchFor, goals);
  if (fatalBreaches(design, goals, options.judgedLater).length > 0) failOnLimits(design, searchFor, goals);
  rejectFaults('schedule', checkSchedule(design.dataflow, design.resources, design.schedule));
  rejectFaults('binding', checkBinding(design.scheduled(), design.bound().binding));
  return {
    ...hardwareOf(design, goals),
    design: writeRecipe(recipeOf(design, graphs, found.wireNs), graphs.behaviour),
    decisions: () => decisionsOf(design, graphs),
    evaluated: recipe ? 1 : found.trials.count,
    comparison: () => comparisonOf(found),
  };
}

/** The one design that a recipe gives. */
function follow(recipe: Recipe, space: Space, goals: Goals, exact?: ExactScheduler): Found {
  const point = pointOf(recipe, space, goals);
  const { catalog, targetNs, sizes, interval } = point;
  if (targetNs !== goals.clockNs && targetNs < catalog.floorNs - TOLERANCE_NS) {
    fail('usage', `--design: nothing can be scheduled for aim=${targetNs}`, {
      help: `the shortest period to aim at is ${roundedUp(catalog.floorNs, catalog.stepNs)}`,
    });
  }
  const care = { ...QUICK, ...recipe.care, exact };
  const plan = planAt(point, goals, care);
  if (isPlan(plan)) return { design: designOf(plan, goals, care), space, trials: new Trials(goals, QUICK) };
  const within = interval && catalog.resources(targetNs, sizes) ? ` within --pipeline ${interval}` : '';
  fail('constraint', `--design: these units cannot do the work${within} at aim=${targetNs}`, {
    help: 'give more units or a longer aim, or leave out --design to let hlsc choose',
  });
}

function decisionsOf({ point, encoding }: Design, graphs: Graphs): Decisions {
  const { catalog, sizes, variant, interval, controller, interconnect } = point;
  const styles = catalog.groups.flatMap(({ key, name, styles: { length } }, index): Decisions =>
    length > 1 ? [[`${key} architecture`, describeStyle(name, sizes[index].style)]] : [],
  );
  return [
    ...styles,
    ...describeVariant(variant, graphs),
    ['pipeline', interval ? `a transaction every ${counted(interval, 'cycle')}` : 'none'],
    ['controller', interval === 1 ? 'none' : controller === 'fsm' ? `${encoding} state machine` : 'microcode'],
    ['interconnect', interconnect === 'mux' ? 'multiplexers' : 'buses'],
  ];
}

function hardwareOf(design: Design, goals: Goals): Hardware {
  const { dataflow, schedule, periodNs, estimate, cycles, intervalCycles, leastCycles } = design;
  const { binding } = design.bound();
  const names = unitNamesOf(design.scheduled(), binding);
  const onUnits = dataflow.ops.filter(({ id }) => schedule.slots[id].option.pool);
  const firstSteps = schedule.lengths.map((_, block) => sumBy(schedule.lengths.slice(0, block), (length) => length));
  const listedOps = dataflow.ops.filter(({ id, node }) => schedule.slots[id].option.pool ?? node.kind === 'opaque');
  const operations = listedOps.map(({ id, block, node }): ScheduledOperation => ({
    id: node.kind === 'opaque' ? node.nodeName : `n${id}`,
    kind: operationName(node),
    step: firstSteps[block] + schedule.slots[id].step,
    cycles: schedule.slots[id].option.cycles,
    unit: names.get(binding.unitOf[id])!,
    span: node.span,
  }));
  const byClass = groupBy(onUnits, ({ id }) => schedule.slots[id].option.pool!.name);
  const { rtl, muxInputBits, controller } = design.constructed();
  const counts = [...byClass].map(
    ([name, ops]) => [name, new Set(ops.map(({ id }) => binding.unitOf[id])).size] as const,
  );
  return {
    rtl,
    muxInputBits,
    bound: { scheduled: design.scheduled(), binding, controller },
    periodNs,
    estimate,
    ...clocksOf(design, goals),
    cycles,
    latencyCycles: cycles + 1,
    intervalCycles,
    optimal: cycles === leastCycles,
    operations,
    unitCounts: new Map(counts),
  };
}

const REPORTED_CANDIDATES = 5;

/** Measured delays give so fine a step that the cheapest periods are all neighbours, so one of each valley is reported. */
function clocksOf(
  { point: { catalog, sizes }, periodNs }: Design,
  { alpha, clockNs }: Goals,
): Pick<Hardware, 'clockCandidates' | 'clockCosts'> {
  const paths = pathsOf(catalog, sizes);
  const clockCosts = clockNs ? [] : rankPeriods(paths, alpha, catalog.stepNs);
  if (clockCosts.length === 0) return { clockCandidates: [{ periodNs, cost: clockCost(paths, alpha)(periodNs) }] };
  const cheapest = catalog.delaysAreExact ? clockCosts : valleysOf(clockCosts);
  return { clockCandidates: cheapest.slice(0, REPORTED_CANDIDATES), clockCosts };
}
