/** What explore.html holds. */
import type { DescribedPoint } from '../../flow/explore/result.ts';
import type { Report } from '../report-schema.ts';
import type { Timetable } from '../timetable/timetable.ts';

export interface ExploreData {
  readonly top: string;
  readonly library: string;
  readonly evaluated: number;
  /** Smallest first. */
  readonly front: readonly ShownPoint[];
  readonly knee: number;
  readonly reference?: ShownPoint;
  readonly dominated: readonly (readonly [areaUm2: number, timeNs: number])[];
  /** In sentences. */
  readonly assumptions: readonly string[];
}

export interface ShownPoint extends DescribedPoint {
  readonly command: string;
  readonly estimate: NonNullable<Report['estimate']>;
  /** Absent if there is no schedule, or the page has no room for it. */
  readonly timetable?: Timetable;
}
