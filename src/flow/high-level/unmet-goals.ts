/** Why a free-timing design cannot meet its goals, and the nearest goals that it can. */
import type { Graph } from '../../ir/graph.ts';
import { sumBy } from '../../support/collections.ts';
import { fail, invariant } from '../../support/diagnostic.ts';
import { counted, listed } from '../../support/words.ts';
import type { Design } from '../../synthesis/search/design.ts';
import { breachesOf, type Goals } from '../../synthesis/search/goals.ts';
import type { Found } from '../../synthesis/search/search.ts';
import { failureOf, nearestLimit } from '../limits.ts';

/** The same search, under other goals. */
type Search = (goals: Goals) => Found;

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
export function failToPipeline(found: Found, searchFor: Search, goals: Goals): never {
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
  const rate = goals.interval === 1 ? 'cycle' : counted(goals.interval, 'cycle');
  const cause =
    late.length > 0
      ? `the recurrence through ${listed([...new Set(late.map(({ name }) => `\`${name}\``))])} takes longer`
      : `the units${limits && ` of --units ${limits}`} are busy for longer`;
  fail('constraint', `a transaction cannot be accepted every ${rate}: ${cause}`, {
    span: late[0]?.span,
    help: `the least interval that works is --pipeline ${enough}${goals.clockNs ? '; or use a longer --clock' : ''}`,
  });
}

const MOST_RELAXATIONS = 3;

/** The search takes another course under other limits, so those that are offered instead are tried first. */
export function failOnLimits(missed: Design, searchFor: Search, goals: Goals): never {
  let nearest = missed;
  let relaxed = goals;
  for (let round = 0; round < MOST_RELAXATIONS && breachesOf(nearest, relaxed).length > 0; round++) {
    const offers = breachesOf(nearest, relaxed).map((breach) => [breach.limit, nearestLimit(breach)]);
    relaxed = { ...relaxed, ...Object.fromEntries(offers) };
    nearest = searchFor(relaxed).design ?? nearest;
  }
  const asked = breachesOf(missed, goals).map((breach) => ({ ...breach, reached: relaxed[breach.limit]! }));
  const further = breachesOf(nearest, goals).filter(({ limit }) => !asked.some((breach) => breach.limit === limit));
  throw failureOf([...asked, ...further], missed.estimate, {
    cause: busiestUnits(missed, goals),
    effort: goals.effort,
  });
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
