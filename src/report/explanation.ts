import type { Synthesis } from '../flow/synthesis.ts';
import { groupBy } from '../support/collections.ts';
import { positionOf } from '../support/source.ts';
import { counted } from '../support/words.ts';
import { breachesOf, costOf, type Figures, type Goals, type Limit } from '../synthesis/search/goals.ts';
import { formatArea, formatTime } from './summary.ts';

const ALTERNATIVES_SHOWN = 5;

/** What `--explain` prints: each decision, with what the design would have cost had it been made otherwise. */
export function explanationOf(synthesis: Synthesis, goals: Pick<Goals, 'alpha' | Limit>): string {
  const { rtl, estimate, clockCandidates, evaluated } = synthesis;
  const lines = [
    `${counted(evaluated, 'design')} priced, for the least area^${round(1 - goals.alpha)} x time^${goals.alpha}`,
  ];
  lines.push(`the same options with --design ${synthesis.design} build this one without a search`);
  const comparison = synthesis.comparison();
  if (comparison) {
    const { chosen, alternatives } = comparison;
    const costText = (figures: Figures): string =>
      breachesOf(figures, goals).length > 0
        ? 'breaks a limit'
        : `cost ${Math.exp(costOf(figures, goals) - costOf(chosen, goals)).toFixed(3)}`;
    const row = (mark: string, text: string, figures: Figures): string => {
      const price = formatArea(figures.areaUm2).padStart(16) + formatTime(figures.timeNs).padStart(12);
      return `  ${mark} ${text.padEnd(44)}${price}  ${costText(figures)}`;
    };
    for (const [decision, others] of groupBy(alternatives, (other) => other.decision)) {
      const sorted = others.toSorted((a, b) => costOf(a.value, goals) - costOf(b.value, goals));
      const bestOfEach = [...groupBy(sorted, ({ instead }) => instead).values()].map(([best]) => best);
      lines.push('', decision, row('*', others[0].present, chosen));
      lines.push(...bestOfEach.slice(0, ALTERNATIVES_SHOWN).map(({ instead, value }) => row(' ', instead, value)));
    }
  }
  lines.push('', 'periods that waste least, before scheduling');
  lines.push(
    ...clockCandidates.map(({ periodNs, cost }) => `    ${formatTime(periodNs).padEnd(12)}cost ${cost.toFixed(3)}`),
  );
  if (rtl.controller)
    lines.push('', `controller: ${counted(rtl.controller.states.length, 'state')}, ${rtl.controller.encoding}`);
  lines.push('', 'estimated cell area');
  lines.push(
    ...Object.entries(estimate.parts).map(
      ([name, areaUm2]) => `    ${name.padEnd(14)}${formatArea(areaUm2).padStart(16)}`,
    ),
  );
  const cycles = Math.round((estimate.criticalPath.at(-1)?.arrivalNs ?? 0) / estimate.minPeriodNs);
  lines.push('', `estimated critical path${cycles > 1 ? `, which has ${cycles} cycles` : ''}`);
  for (const { name, arrivalNs, span } of estimate.criticalPath) {
    lines.push(`    ${formatTime(arrivalNs).padEnd(12)}${name}${span ? `, line ${positionOf(span).line}` : ''}`);
  }
  return `${lines.join('\n')}\n\n`;
}

function round(value: number): number {
  return Number(value.toFixed(6));
}
