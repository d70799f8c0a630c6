/** The ways in which a generated unit of each class can be built. */
import { SMALLEST, type Architecture } from '../../rtl/rtl.ts';
import { maxOf } from '../../support/collections.ts';
import type { Op } from '../dataflow.ts';
import type { UnitClass } from '../units/classes.ts';
import type { UnitStyle } from '../units/style.ts';

const RIPPLE = SMALLEST;
const CARRY_SELECT: Architecture = { adder: 'carry-select', multiplier: 'array' };
const PREFIX: Architecture = { adder: 'prefix', multiplier: 'tree' };

/** From the smallest to the fastest. */
export const ARCHITECTURES = [RIPPLE, CARRY_SELECT, PREFIX];

/** The bits of a multiplier or quotient that an iterative unit may take in one step. */
const DIGIT_BITS = [1, 2, 4, 8];
const PIPELINE_STAGES = [2, 3, 4, 8];

export function stylesOf(name: UnitClass, ops: readonly Op[]): UnitStyle[] {
  const architectures = name === 'shift' ? [RIPPLE] : ARCHITECTURES;
  const plain = architectures.map((architecture): UnitStyle => ({ form: 'plain', architecture }));
  if (name !== 'mul' && name !== 'div') return plain;
  const bits = maxOf(ops, ({ work }) => Math.min(...work.operands.map(({ width }) => width)));
  const iterations = new Set(DIGIT_BITS.map((digit) => Math.ceil(bits / digit)).filter((steps) => steps > 1));
  const stages = [...PIPELINE_STAGES.filter((steps) => 2 * steps <= bits), ...(bits > 1 ? [bits] : [])];
  return [
    ...plain,
    ...[...iterations].flatMap((steps) =>
      [RIPPLE, PREFIX].map((architecture): UnitStyle => ({ form: 'iterative', steps, architecture })),
    ),
    ...stages.map((steps): UnitStyle => ({ form: 'pipelined', steps, architecture: PREFIX })),
  ];
}
