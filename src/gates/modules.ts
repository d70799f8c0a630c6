import type { Node } from '../ir/node.ts';
import { inputsOf, logicOf } from '../rtl/logic.ts';
import { portName } from '../rtl/names.ts';
import type { Register, Rtl, Unit } from '../rtl/rtl.ts';

/** The part of a design that a node is counted to. */
export interface Owner {
  readonly module: string;
  /** Present if the node lies inside the unit. */
  readonly unit?: Unit;
}

export function moduleOfRegister({ role, variable }: Register): string {
  return role === 'control' ? 'controller' : variable.name;
}

/**
 * Each node's owner: the unit that it lies in; else the controller, if it reads nothing but control registers; else
 * the first that it feeds of the units' multiplexers, the registers and the ports.
 */
export function ownersOf(rtl: Rtl, logic = logicOf(rtl)): Map<Node, Owner> {
  const owners = new Map<Node, Owner>();
  const claim = (roots: readonly Node[], owner: Owner, stops: readonly Node[] = []): void => {
    for (const waiting = [...roots]; waiting.length > 0;) {
      const node = waiting.pop()!;
      if (owners.has(node) || stops.includes(node)) continue;
      owners.set(node, owner);
      for (const operand of node.operands) waiting.push(operand);
    }
  };
  for (const unit of rtl.units) claim(unit.outputs, { module: unit.name, unit }, unit.inputs);

  const control = new Set(rtl.registers.filter(({ role }) => role === 'control').map(({ variable }) => variable));
  const decoding = new Set<Node>();
  for (const node of logic) {
    const isControl = node.kind === 'read' ? control.has(node.variable) : node.kind !== 'input';
    if (isControl && node.operands.every((operand) => decoding.has(operand))) decoding.add(node);
  }
  claim([...decoding], { module: 'controller' });

  for (const unit of rtl.units) claim(unit.inputs, { module: `${unit.name} mux` });
  for (const register of rtl.registers) claim(inputsOf(register), { module: moduleOfRegister(register) });
  for (const [name, node] of rtl.outputs) claim([node], { module: portName({ name }) });
  return owners;
}
