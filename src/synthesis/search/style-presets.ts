import type { Group } from '../catalog/catalog.ts';
import type { UnitStyle } from '../units/style.ts';
import type { Goals } from './goals.ts';

/** All smallest, all fastest, and multipliers and dividers that iterate; for a pipeline, ones with few stages and many. */
export function stylePresets(groups: readonly Group[], { alpha, interval }: Goals): UnitStyle[][] {
  const smallest = groups.map(({ styles }) => styles[0]);
  const fastest = groups.map(({ styles }) => styles.findLast(({ form }) => form === 'plain') ?? styles[0]);
  const iterating = groups.map(({ styles }) => styles.find(({ form }) => form === 'iterative') ?? styles[0]);
  const presets = alpha > 0.3 ? [fastest, smallest, iterating] : [smallest, iterating, fastest];
  if (interval) {
    presets.push(groups.map(({ styles }, index) => styles.find(({ form }) => form === 'pipelined') ?? fastest[index]));
    presets.push(
      groups.map(({ styles }, index) => styles.findLast(({ form }) => form === 'pipelined') ?? fastest[index]),
    );
  }
  return presets.filter(
    (preset, index) => presets.findIndex((other) => other.every((style, at) => style === preset[at])) === index,
  );
}

/** Any plain style, any style of the same form, and one way into each stepwise form. */
export function isNear(other: UnitStyle, now: UnitStyle, styles: readonly UnitStyle[]): boolean {
  if (other.form === 'plain' || other.form === now.form) return true;
  const ofForm = styles.filter(({ form }) => form === other.form);
  return other === ofForm[other.form === 'iterative' ? ofForm.length >> 1 : 0];
}
