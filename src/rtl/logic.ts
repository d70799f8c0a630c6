import { reachableFrom, type Node } from '../ir/node.ts';
import { flatten } from '../support/collections.ts';
import type { Register, Rtl, Unit } from './rtl.ts';

/** The values that a register reads. */
export function inputsOf({ loads, reset }: Register): Node[] {
  const inputs: Node[] = [];
  for (const { when, value } of loads) inputs.push(when, value);
  if (reset) inputs.push(reset.condition);
  return inputs;
}

/** The conditions of the controller's transitions. */
export function conditionsOf({ controller }: Rtl): Node[] {
  const conditions: Node[] = [];
  for (const { transitions } of controller?.states ?? [])
    for (const { when } of transitions) if (when) conditions.push(when);
  return conditions;
}

/** Where the combinational logic ends, once for each place that reads it. */
export function rootsOf(rtl: Rtl): Node[] {
  return flatten([...rtl.registers.map(inputsOf), [...rtl.outputs.values()], conditionsOf(rtl)]);
}

/** The combinational logic, operands first. */
export function logicOf(rtl: Rtl): Node[] {
  return reachableFrom(rootsOf(rtl));
}

/** The nodes between a unit's inputs and its outputs, the outputs included. */
export function interiorOf(unit: Unit): Set<Node> {
  const inputs = new Set(unit.inputs);
  const inside = (node: Node): boolean => node.operands.length > 0 && !inputs.has(node);
  const interior = new Set(unit.outputs.filter(inside));
  for (const node of interior) for (const operand of node.operands) if (inside(operand)) interior.add(operand);
  return interior;
}

export interface Choice {
  readonly when: Node;
  readonly value: Node;
}

/** The enables and values of a `mux`. */
export function waysOf({ operands }: Node): Choice[] {
  return operands.flatMap((when, index) => (index % 2 === 0 ? [{ when, value: operands[index + 1] }] : []));
}

/** A `select` and those in its else arm that have no name, as one chain. */
export function choicesOf(select: Node, named: ReadonlyMap<Node, string>): { choices: Choice[]; otherwise: Node } {
  const choices: Choice[] = [];
  let otherwise = select;
  do {
    choices.push({ when: otherwise.operands[0], value: otherwise.operands[1] });
    otherwise = otherwise.operands[2];
  } while (otherwise.kind === 'select' && !named.has(otherwise));
  return { choices, otherwise };
}
