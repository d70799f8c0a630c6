import { unitsOf } from '../../exploration-words.ts';
import type { ExploreData, ShownPoint } from '../../pages/explore-data.ts';

/** A design that can be chosen. Those on the front are numbered from 1, smallest first. */
export interface NamedPoint extends ShownPoint {
  readonly number?: number;
  readonly name: string;
  readonly isKnee: boolean;
}

export function namedPointsOf({ front, knee, reference }: ExploreData): NamedPoint[] {
  return [
    ...front.map((point, index) => ({
      ...point,
      number: index + 1,
      name: `Design ${index + 1}`,
      isKnee: index === knee,
    })),
    ...(reference ? [{ ...reference, name: 'As written', isKnee: false }] : []),
  ];
}

export function outcomeOf({ layout }: ShownPoint): Exclude<ShownPoint['layout'], { failure: string }> {
  return layout && 'areaUm2' in layout ? layout : undefined;
}

export function unitsText(point: ShownPoint): string {
  return unitsOf(point) || 'none';
}

export interface Choosing {
  readonly points: readonly NamedPoint[];
  readonly chosen: NamedPoint;
  readonly choose: (point: NamedPoint) => void;
}
