import { ModuleCosts } from '../../estimate/modules.ts';
import { SMALLEST, type Architecture } from '../../rtl/rtl.ts';
import { groupBy, maxOf } from '../../support/collections.ts';
import type { Dataflow, Op } from '../dataflow.ts';
import type { Use } from '../schedule/resources.ts';
import { unitClassOf, type UnitClass } from '../units/classes.ts';
import type { UnitStyle } from '../units/style.ts';
import { swappedAtFirst } from '../bind/binding.ts';
import { failForWantOf, type Group, type UnitLimits } from './catalog.ts';

/** An operation this many times smaller than its group's largest starts a group of its own. */
const SIZE_RATIO = 3;

/**
 * Sorts operations into groups that may share units. A class with a limit is one group. Otherwise an operation that
 * is smaller than the multiplexer inputs that it would add is never shared, and with `bySize`, narrow operations
 * stay off the units of wide ones, whose delay they would take on. The groups are the same under any sizing.
 */
export function groupsOf(dataflow: Dataflow, costs: ModuleCosts, limits: UnitLimits, bySize: boolean): Group[] {
  const groups: Group[] = [];
  const typical = ModuleCosts.of(costs.library);
  for (const [name, ops] of groupBy(dataflow.ops, ({ work }) => unitClassOf(work))) {
    if (!name) continue;
    const limit = limits.get(name) ?? Infinity;
    const add = (key: string, members: Op[], least: number): void => {
      const most = Math.min(limit, members.length);
      if (most > 0) groups.push({ key, name, ops: members, least, most, styles: stylesOf(name, members) });
    };
    if (limit === 0) failForWantOf(name, ops[0]);
    if (limit < ops.length) {
      add(name, ops, 1);
      continue;
    }
    const isTiny = ({ work }: Op): boolean =>
      name === 'alu' &&
      typical.operation(work, SMALLEST).cellAreaUm2 < 2.2 * work.operands[0].width * typical.muxInputUm2;
    const tiny = ops.filter(isTiny);
    add(`small ${name}`, tiny, tiny.length);
    const sizeOf = (op: Op): number => bulkOf([{ op, swapped: swappedAtFirst(op) }]);
    const rest = ops.filter((op) => !isTiny(op));
    const threshold = bySize ? maxOf(rest, sizeOf) / SIZE_RATIO : 0;
    add(
      name,
      rest.filter((op) => sizeOf(op) >= threshold),
      1,
    );
    add(
      `narrow ${name}`,
      rest.filter((op) => sizeOf(op) < threshold),
      1,
    );
  }
  return groups;
}

/** A number in proportion to the area of a unit for these operations, which are of one class. */
export function bulkOf(uses: readonly Use[]): number {
  let a = 0;
  let b = 0;
  let width = 0;
  let adds = false;
  let subtracts = false;
  for (const { op, swapped } of uses) {
    a = Math.max(a, op.work.operands[swapped ? 1 : 0].width);
    b = Math.max(b, op.work.operands[swapped ? 0 : 1].width);
    width = Math.max(width, op.work.width);
    adds ||= op.work.kind === 'add';
    subtracts ||= op.work.kind !== 'add';
  }
  switch (unitClassOf(uses[0].op.work)) {
    case 'mul':
      return a * b - Math.max(0, a + b - width) ** 2 / 2 + Math.max(a, b);
    case 'div':
      return a * a;
    case 'shift':
      return a * Math.min(b, Math.log2(a) + 1);
    default:
      return a * (adds && subtracts ? 1.45 : 1);
  }
}

const RIPPLE = SMALLEST;
const CARRY_SELECT: Architecture = { adder: 'carry-select', multiplier: 'array' };
const PREFIX: Architecture = { adder: 'prefix', multiplier: 'tree' };

/** From the smallest to the fastest. */
export const ARCHITECTURES = [RIPPLE, CARRY_SELECT, PREFIX];

/** The bits of a multiplier or quotient that an iterative unit may take in one step. */
const DIGIT_BITS = [1, 2, 4, 8];
const PIPELINE_STAGES = [2, 3, 4, 8];

function stylesOf(name: UnitClass, ops: readonly Op[]): UnitStyle[] {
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
