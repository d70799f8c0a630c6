import type { Estimate } from '../estimate/estimate.ts';
import { Failure } from '../support/diagnostic.ts';
import { positionOf } from '../support/source.ts';
import { listed } from '../support/words.ts';
import { roundedUp, stepFor } from '../synthesis/clock/rounding.ts';
import { breachesOf, type Breach, type Figures, type Goals, type Limit } from '../synthesis/search/goals.ts';

const WORDS: Record<Limit, { flag: string; what: string; unit: string }> = {
  clockNs: { flag: '--clock', what: 'the shortest period', unit: ' ns' },
  maxAreaUm2: { flag: '--max-area', what: 'the least area', unit: ' µm²' },
  maxTimeNs: { flag: '--max-time', what: 'the least time', unit: ' ns' },
  maxCycles: { flag: '--max-cycles', what: 'the fewest cycles', unit: '' },
};

/** Gates and layouts come out a little differently under another limit, so one that is offered leaves this much room. */
export const RETRY_MARGIN = 1.05;

/** The limits that a design is refused for. */
export function fatalBreaches(figures: Figures, goals: Goals, judgedLater: readonly Limit[] = []): Breach[] {
  return breachesOf(figures, goals).filter(({ limit }) => !judgedLater.includes(limit));
}

/** A limit that a design which reached this value meets. */
export function nearestLimit({ limit, reached }: Breach): number {
  return limit === 'maxCycles' ? reached : roundedUp(reached, stepFor(reached));
}

/** Such as `--max-area 900, with 950 µm²`. */
export function describeBreach(breach: Breach): string {
  const { flag, unit } = WORDS[breach.limit];
  return `${flag} ${breach.asked}, with ${nearestLimit(breach)}${unit}`;
}

interface Circumstances extends Partial<Pick<Goals, 'effort'>> {
  readonly cause?: string;
  readonly margin?: number;
  /** The recipe, if the user gave one. */
  readonly design?: string;
}

/** Says which limits the nearest design breaks, what holds it back, and what it would meet. */
export function failureOf(
  breaches: readonly Breach[],
  estimate: Estimate,
  { cause, margin = 1, effort, design }: Circumstances = {},
): Failure {
  const nearest = breaches
    .map((breach) => `${WORDS[breach.limit].flag} ${nearestLimit({ ...breach, reached: margin * breach.reached })}`)
    .join(' ');
  const wider = design ? 'leave out --design' : effort === 'low' && 'try a greater --effort';
  const offer = margin === 1 ? `the nearest that works is ${nearest}` : `use ${nearest}, which leaves some room`;
  const help = wider ? `${wider}; or else ${offer}` : offer;
  const diagnostics = breaches.map((breach, index) => {
    const { flag, what, unit } = WORDS[breach.limit];
    const ofArea = breach.limit === 'maxAreaUm2';
    const reason = ofArea
      ? largestPart(estimate)
      : ((breach.limit === 'clockNs' ? undefined : cause) ?? slowestPath(estimate));
    return {
      severity: 'error' as const,
      message: `${flag} ${breach.asked} cannot be met: ${what} reached is ${nearestLimit(breach)}${unit}; ${reason}`,
      span: ofArea ? undefined : estimate.criticalPath.findLast(({ span }) => span)?.span,
      help: index === breaches.length - 1 ? help : undefined,
    };
  });
  return new Failure('constraint', diagnostics);
}

function largestPart({ parts, cellAreaUm2 }: Estimate): string {
  const [[name, areaUm2]] = Object.entries(parts).sort(([, a], [, b]) => b - a);
  return `the largest part is the ${name}, with ${Math.round((100 * areaUm2) / cellAreaUm2)}% of the cells`;
}

function slowestPath({ criticalPath }: Estimate): string {
  const names = criticalPath.map(({ name, span }) => (span ? `${name} (line ${positionOf(span).line})` : name));
  return names.length > 0
    ? `the limiting path runs through ${listed([...new Set(names)])}`
    : 'the limit is the delay of a register';
}
