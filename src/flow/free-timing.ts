import { ModuleCosts } from '../estimate/modules.ts';
import { sizingFor } from '../estimate/sizing.ts';
import { groupBy, sumBy } from '../support/collections.ts';
import { fail, invariant, rejectFaults } from '../support/diagnostic.ts';
import { counted, listed } from '../support/words.ts';
import { checkBinding } from '../synthesis/bind/check.ts';
import { GeneratedCatalog } from '../synthesis/catalog/generated.ts';
import { GivenCatalog, operationWireNs, periodStepOf } from '../synthesis/catalog/given.ts';
import { pathsOf } from '../synthesis/clock/periods.ts';
import { clockCost, rankPeriods, roundedUp, type ClockCandidate } from '../synthesis/clock/rank.ts';
import { unitNamesOf } from '../synthesis/datapath/units.ts';
import { checkSchedule } from '../synthesis/schedule/check.ts';
import type { ExactScheduler } from '../synthesis/schedule/shortest.ts';
import type { Design } from '../synthesis/search/design.ts';
import { breachesOf, type Goals } from '../synthesis/search/goals.ts';
import { search, type Found } from '../synthesis/search/search.ts';
import type { CatalogMaker } from '../synthesis/search/space.ts';
import { FIRST_VARIANT, type Graphs } from '../synthesis/search/variants.ts';
import { operationName } from '../synthesis/units/classes.ts';
import type { Library } from '../technology/library.ts';
import { failureOf, fatalBreaches, nearestLimit } from './limits.ts';
import type { Implementation, ScheduledOperation, SynthesisOptions } from './synthesis.ts';

type Search = (goals: Goals) => Found;

/** Searches for the best design within the limits, and explains why there is none if so. */
export async function implementFree(
  graphs: Graphs,
  library: Library,
  goals: Goals,
  options: SynthesisOptions,
): Promise<Implementation> {
  if (goals.interval) refuseLoops(graphs);
  const exact =
    goals.effort === 'high' ? await (await import('../synthesis/schedule/exact.ts')).loadExactScheduler() : undefined;
  const searchFor = searcher(graphs, library, options, exact);
  const found = searchFor(goals);
  const design = found.design ?? failToPipeline(found, searchFor, goals);
  if (fatalBreaches(design, goals, options.judgedLater).length > 0) failOnLimits(design, searchFor, goals);
  rejectFaults('schedule', checkSchedule(design.dataflow, design.resources, design.schedule));
  rejectFaults('binding', checkBinding(design.scheduled(), design.bound().binding));
  return { ...implementationOf(design, goals), evaluated: found.evaluated, comparison: found.comparison };
}

/**
 * Generated modules are timed with their wires. With a module file's wire model there are three phases: a first
 * design without wire delay gives an area; the delay of wires across that area is added to every operation for the
 * real search; and each design's period then follows from its own area.
 */
function searcher(
  graphs: Graphs,
  library: Library,
  { modules, layers }: SynthesisOptions,
  exact?: ExactScheduler,
): Search {
  return (goals) => {
    if (!modules) {
      const costs = ModuleCosts.of(library, sizingFor(goals));
      const generated: CatalogMaker = (dataflow, bySize) =>
        new GeneratedCatalog(dataflow, costs, { limits: goals.units, bySize, layers });
      return search(graphs, generated, goals, exact);
    }
    const given =
      (wireNs: number): CatalogMaker =>
      (dataflow) =>
        new GivenCatalog(dataflow, modules, goals.units, wireNs);
    const first = modules.wire && search(graphs, given(0), { ...goals, effort: 'low' }).design;
    const wireNs = first ? roundedUp(operationWireNs(modules, 1.1 * first.areaUm2), periodStepOf(modules)) : 0;
    return search(graphs, given(wireNs), goals, exact);
  };
}

function refuseLoops(graphs: Graphs): void {
  for (const { exit } of graphs.of(FIRST_VARIANT).blocks) {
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
  let { late } = found;
  const works = (interval: number): boolean => {
    const other = searchFor({ ...goals, interval });
    if (!other.design) late = other.late;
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
function busiestUnits({ schedule, resources, cycles }: Design, { units }: Goals): string | undefined {
  for (const pool of resources.pools) {
    const work = sumBy(schedule.slots, ({ option }) => (option.pool === pool ? option.busy : 0));
    if (pool.count !== units.get(pool.name) || work < 0.5 * pool.count * cycles) continue;
    return `with --units ${pool.name}=${pool.count} these units alone are busy for ${counted(Math.ceil(work / pool.count), 'cycle')}`;
  }
  return undefined;
}

function implementationOf(design: Design, goals: Goals): Omit<Implementation, 'evaluated' | 'comparison'> {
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
  return {
    rtl,
    muxInputBits,
    bound: { scheduled: design.scheduled(), binding, controller },
    periodNs,
    estimate,
    clockCandidates: candidatesOf(design, goals),
    cycles,
    latencyCycles: cycles + 1,
    intervalCycles,
    optimal: cycles === leastCycles,
    operations,
    unitCounts: new Map(
      [...byClass].map(([name, ops]) => [name, new Set(ops.map(({ id }) => binding.unitOf[id])).size]),
    ),
  };
}

const REPORTED_CANDIDATES = 5;

function candidatesOf({ point: { catalog, sizes }, periodNs }: Design, { alpha, clockNs }: Goals): ClockCandidate[] {
  const paths = pathsOf(catalog, sizes);
  const ranked = clockNs ? [] : rankPeriods(paths, alpha, catalog.stepNs).slice(0, REPORTED_CANDIDATES);
  return ranked.length > 0 ? ranked : [{ periodNs, cost: clockCost(paths, alpha)(periodNs) }];
}
