import { fail } from '../support/diagnostic.ts';
import type { Gate } from './circuit.ts';

const UNSEEN = 0;
const OPEN = 1;
const PLACED = 2;

/**
 * Each gate after those that its outputs' timing depends on, which for a flip-flop are its clock's alone. Otherwise
 * the gates keep their order, so that a pass over them reads memory in sequence. Ids are below `idCount`.
 */
export function inTimingOrder(gates: ReadonlySet<Gate>, idCount: number): Gate[] {
  const states = new Uint8Array(idCount);
  const order: Gate[] = [];
  const open: Gate[] = [];
  gates.forEach((first) => {
    if (states[first.id] === UNSEEN) open.push(first);
    while (open.length > 0) {
      const gate = open[open.length - 1];
      states[gate.id] = OPEN;
      const awaited = awaitedBy(gate, states);
      if (awaited) {
        open.push(awaited);
        continue;
      }
      states[gate.id] = PLACED;
      order.push(open.pop()!);
    }
  });
  return order;
}

function awaitedBy({ inputs }: Gate, states: Uint8Array): Gate | undefined {
  for (let input = 0; input < inputs.length; input++) {
    const { driver } = inputs[input].signal;
    if (!driver || !inputs[input].propagates || states[driver.id] === PLACED) continue;
    if (states[driver.id] === UNSEEN) return driver;
    fail('input', `the netlist has a combinational loop through \`${driver.origin.name}\`, so it cannot be timed`);
  }
  return undefined;
}
