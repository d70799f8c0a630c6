import type { Estimate } from '../../estimate/estimate.ts';
import type { Synthesis } from '../../flow/high-level/synthesis.ts';
import { groupBy } from '../../support/collections.ts';
import { tidy } from '../../support/rounding.ts';
import { positionOf } from '../../support/source.ts';
import { counted } from '../../support/words.ts';
import { breachesOf, costOf, type Figures, type Goals, type Limit } from '../../synthesis/search/goals.ts';
import type { Comparison } from '../../synthesis/search/search.ts';
import { formatArea, formatTime } from '../quantities.ts';

const ALTERNATIVES_SHOWN = 5;

type Aims = Pick<Goals, 'alpha' | Limit>;

/** What `--explain` prints: each decision, with what the design would have cost had it been made otherwise. */
export function explanationOf(synthesis: Synthesis, goals: Aims): string {
  const { rtl, estimate, clockCandidates, evaluated, design } = synthesis;
  const { controller } = rtl;
  const comparison = synthesis.comparison();
  const periods = clockCandidates.map(
    ({ periodNs, cost }) => `    ${formatTime(periodNs).padEnd(12)}cost ${cost.toFixed(3)}`,
  );
  const parts = Object.entries(estimate.parts).map(
    ([name, areaUm2]) => `    ${name.padEnd(14)}${formatArea(areaUm2).padStart(16)}`,
  );
  const sections = [
    [
      `${counted(evaluated, 'design')} priced, for the least area^${tidy(1 - goals.alpha)} x time^${goals.alpha}`,
      `the same options with --design ${design} build this one without a search`,
    ],
    ...(comparison ? decisionSections(comparison, goals) : []),
    ['periods that waste least, before scheduling', ...periods],
    ...(controller ? [[`controller: ${counted(controller.states.length, 'state')}, ${controller.encoding}`]] : []),
    ['estimated cell area', ...parts],
    pathSection(estimate),
  ];
  return sections.map((lines) => `${lines.join('\n')}\n\n`).join('');
}

function decisionSections({ chosen, alternatives }: Comparison, goals: Aims): string[][] {
  const costText = (figures: Figures): string =>
    breachesOf(figures, goals).length > 0
      ? 'breaks a limit'
      : `cost ${Math.exp(costOf(figures, goals) - costOf(chosen, goals)).toFixed(3)}`;
  const row = (mark: string, text: string, figures: Figures): string => {
    const price = formatArea(figures.areaUm2).padStart(16) + formatTime(figures.timeNs).padStart(12);
    return `  ${mark} ${text.padEnd(44)}${price}  ${costText(figures)}`;
  };
  return [...groupBy(alternatives, ({ decision }) => decision)].map(([decision, others]) => {
    const sorted = others.toSorted((a, b) => costOf(a.value, goals) - costOf(b.value, goals));
    const bestOfEach = [...groupBy(sorted, ({ instead }) => instead).values()].map(([best]) => best);
    const rows = bestOfEach.slice(0, ALTERNATIVES_SHOWN).map(({ instead, value }) => row(' ', instead, value));
    return [decision, row('*', others[0].present, chosen), ...rows];
  });
}

function pathSection({ criticalPath, minPeriodNs }: Estimate): string[] {
  const cycles = Math.round((criticalPath.at(-1)?.arrivalNs ?? 0) / minPeriodNs);
  const points = criticalPath.map(
    ({ name, arrivalNs, span }) =>
      `    ${formatTime(arrivalNs).padEnd(12)}${name}${span ? `, line ${positionOf(span).line}` : ''}`,
  );
  return [`estimated critical path${cycles > 1 ? `, which has ${cycles} cycles` : ''}`, ...points];
}
