import {
  AT_ONCE,
  later,
  operandShifts,
  shiftedDown,
  through,
  wholeDelay,
  type Arrival,
  type Delay,
} from '../../estimate/arrival.ts';
import type { ModuleCosts } from '../../estimate/modules.ts';
import { Builder } from '../../ir/builder.ts';
import { isLeaf, isWiring, reachableFrom, type Node } from '../../ir/node.ts';
import { maxOf, sumBy } from '../../support/collections.ts';
import { inPortOrder, swappedAtFirst } from '../bind/binding.ts';
import type { Op } from '../dataflow.ts';
import { unitHardware } from '../units/hardware.ts';
import { familyOf, shapeOf } from '../units/shape.ts';
import type { UnitStyle } from '../units/style.ts';

/** A unit that can do all of a set of operations, measured. */
export interface Prototype {
  readonly areaUm2: number;
  /** Through the whole of a plain unit, or through one step of a stepwise one. */
  readonly delay: Delay;
  readonly portBits: number;
}

export function prototypeOf(ops: readonly Op[], style: UnitStyle, costs: ModuleCosts): Prototype {
  const build = new Builder();
  const shape = shapeOf(
    build,
    ops.map((op) => ({ work: op.work, operands: inPortOrder(op.work.operands, swappedAtFirst(op)) })),
  );
  const ports = shape.portWidths.map((width, port) => build.input(`port${port}`, width));
  const starts = (): Node => build.input('start', 1);
  const hardware = unitHardware(build, {
    name: '',
    family: familyOf(ops[0].work),
    shape,
    style,
    ports,
    cycles: 1,
    starts,
  });
  const roots = [
    ...ops.map(({ work }) => shape.result(work, hardware.outputsAfter(1))),
    ...hardware.registers.map(({ next }) => next),
  ];

  const arrivals = new Map<Node, Arrival>();
  const flipFlops = sumBy(hardware.registers, ({ variable }) => variable.width);
  let areaUm2 = flipFlops * costs.model.cellsUm2.flipFlop;
  let last = wholeDelay(0);
  for (const node of reachableFrom(roots)) {
    if (isLeaf(node) || isWiring(node)) continue;
    const cost = costs.operation(node, style.architecture);
    let input = AT_ONCE;
    for (const [base, bits] of operandShifts(node))
      input = later(input, shiftedDown(arrivals.get(base) ?? AT_ONCE, bits, costs.nsPerBit));
    last = costs.delayOf(node, style.architecture, cost.delayNs);
    arrivals.set(node, through(input, last));
    areaUm2 += cost.cellAreaUm2;
  }
  const totalNs = maxOf(arrivals.values(), ({ lastNs }) => lastNs);
  const ripples = style.form === 'plain' && (last.flow === 'ripple' || last.flow === 'compare');
  const delay = ripples ? { ...last, totalNs, sumBitNs: last.sumBitNs + totalNs - last.totalNs } : wholeDelay(totalNs);
  return { areaUm2, delay, portBits: maxOf(ports, ({ width }) => width) };
}
