import type { Graph } from '../ir/graph.ts';
import { groupBy, sumBy } from '../support/collections.ts';
import { fail, invariant, rejectFaults } from '../support/diagnostic.ts';
import { counted, listed } from '../support/words.ts';
import { checkBinding } from '../synthesis/bind/check.ts';
import { pathsOf } from '../synthesis/clock/periods.ts';
import { clockCost, rankPeriods, roundedUp, valleysOf } from '../synthesis/clock/rank.ts';
import { unitNamesOf } from '../synthesis/datapath/units.ts';
import { checkSchedule } from '../synthesis/schedule/check.ts';
import { TOLERANCE_NS } from '../synthesis/schedule/resources.ts';
import type { ExactScheduler } from '../synthesis/schedule/shortest.ts';
import { QUICK } from '../synthesis/search/care.ts';
import { designOf, isPlan, planAt, type Design } from '../synthesis/search/design.ts';
import { breachesOf, type Goals } from '../synthesis/search/goals.ts';
import { pointOf, readRecipe, recipeOf, writeRecipe, type Recipe } from '../synthesis/search/recipe.ts';
import { comparisonOf, search, type Found } from '../synthesis/search/search.ts';
import { Space } from '../synthesis/search/space.ts';
import { Trials } from '../synthesis/search/trials.ts';
import { describeVariant, FIRST_VARIANT, type Graphs } from '../synthesis/search/variants.ts';
import { operationName } from '../synthesis/units/classes.ts';
import { describeStyle } from '../synthesis/units/style.ts';
import type { Library } from '../technology/library.ts';
import { catalogsFor, exactSchedulerFor, type Catalogs } from './catalogs.ts';
import { failureOf, fatalBreaches, nearestLimit } from './limits.ts';
import type { Decisions, Hardware, Implementation, ScheduledOperation, SynthesisOptions } from './synthesis.ts';

type Search = (goals: Goals) => Found & Pick<Catalogs, 'wireNs'>;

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
  const searchFor: Search = (aims) => {
    const { makeCatalog, wireNs } = catalogsFor(
      graphs,
      library,
      aims,
      options,
      recipe && { wireNs: recipe.wireNs ?? 0 },
    );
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
    ...implementationOf(design, goals),
    design: writeRecipe(recipeOf(design, found.wireNs), graphs.behaviour),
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

export function refuseLoops({ blocks }: Graph): void {
  for (const { exit } of blocks) {
    if (exit.kind !== 'branch') continue;
    fail('constraint', 'a loop that cannot be unrolled takes a varying or long time, so --pipeline cannot be met', {
      span: exit.condition.span,
      help: 'leave out --pipeline, or give the loop a fixed bound and leave it with `exit`',
    });
  }
}

/** Doubles the interval until a design exists, and then bisects. */
function failToPipeline(found: Found, searchFor: Search, goals: Goals): never {
  invariant(goals.interval, 'without a pipeline every graph has a schedule');
  let { late } = found.trials;
  const works = (interval: number): boolean => {
    const other = searchFor({ ...goals, interval });
    if (!other.design) late = other.trials.late;
    return other.design !== undefined;
  };
  let [tooShort, enough] = [goals.interval, goals.interval + 1];
  while (!works(enough)) [tooShort, enough] = [enough, 2 * enough];
  while (enough - tooShort > 1) {
    const middle = (tooShort + enough) >> 1;
    if (works(middle)) enough = middle;
    else tooShort = middle;
  }
  const limits = [...goals.units].map(([name, count]) => `${name}=${count}`).join(',');
  const cause =
    late.length > 0
      ? `the recurrence through ${listed([...new Set(late.map(({ name }) => `\`${name}\``))])} takes longer`
      : `the units${limits && ` of --units ${limits}`} are busy for longer`;
  fail('constraint', `a transaction cannot be accepted every ${counted(goals.interval, 'cycle')}: ${cause}`, {
    span: late[0]?.span,
    help: `the least interval that works is --pipeline ${enough}${goals.clockNs ? '; or use a longer --clock' : ''}`,
  });
}

const MOST_RELAXATIONS = 3;

/** The search takes another course under other limits, so those that are offered instead are tried first. */
function failOnLimits(missed: Design, searchFor: Search, goals: Goals): never {
  let nearest = missed;
  let relaxed = goals;
  for (let round = 0; round < MOST_RELAXATIONS && breachesOf(nearest, relaxed).length > 0; round++) {
    relaxed = {
      ...relaxed,
      ...Object.fromEntries(breachesOf(nearest, relaxed).map((breach) => [breach.limit, nearestLimit(breach)])),
    };
    nearest = searchFor(relaxed).design ?? nearest;
  }
  const asked = breachesOf(missed, goals).map((breach) => ({ ...breach, reached: relaxed[breach.limit]! }));
  const further = breachesOf(nearest, goals).filter(({ limit }) => !asked.some((breach) => breach.limit === limit));
  throw failureOf([...asked, ...further], missed.estimate, { cause: busiestUnits(missed, goals) });
}

/** The limited units, if some of them are at work most of the time. */
function busiestUnits({ dataflow, schedule, resources, cycles }: Design, { units }: Goals): string | undefined {
  for (const pool of resources.pools) {
    const work = sumBy(dataflow.ops, ({ id, block }) => {
      const { option } = schedule.slots[id];
      return option.pool === pool ? option.busy * dataflow.graph.blocks[block].repeats : 0;
    });
    const count = Math.min(pool.count, pool.limit);
    if (count !== units.get(pool.name) || work < 0.5 * count * cycles) continue;
    return `with --units ${pool.name}=${count} these units alone are busy for ${counted(Math.ceil(work / count), 'cycle')}`;
  }
  return undefined;
}

function implementationOf(design: Design, goals: Goals): Hardware {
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
