import { ModuleCosts } from '../../estimate/modules.ts';
import { SMALLEST } from '../../rtl/rtl.ts';
import { groupBy, maxOf } from '../../support/collections.ts';
import { LIMITS } from '../../support/limits.ts';
import { swappedAtFirst } from '../bind/binding.ts';
import type { Dataflow, Op } from '../dataflow.ts';
import type { Use } from '../schedule/resources.ts';
import { unitClassOf } from '../units/classes.ts';
import { failForWantOf, type Group, type UnitLimits } from './catalog.ts';
import { stylesOf } from './styles.ts';

/** An operation this many times smaller than its group's largest starts a group of its own. */
const SIZE_RATIO = 3;
/** Of all a group's units. Each of a multiplier's bit pairs makes about ten gates, and the rest of the design needs some. */
const MOST_BULK = LIMITS.gates / 16;

/**
 * Sorts operations into groups that may share units. A class with a limit is one group. Otherwise an operation that
 * is smaller than the multiplexer inputs that it would add is never shared, and with `bySize`, narrow operations
 * stay off the units of wide ones, whose delay they would take on. No group gets more units than the limit on gates has
 * room for. The groups are the same under any sizing.
 */
export function groupsOf(dataflow: Dataflow, costs: ModuleCosts, limits: UnitLimits, bySize: boolean): Group[] {
  const groups: Group[] = [];
  const typical = ModuleCosts.of(costs.library);
  for (const [name, ops] of groupBy(dataflow.ops, ({ work }) => unitClassOf(work))) {
    if (!name) continue;
    const limit = limits.get(name) ?? Infinity;
    const add = (key: string, members: Op[], least: number): void => {
      const buildable = Math.floor(MOST_BULK / maxOf(members, sizeOf));
      const most = Math.min(limit, members.length, Math.max(1, least, buildable));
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
    const rest = ops.filter((op) => !isTiny(op));
    const threshold = bySize ? maxOf(rest, sizeOf) / SIZE_RATIO : 0;
    const wide = rest.filter((op) => sizeOf(op) >= threshold);
    const narrow = rest.filter((op) => sizeOf(op) < threshold);
    add(name, wide, 1);
    add(`narrow ${name}`, narrow, 1);
  }
  return groups;
}

function sizeOf(op: Op): number {
  return bulkOf([{ op, swapped: swappedAtFirst(op) }]);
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
