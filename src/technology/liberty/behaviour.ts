import type { CellModel, ControlPin, FlipFlop } from '../cell.ts';
import { cofactor, constantOne, senseOf, variableTable } from '../truth-table.ts';
import { evaluateFunction } from './function.ts';
import { groupsOf, isTrue, textOf, type Group } from './syntax.ts';

export interface Pin {
  readonly name: string;
  readonly group: Group;
}

/** What a cell computes, with a truth table for each output. */
export interface Behaviour {
  readonly kind: CellModel['kind'];
  readonly truthTables: readonly bigint[];
  readonly flipFlop?: FlipFlop;
}

/** Of each direction. */
const MOST_PINS = 10;
const UNMODELLED_GROUPS = ['latch', 'latch_bank', 'ff_bank', 'statetable', 'bus', 'bundle', 'memory'];
const SPECIAL_PURPOSES = ['pad_cell', 'is_level_shifter', 'is_isolation_cell', 'always_on'];
const POWER_GATING = ['retention_cell', 'switch_cell_type'];
/** Drivers that give only one of the two levels, or give it weakly. A tie cell needs no more. */
const ONE_SIDED = /open_|resistive|bus_hold/;

/** Recognises a cell by its functions alone. */
export function behaviourOf(cell: Group, inputs: readonly Pin[], outputs: readonly Pin[]): Behaviour {
  const other: Behaviour = { kind: 'other', truthTables: outputs.map(() => 0n) };
  const states = groupsOf(cell, 'ff');
  const unmodelled =
    outputs.length === 0 ||
    Math.max(inputs.length, outputs.length) > MOST_PINS ||
    states.length > 1 ||
    states.some(({ attributes }) => attributes.has('clocked_on_also')) ||
    cell.groups.some(({ type }) => UNMODELLED_GROUPS.includes(type)) ||
    groupsOf(cell, 'pin').some((pin) => textOf(pin, 'direction') === 'inout') ||
    SPECIAL_PURPOSES.some((purpose) => isTrue(cell, purpose)) ||
    POWER_GATING.some((role) => cell.attributes.has(role)) ||
    outputs.some(({ group }) => group.attributes.has('three_state')) ||
    (inputs.length > 0 && outputs.some(({ group }) => ONE_SIDED.test(textOf(group, 'driver_type') ?? '')));
  if (unmodelled) return other;
  return (states.length > 0 ? flipFlopBehaviour(states[0], inputs, outputs) : logicBehaviour(inputs, outputs)) ?? other;
}

/** Evaluates functions over the given variables; `complement` names the inverse of the last one. */
function evaluator(names: readonly string[], complement?: string): (group: Group, name: string) => bigint | undefined {
  const one = constantOne(names.length);
  const variables = new Map(names.map((name, index) => [name, variableTable(index, names.length)]));
  if (complement) variables.set(complement, variableTable(names.length - 1, names.length) ^ one);
  return (group, name) => {
    const attribute = group.attributes.get(name);
    return attribute && evaluateFunction(attribute, variables, one);
  };
}

function logicBehaviour(inputs: readonly Pin[], outputs: readonly Pin[]): Behaviour | undefined {
  const evaluate = evaluator(inputs.map((pin) => pin.name));
  const truthTables = outputs.map((pin) => evaluate(pin.group, 'function'));
  return truthTables.every((table) => table !== undefined) ? { kind: 'logic', truthTables } : undefined;
}

function flipFlopBehaviour(ff: Group, inputs: readonly Pin[], outputs: readonly Pin[]): Behaviour | undefined {
  const count = inputs.length + 1;
  const evaluate = evaluator([...inputs.map((pin) => pin.name), ff.names[0]], ff.names[1]);
  const control = (name: string): ControlPin | undefined => {
    const literal = literalOf(evaluate(ff, name), count);
    return literal && inputs[literal.index] && { pin: inputs[literal.index].name, active: literal.active };
  };
  const [clock, clear, preset] = ['clocked_on', 'clear', 'preset'].map(control);
  const nextState = evaluate(ff, 'next_state');
  if (!clock || nextState === undefined) return undefined;
  if ((ff.attributes.has('clear') && !clear) || (ff.attributes.has('preset') && !preset)) return undefined;

  const others = inputs.filter(({ name }) => ![clock, clear, preset].some((role) => role?.pin === name));
  const storing = plainStoring(nextState, inputs, others);
  const literals = outputs.map((pin) => literalOf(evaluate(pin.group, 'function'), count));
  if (!storing || literals.some((literal) => literal?.index !== inputs.length)) return undefined;

  // The stored bit is defined as the data taken in, so a cell whose state is its inverse has its roles exchanged.
  const truthTables = literals.map((literal) => (literal?.active === storing.active ? 0b10n : 0b01n));
  const flipFlop: FlipFlop = {
    clock: clock.pin,
    edge: clock.active ? 'rising' : 'falling',
    data: storing.data,
    output: outputs[truthTables.indexOf(0b10n)]?.name,
    invertedOutput: outputs[truthTables.indexOf(0b01n)]?.name,
    clear: storing.active ? clear : preset,
    preset: storing.active ? preset : clear,
    held: storing.held,
  };
  return { kind: 'flip-flop', truthTables, flipFlop };
}

/** Finds a data pin, and values for the other pins under which the next state is that pin or its inverse. */
function plainStoring(
  nextState: bigint,
  inputs: readonly Pin[],
  candidates: readonly Pin[],
): (Pick<FlipFlop, 'data' | 'held'> & { active: 0 | 1 }) | undefined {
  const count = inputs.length + 1;
  const rank = (pin: Pin): number => {
    const role = textOf(pin.group, 'nextstate_type');
    const { follows, inverts } = senseOf(nextState, inputs.indexOf(pin), count);
    return (role === 'data' ? 0 : role ? 4 : 2) + Number(inverts || !follows);
  };
  for (const data of candidates.toSorted((a, b) => rank(a) - rank(b))) {
    const rest = candidates.filter((pin) => pin !== data);
    for (let values = 0; values < 2 ** rest.length; values++) {
      const held = rest.map((pin, index) => ({ pin: pin.name, value: ((values >> index) & 1) as 0 | 1 }));
      const table = rest.reduce((t, pin, at) => cofactor(t, inputs.indexOf(pin), held[at].value, count), nextState);
      const literal = literalOf(table, count);
      if (literal?.index === inputs.indexOf(data)) return { data: data.name, held, active: literal.active };
    }
  }
  return undefined;
}

/** The variable that a table is, or is the inverse of. */
function literalOf(table: bigint | undefined, count: number): { index: number; active: 0 | 1 } | undefined {
  for (let index = 0; index < count; index++) {
    const variable = variableTable(index, count);
    if (table === variable) return { index, active: 1 };
    if (table === (variable ^ constantOne(count))) return { index, active: 0 };
  }
  return undefined;
}
