import type { DescribedPoint, Exploration } from '../../flow/explore/result.ts';
import { sumBy } from '../../support/collections.ts';
import { assumptionsOf, commandOf } from '../exploration-words.ts';
import { formatArea, formatTime } from '../quantities.ts';
import type { Report } from '../report-schema.ts';
import type { Timetable } from '../timetable/timetable.ts';
import { writeDocument, type PageCode } from './document.ts';
import type { ExploreData, ShownPoint } from './explore-data.ts';

export interface PointDetail {
  readonly report: Report;
  readonly timetable: Timetable;
}

/** For each of an exploration's described points. */
export interface PointDetails {
  readonly front: readonly PointDetail[];
  readonly reference?: PointDetail;
}

/** Over all schedules: some 5 MB. Beyond it only every nth point from the knee has its schedule. */
const MOST_OPERATIONS = 20_000;

/** explore.html. */
export function writeExplorePage(exploration: Exploration, details: PointDetails, code: PageCode): string {
  const { top, library, evaluated, front, knee, reference, dominated } = exploration;
  const stride = Math.ceil(sumBy(details.front, ({ timetable }) => timetable.operations.length) / MOST_OPERATIONS) || 1;
  const shown = (point: DescribedPoint, { report, timetable }: PointDetail, hasRoom: boolean): ShownPoint => ({
    ...point,
    command: commandOf(exploration, point),
    estimate: { ...report.estimate!, criticalPath: [] },
    timetable: hasRoom && timetable.blocks.length > 0 ? timetable : undefined,
  });
  const data: ExploreData = {
    top,
    library,
    evaluated,
    front: front.map((point, index) => shown(point, details.front[index], (index - knee) % stride === 0)),
    knee,
    reference: reference && details.reference && shown(reference, details.reference, false),
    dominated: dominated.map(({ areaUm2, timeNs }) => [Number(areaUm2.toPrecision(4)), Number(timeNs.toPrecision(4))]),
    assumptions: assumptionsOf(exploration),
  };
  const facts = data.front.map(
    ({ areaUm2, timeNs, command }) => [`${formatArea(areaUm2)}, ${formatTime(timeNs)}`, command] as const,
  );
  return writeDocument({ title: `${top} on ${library}: area against time`, facts, data }, code);
}
