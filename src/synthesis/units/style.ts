import type { Architecture } from '../../rtl/rtl.ts';

/**
 * How a unit is built. A `plain` one is combinational, and takes as many cycles as the clock makes it. The two
 * stepwise forms take a few bits of the multiplier or quotient in each of `steps` cycles: on the same hardware, or
 * on one stage each. A `retimed` unit is a module file's pipelined one: registers follow the logic, and a later tool
 * may move them into it.
 */
export type UnitStyle = { readonly architecture: Architecture } & (
  { readonly form: 'plain' | 'retimed' } | { readonly form: 'iterative' | 'pipelined'; readonly steps: number }
);

export function describeStyle(name: string, style: UnitStyle): string {
  const { adder, multiplier } = style.architecture;
  const logic = name === 'mul' ? `${multiplier} with ${adder} adder` : adder;
  return 'steps' in style ? `${style.form} in ${style.steps} steps, ${logic}` : logic;
}

const MULTIPLIER_NAMES = { ripple: 'array', 'carry-select': 'select-array', prefix: 'tree' };

/** A style in one word, such as `prefix` or `tree:pipelined3`. */
export function styleName(name: string, style: UnitStyle): string {
  const { adder } = style.architecture;
  const logic = name === 'mul' ? MULTIPLIER_NAMES[adder] : adder;
  return 'steps' in style ? `${logic}:${style.form}${style.steps}` : logic;
}
