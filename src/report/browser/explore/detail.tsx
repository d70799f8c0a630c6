/** The chosen design: its command, its neighbours, its area and its schedule. */
import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { counted } from '../../../support/words.ts';
import type { Module } from '../../pages/report-data.ts';
import { formatArea, formatTime } from '../../quantities.ts';
import type { Timetable } from '../../timetable/timetable.ts';
import type { Linked } from '../common/focus.ts';
import { dotted, estimatedText, formatChange } from '../common/format.ts';
import { LinkedViews } from '../common/links.tsx';
import { Card, Figures, type Figure } from '../common/parts.tsx';
import { ScheduleView } from '../schedule/view.tsx';
import { AreaSplit } from '../views/area.tsx';
import { Comparison } from './neighbours.tsx';
import { outcomeOf, type Choosing, type NamedPoint } from './points.ts';

const NO_ROOM =
  'The schedules are too large for this page to hold them all. The command above writes this one to report.html.';

export function Detail({ points, chosen, choose }: Choosing): VNode {
  const { number, name, isKnee, layout, timetable } = chosen;
  const columns = points.filter((point) =>
    number ? point.number !== undefined && Math.abs(point.number - number) <= 1 : point === chosen || point.isKnee,
  );
  const remark = number ? isKnee && 'the knee, with the least area × time' : 'the source under exact timing';
  const neighbour = columns.find((point) => point !== chosen);
  return (
    <>
      <Card title={dotted(name, remark)} note={layout && noteOn(layout)}>
        <Figures figures={figuresOf(chosen)} />
        <Command key={name} command={chosen.command} />
      </Card>
      <Card title={!neighbour ? 'Decisions' : number ? 'Beside its neighbours' : 'Beside the knee'}>
        <Comparison columns={columns} chosen={chosen} choose={choose} />
      </Card>
      {timetable && <Schedule key={name} timetable={timetable} />}
      {!timetable && number && points.some((point) => point.timetable) && <Card title="Schedule" note={NO_ROOM} />}
      <Card title="Estimated area">
        <AreaSplit columns={columns.map(({ name: label, estimate: figures }) => ({ label, figures }))} />
      </Card>
    </>
  );
}

function noteOn(layout: NonNullable<NamedPoint['layout']>): VNode | string {
  if ('failure' in layout) return `No layout: ${layout.failure}`;
  return <a href={`./${layout.folder}/report.html`}>The report of its layout</a>;
}

function figuresOf(point: NamedPoint): Figure[] {
  const { areaUm2, timeNs, periodNs, intervalCycles, band } = point;
  const outcome = outcomeOf(point);
  const within = (share: number): string => estimatedText(share, point.estimate.calibrated);
  return [
    {
      label: 'Die area',
      value: formatArea(areaUm2),
      remark: outcome
        ? `laid out ${formatArea(outcome.areaUm2)}, ${formatChange(areaUm2, outcome.areaUm2)}`
        : within(band.area),
    },
    {
      label: 'Transaction',
      value: formatTime(timeNs),
      remark: outcome
        ? `laid out ${formatTime(outcome.timeNs)}, ${formatChange(timeNs, outcome.timeNs)}`
        : within(band.period),
    },
    {
      label: 'Clock',
      value: formatTime(periodNs),
      remark: `${counted(Number(intervalCycles.toFixed(1)), 'cycle')} a transaction`,
    },
  ];
}

/** Where the browser withholds the clipboard, the text is at least left selected. */
function Command({ command }: { command: string }): VNode {
  const text = useRef<HTMLElement>(null);
  const [copied, setCopied] = useState(false);
  const copy = (): void => {
    getSelection()?.selectAllChildren(text.current!);
    navigator.clipboard?.writeText(command).then(
      () => setCopied(true),
      () => setCopied(false),
    );
  };
  return (
    <div class="command">
      <code ref={text}>{command}</code>
      <button onClick={copy}>{copied ? 'Copied' : 'Copy'}</button>
    </div>
  );
}

function Schedule({ timetable }: { timetable: Timetable }): VNode {
  const design = useMemo((): Linked => {
    const units = new Set(timetable.operations.flatMap(({ unit }) => unit ?? []));
    return { timetable, origins: [], modules: [...units].map((name): Module => ({ name, kind: 'unit', unit: name })) };
  }, [timetable]);
  return (
    <LinkedViews design={design}>
      <ScheduleView timetable={timetable} />
    </LinkedViews>
  );
}
