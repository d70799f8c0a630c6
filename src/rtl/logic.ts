import { reachableFrom, type Node } from '../ir/node.ts';
import type { Register, Rtl, Unit } from './rtl.ts';

/** The values that a register reads. */
export function inputsOf({ loads, reset }: Register): Node[] {
  return [...loads.flatMap(({ when, value }) => [when, value]), ...(reset ? [reset.condition] : [])];
}

/** The conditions of the controller's transitions. */
export function conditionsOf({ controller }: Rtl): Node[] {
  return (controller?.states ?? []).flatMap(({ transitions }) => transitions.flatMap(({ when }) => when ?? []));
}

/** Where the combinational logic ends, once for each place that reads it. */
export function rootsOf(rtl: Rtl): Node[] {
  return [...rtl.registers.flatMap(inputsOf), ...rtl.outputs.values(), ...conditionsOf(rtl)];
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
