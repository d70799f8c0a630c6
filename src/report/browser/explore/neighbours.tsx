/** A design beside others, with only what differs spelt out. */
import type { VNode } from 'preact';
import { formatArea, formatTime } from '../../quantities.ts';
import { dotted, formatChange } from '../common/format.ts';
import { unitsText, type NamedPoint } from './points.ts';

interface Aspect {
  readonly label: string;
  readonly text: (point: NamedPoint) => string;
  readonly amount?: (point: NamedPoint) => number;
}

const FIGURES: readonly Aspect[] = [
  { label: 'area', text: ({ areaUm2 }) => formatArea(areaUm2), amount: ({ areaUm2 }) => areaUm2 },
  { label: 'time', text: ({ timeNs }) => formatTime(timeNs), amount: ({ timeNs }) => timeNs },
  { label: 'period', text: ({ periodNs }) => formatTime(periodNs) },
  { label: 'cycles', text: ({ intervalCycles }) => `${Number(intervalCycles.toFixed(1))}` },
  { label: 'unit counts', text: unitsText },
];

interface ComparisonProps {
  /** The chosen one among them. */
  readonly columns: readonly NamedPoint[];
  readonly chosen: NamedPoint;
  readonly choose: (point: NamedPoint) => void;
}

export function Comparison({ columns, chosen, choose }: ComparisonProps): VNode {
  const decided = new Set([chosen, ...columns].flatMap(({ decisions }) => Object.keys(decisions)));
  const decisions = [...decided].map((label): Aspect => ({ label, text: ({ decisions }) => decisions[label] ?? '–' }));
  const isShared = ({ text }: Aspect): boolean =>
    columns.length > 1 && columns.every((point) => text(point) === text(chosen));
  const aspects = [...FIGURES, ...decisions.filter((aspect) => !isShared(aspect))];
  const shared = decisions.filter(isShared).map(({ label, text }) => `${label}: ${text(chosen)}`);
  const cellOf = ({ text, amount }: Aspect, point: NamedPoint): VNode => {
    if (point === chosen) return <td class="own">{text(point)}</td>;
    if (text(point) === text(chosen)) return <td class="same">same</td>;
    return (
      <td>
        {text(point)} {amount && amount(chosen) > 0 && <b>{formatChange(amount(chosen), amount(point))}</b>}
      </td>
    );
  };
  return (
    <table class="comparison">
      <thead>
        <tr>
          <th />
          {columns.map((point) => (
            <th class={point === chosen ? 'own' : undefined}>
              {point === chosen ? point.name : <button onClick={() => choose(point)}>{point.name}</button>}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {aspects.map((aspect) => (
          <tr>
            <th scope="row" class="note">
              {aspect.label}
            </th>
            {columns.map((point) => cellOf(aspect, point))}
          </tr>
        ))}
        {shared.length > 0 && (
          <tr class="note">
            <th scope="row">in common</th>
            <td colSpan={columns.length}>{dotted(...shared)}</td>
          </tr>
        )}
      </tbody>
    </table>
  );
}
