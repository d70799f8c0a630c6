import { entryOf, minBy, range, sumBy } from '../../../support/collections.ts';
import { permutations } from '../../../support/permutations.ts';
import type { Cell } from '../../../technology/cell.ts';
import { FALSE, Network, not, type Literal } from '../../logic/network.ts';
import { VARIABLES } from '../../logic/truth.ts';
import { findCandidates } from '../candidates.ts';
import { gateOf, newGate, type Conditions, type Gate } from './gate.ts';
import { truthUnder, type MatchTable } from './matches.ts';
import { SmallCovers, type Step } from './small-covers.ts';

/** A cell within an adder. Signals are numbered from the adder's inputs on. */
export interface AdderPart {
  /** The cell as seen from each of its outputs. */
  readonly gates: readonly Gate[];
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

/** One way to build an adder: from one cell or from several, with some of its inputs and outputs inverted. */
export interface AdderForm {
  /** Bit i is set if input i is taken inverted. */
  readonly inputPhases: number;
  /** Bit 0 is set if the sum comes inverted, and bit 1 if the carry does. */
  readonly outputPhases: number;
  readonly cost: number;
  /** Each after those that it reads. */
  readonly parts: readonly AdderPart[];
  /** The signals of the sum and the carry, and the whole adder as seen from each, with half its cost and load. */
  readonly outputs: readonly number[];
  readonly taps: readonly Gate[];
}

export interface AdderForms {
  readonly all: readonly AdderForm[];
  /** Those that no other form beats in area, even with inverters added to it. */
  readonly smallest: readonly AdderForm[];
}

export interface AdderStock {
  readonly cells: readonly Cell[];
  readonly table: MatchTable;
  readonly inverter: Gate;
  readonly conditions: Conditions;
}

/** What a gate delay is worth, in inverters, to the forms that are kept for their speed. */
const DELAY_WORTH = 1.5;

/**
 * The best full adders (of 3 inputs) or half adders (of 2) that a library can make: for each polarity of inputs and
 * outputs, the smallest, the one with the best carry path and the one that is best on all paths. Adder cells compete
 * with an exhaustive search over circuits of plain gates.
 */
export function adderForms(inputs: 2 | 3, stock: AdderStock): AdderForms {
  const { sinkPf } = stock.conditions;
  const gateNs = stock.inverter.delaysNs[0] + 3 * sinkPf * stock.inverter.nsPerPf;
  const pathNs = ({ taps }: AdderForm, output: number, input: number): number =>
    taps[output].delaysNs[input] + 2 * sinkPf * taps[output].nsPerPf + gateNs * (taps[output].loadsPf[input] / sinkPf);
  const carryNs = (form: AdderForm): number => pathNs(form, 1, inputs - 1);
  const meanNs = (form: AdderForm): number => {
    let totalNs = 0;
    for (let input = 0; input < inputs; input++) totalNs += pathNs(form, 0, input) + pathNs(form, 1, input);
    return totalNs / (2 * inputs);
  };
  const goals = [
    (form: AdderForm): number => form.cost + (0.01 * (carryNs(form) + meanNs(form))) / gateNs,
    (form: AdderForm): number => form.cost + (DELAY_WORTH * carryNs(form)) / gateNs,
    (form: AdderForm): number => form.cost + (DELAY_WORTH * meanNs(form)) / gateNs,
  ];
  const byPolarity = new Map<number, AdderForm[]>();
  for (const form of [...cellForms(inputs, stock), ...gateForms(inputs, stock)]) {
    entryOf(byPolarity, 4 * form.inputPhases + form.outputPhases, () => []).push(form);
  }
  const best = [...byPolarity.values()].map((forms) => goals.map((goal) => minBy(forms, goal)!));
  const small = best.map(([form]) => form);
  const isBeaten = (form: AdderForm): boolean =>
    small.some(
      (other) => other !== form && other.cost + stock.inverter.cost * differences(form, other) <= form.cost + 1e-9,
    );
  return { all: [...new Set(best.flat())], smallest: small.filter((form) => !isBeaten(form)) };
}

/** In how many of their polarities two forms differ. */
function differences(a: AdderForm, b: AdderForm): number {
  const differing = 4 * (a.inputPhases ^ b.inputPhases) + (a.outputPhases ^ b.outputPhases);
  return sumBy(range(5), (bit) => (differing >> bit) & 1);
}

function cellForms(inputs: number, { cells, conditions }: AdderStock): AdderForm[] {
  const [a, b, c] = [VARIABLES[0], VARIABLES[1], inputs === 3 ? VARIABLES[2] : 0];
  const wanted = [a ^ b ^ c, (a & b) | (c & (a | b))];
  const wirings = permutations(inputs).flatMap((order) =>
    range(1 << inputs).map((phases) => order.map((leaf) => 2 * leaf + ((phases >> leaf) & 1))),
  );
  const forms: AdderForm[] = [];
  for (const cell of cells) {
    if (cell.kind !== 'logic' || cell.inputs.length !== inputs || cell.outputs.length !== 2) continue;
    const gates = [0, 1].map((output) => gateOf(cell, output, conditions));
    for (const pins of wirings) {
      const truths = cell.outputs.map(({ truthTable }) => truthUnder(Number(truthTable), pins));
      const found = wanted.map((truth) => truths.findIndex((made) => made === truth || made === ~truth));
      if (found.includes(-1)) continue;
      const part = { gates, inputs: pins.map((pin) => pin >> 1), outputs: [inputs, inputs + 1] };
      const inputPhases = sumBy(pins, (pin) => (pin & 1) << (pin >> 1));
      const outputPhases = sumBy([0, 1], (output) => (truths[found[output]] === wanted[output] ? 0 : 1 << output));
      const outputs = found.map((output) => inputs + output);
      forms.push(formOf(inputs, [part], outputs, inputPhases, outputPhases));
    }
  }
  return forms;
}

function gateForms(inputs: number, { table, inverter }: AdderStock): AdderForm[] {
  const network = new Network();
  const sources = range(inputs).map(() => network.source());
  const { sum, carry } = network.add(sources[0], sources[1], sources[2] ?? FALSE);
  const candidates = findCandidates(network, [sum, carry], { table, isWhole: () => false, boundaryGates: () => [] });
  const search = new SmallCovers(candidates, inverter, sources);
  for (const phases of range(4)) search.run([sum ^ (phases & 1), carry ^ (phases >> 1)]);
  return search.cheapest().flatMap(({ roots, steps }) => {
    const isRead = (literal: Literal): boolean => steps.some(({ pins }) => pins.includes(literal));
    const outputPhases = (roots[0] ^ sum) | ((roots[1] ^ carry) << 1);
    // An input that is read in both phases may be given in either, and has an inverter within.
    let givings: Literal[][] = [[]];
    for (const source of sources) {
      const phases = [source, not(source)].filter(isRead);
      givings = phases.flatMap((literal) => givings.map((given) => given.concat(literal)));
    }
    return givings.map((given) => {
      const all = given
        .filter((literal) => isRead(not(literal)))
        .map((literal): Step => ({ literal: not(literal), gate: inverter, pins: [literal] }))
        .concat(steps);
      const signals = given.concat(all.map(({ literal }) => literal));
      const signalOf = (literal: Literal): number => signals.indexOf(literal);
      const parts = all.map(({ gate, pins }, index) => ({
        gates: [gate],
        inputs: pins.map(signalOf),
        outputs: [inputs + index],
      }));
      const inputPhases = given.reduce((phases, literal, index) => phases | ((literal & 1) << index), 0);
      return formOf(inputs, parts, roots.map(signalOf), inputPhases, outputPhases);
    });
  });
}

function formOf(
  inputs: number,
  parts: readonly AdderPart[],
  outputs: readonly number[],
  inputPhases: number,
  outputPhases: number,
): AdderForm {
  const signals = inputs + 2 * parts.length;
  const loadsPf = new Array<number>(signals).fill(0);
  let cost = 0;
  for (const part of parts) {
    cost += part.gates[0].cost;
    for (let pin = 0; pin < part.inputs.length; pin++) loadsPf[part.inputs[pin]] += part.gates[0].loadsPf[pin];
  }
  // For each signal, its delay from each input.
  const delaysNs = new Array<number>(signals * inputs).fill(-Infinity);
  for (let input = 0; input < inputs; input++) delaysNs[input * inputs + input] = 0;
  const drivers: Gate[] = [];
  for (const part of parts) {
    for (let output = 0; output < part.outputs.length; output++) {
      const signal = part.outputs[output];
      const gate = part.gates[output];
      drivers[signal] = gate;
      for (let pin = 0; pin < gate.pinCount; pin++) {
        const gateNs = gate.delaysNs[pin] + gate.nsPerPf * loadsPf[signal];
        for (let input = 0, to = signal * inputs; input < inputs; input++, to++) {
          delaysNs[to] = Math.max(delaysNs[to], delaysNs[part.inputs[pin] * inputs + input] + gateNs);
        }
      }
    }
  }
  const halfLoadsPf = loadsPf.slice(0, inputs).map((loadPf) => loadPf / 2);
  const taps = outputs.map((signal) => {
    const tapNs = delaysNs.slice(signal * inputs, (signal + 1) * inputs);
    return newGate(undefined, cost / 2, tapNs, halfLoadsPf, drivers[signal].nsPerPf);
  });
  return { inputPhases, outputPhases, cost, parts, outputs, taps };
}
