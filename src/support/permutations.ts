import { entryOf, range } from './collections.ts';

const known = new Map<number, readonly (readonly number[])[]>([[0, [[]]]]);

/** Every order of 0 to `count - 1`, the ascending one first. */
export function permutations(count: number): readonly (readonly number[])[] {
  return entryOf(known, count, () =>
    permutations(count - 1).flatMap((rest) => range(count).map((at) => rest.toSpliced(count - 1 - at, 0, count - 1))),
  );
}
