import type { Variable } from '../ir/node.ts';
import type { Controller } from '../rtl/rtl.ts';
import { bitLength } from '../support/bits.ts';
import { entryOf, sumBy } from '../support/collections.ts';
import type { ModuleCosts } from './modules.ts';
import type { Circuit } from './wire-area.ts';

/** The gate inputs that one state adds to the next-state logic of a binary code, and to decoding it. */
const BINARY_INPUTS_PER_STATE = 4;

/** A controller's cells: its flip-flops, and for each distinct signal an OR of the states that decide it. */
export function controllerCost(controller: Controller, costs: ModuleCosts): Circuit {
  const { states, signals, encoding } = controller;
  const terms = termsOf(controller);
  const distinct = new Map(
    signals.map((signal) => [`${signal.registered} ${terms.get(signal.variable)?.high}`, signal]),
  );
  const stateBits = encoding === 'one-hot' ? states.length : codeBits(controller);
  const flipFlops = stateBits + [...distinct.values()].filter(({ registered }) => registered).length;
  const orInputs = sumBy(distinct.values(), ({ variable }) => decidingStates(controller, variable));
  const branchInputs = sumBy(states, ({ transitions }) => 4 * (transitions.length - 1));
  const codeInputs = encoding === 'binary' ? BINARY_INPUTS_PER_STATE * states.length : 0;
  const gateInputs = orInputs - distinct.size + branchInputs + codeInputs + flipFlops;
  return {
    cellAreaUm2: flipFlops * costs.register(false).cellAreaUm2 + Math.max(0, gateInputs) * costs.gateInputUm2,
    cells: flipFlops + gateInputs / 2,
    nearWires: flipFlops + gateInputs / 2,
    farWires: flipFlops + gateInputs / 2,
  };
}

/** From the state register to a control signal; for a registered one, from the next state to its flip-flop. */
export function decodeNs(controller: Controller, signal: Variable, costs: ModuleCosts): number {
  const orNs = costs.gateTreeNs(decidingStates(controller, signal));
  if (controller.encoding === 'one-hot') return orNs;
  return costs.fanoutNs(controller.states.length / 2) + costs.gateTreeNs(codeBits(controller)) + orNs;
}

function codeBits({ states }: Controller): number {
  return Math.max(1, bitLength(BigInt(states.length - 1)));
}

/** The fewer of the states in which a signal must be 1 and those in which it must be 0. */
function decidingStates(controller: Controller, signal: Variable): number {
  const { high, free } = termsOf(controller).get(signal) ?? { high: [], free: 0 };
  return Math.min(high.length, controller.states.length - high.length - free);
}

type Terms = Map<Variable, { high: number[]; free: number }>;
const knownTerms = new WeakMap<Controller['states'], Terms>();

function termsOf({ states }: Controller): Terms {
  return entryOf(knownTerms, states, () => {
    const terms: Terms = new Map();
    const of = (signal: Variable): { high: number[]; free: number } =>
      entryOf(terms, signal, () => ({ high: [], free: 0 }));
    states.forEach(({ high, free }, state) => {
      for (const signal of high) of(signal).high.push(state);
      for (const signal of free) of(signal).free++;
    });
    return terms;
  });
}
