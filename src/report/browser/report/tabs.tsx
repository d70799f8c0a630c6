/** The views that a run has something for. */
import type { VNode } from 'preact';
import { maxOf } from '../../../support/collections.ts';
import type { ReportData } from '../../pages/report-data.ts';
import { LayoutView } from '../layout/view.tsx';
import { ScheduleView } from '../schedule/view.tsx';
import { ClockView } from '../views/clocks.tsx';
import { ControllerView } from '../views/controller.tsx';
import { DataflowView } from '../views/dataflow.tsx';
import { DatapathView } from '../views/datapath.tsx';
import { endOf, PathView } from '../views/path.tsx';
import { SummaryView } from '../views/summary.tsx';

export interface Tab {
  readonly name: string;
  /** The fragment of the page's address that opens it. */
  readonly id: string;
  readonly view: VNode;
}

export function tabsOf(data: ReportData): Tab[] {
  const { report, timetable, schematic, machine, paths, modules, clockCurve, artwork, origins } = data;
  const scaleNs = maxOf(paths, endOf, Number.MIN_VALUE);
  const timing = (
    <>
      {paths.map((path) => (
        <PathView path={path} modules={modules} scaleNs={scaleNs} />
      ))}
      {clockCurve.length > 1 && <ClockView clock={report.clock} curve={clockCurve} />}
    </>
  );
  const views: [string, VNode | false | undefined][] = [
    ['Summary', <SummaryView data={data} />],
    ['Schedule', timetable.blocks.length > 0 && <ScheduleView timetable={timetable} size="bounded" />],
    ['Data flow', timetable.operations.length > 0 && <DataflowView timetable={timetable} />],
    ['Datapath', schematic && schematic.wires.length > 0 && <DatapathView schematic={schematic} />],
    ['Controller', machine && <ControllerView machine={machine} />],
    ['Timing', (clockCurve.length > 1 || paths.length > 0) && timing],
    ['Layout', artwork && <LayoutView artwork={artwork} origins={origins} />],
  ];
  return views.flatMap(([name, view]) => (view ? { name, id: name.toLowerCase().replace(' ', '-'), view } : []));
}
