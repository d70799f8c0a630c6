import type { Choices } from './choices.ts';
import { charactersIn, type Program } from './program.ts';

/** Options for hlsc, apart from the limits, which a design may be unable to meet. */
export interface Options {
  readonly args: string[];
  readonly limits: string[];
}

export function anyOptions(choose: Choices, { files, timing }: Program, libraries: readonly string[]): Options {
  const maybe = (probability: number, flag: string, values: readonly (string | number)[]) =>
    choose.part(flag, () => (choose.chance(probability) ? [flag, String(choose.pick(values))] : []));
  // A thorough search of a large program costs as much as dozens of other cases.
  const effort =
    charactersIn(files) > 3000
      ? 'low'
      : choose.pick(['low', 'low', 'low', 'low', 'normal', 'normal', 'normal', 'high']);
  const args = [
    ...['--top', 'top', '--timing', timing, '--effort', effort],
    ...maybe(0.6, '--prefer', ['area', 'speed', 0, 1, 0.3]),
    ...maybe(0.3, '--seed', [2, 3, 4]),
    ...maybe(0.15, '--target', ['gates']),
    ...maybe(0.15, '--lib', libraries),
    ...maybe(0.2, '--generic', ['size=0', 'size=4', 'size=9']),
  ];
  if (timing === 'exact') return { args, limits: maybe(0.1, '--clock', [5, 20]) };
  return {
    args: [...args, ...maybe(0.2, '--controller', ['microcode']), ...maybe(0.2, '--interconnect', ['bus'])],
    limits: [
      ...maybe(0.4, '--clock', [2, 1.5, 2.5, 3, 5, 12]),
      ...maybe(0.5, '--units', ['alu=1,mul=1,div=1,shift=1', 'alu=1', 'alu=2,mul=1', 'mul=1,div=1']),
      ...maybe(0.25, '--pipeline', [2, 1, 3, 4, 6, 12]),
      ...maybe(0.05, '--max-cycles', [3, 8, 20]),
      ...maybe(0.05, '--max-time', [20, 100]),
      ...maybe(0.05, '--max-area', [50_000, 300_000]),
    ],
  };
}
