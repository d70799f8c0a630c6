import { minBy } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import type { SourceFile } from '../../support/source.ts';
import type { CellModel, InputPin, OutputPin, RiseFall } from '../cell.ts';
import { chainsOutputs, readArcs, readChecks } from './arcs.ts';
import { behaviourOf, type Pin } from './behaviour.ts';
import { groupsOf, isTrue, numberOf, numbersOf, parseLiberty, textOf, type Group } from './syntax.ts';
import type { TableContext, Units } from './tables.ts';

export interface Liberty {
  readonly name: string;
  /** The file's own units, in which other tools will read an SDC file. */
  readonly units: Units;
  readonly thresholds: RiseFall<Thresholds>;
  /** The name of the wire-load model with the least capacitance, if there are any. */
  readonly lightestWireLoad?: string;
  readonly cells: readonly CellModel[];
}

/** Where on its swing a signal is measured, as fractions of the way from its old value to its new one. */
export interface Thresholds {
  readonly slewStart: number;
  readonly delay: number;
  readonly slewEnd: number;
  /** A table's slew times this is the time from `slewStart` to `slewEnd`. */
  readonly slewDerate: number;
}

const TIME_UNITS_NS: Record<string, number> = { fs: 1e-6, ps: 1e-3, ns: 1, us: 1e3 };
const CAPACITANCE_UNITS_PF: Record<string, number> = { ff: 1e-3, pf: 1, nf: 1e3 };

const TABLES = ['rise', 'fall'].flatMap((edge) => [`cell_${edge}`, `${edge}_transition`, `${edge}_constraint`]);
const READ_GROUPS = new Set(['library', 'lu_table_template', 'wire_load', 'cell', 'ff', 'pin', 'timing', ...TABLES]);

/**
 * Reads the cells' functions and their table-lookup delay model, converted to ns and pF. Power is left out. Of several
 * libraries in one file, all give cells, and the first gives the rest.
 */
export function readLiberty(file: SourceFile): Liberty {
  const libraries = groupsOf(parseLiberty(file, READ_GROUPS), 'library');
  const [library] = libraries;
  if (!library) fail('input', `${file.name} is not a Liberty file: it has no \`library\` group`);
  return {
    name: library.names[0] ?? file.name,
    units: unitsOf(library),
    thresholds: [thresholdsOf(library, 'rise'), thresholdsOf(library, 'fall')],
    lightestWireLoad: minBy(groupsOf(library, 'wire_load'), wireLoadOf)?.names[0],
    cells: libraries.flatMap(readCells),
  };
}

function readCells(library: Group): CellModel[] {
  const model = library.attributes.get('delay_model');
  if (model && model.values[0] !== 'table_lookup') {
    fail('input', `the delay model \`${model.values[0]}\` is not supported`, {
      span: model.span,
      help: 'hlsc needs `table_lookup`',
    });
  }
  const templates = new Map(groupsOf(library, 'lu_table_template').map((group) => [group.names[0], group]));
  const context: TableContext = { units: unitsOf(library), templates, axes: new Map() };
  return groupsOf(library, 'cell').map((cell) => readCell(cell, library, context));
}

function unitsOf(library: Group): Units {
  return {
    timeNs: unitOf(library, 'time_unit', TIME_UNITS_NS),
    capacitancePf: unitOf(library, 'capacitive_load_unit', CAPACITANCE_UNITS_PF),
  };
}

function wireLoadOf(model: Group): number {
  const [fanout = 1, length = 0] = numbersOf(model, 'fanout_length') ?? [];
  return ((numberOf(model, 'capacitance') ?? 0) * length) / fanout;
}

function unitOf(library: Group, name: string, known: Record<string, number>): number {
  const attribute = library.attributes.get(name);
  if (!attribute) return 1;
  const [, count, unit] = /^([\d.]+)\s*([a-z]{2})$/.exec(attribute.values.join('').toLowerCase()) ?? [];
  const value = Number(count) * known[unit];
  if (!(value > 0)) {
    const help = `give a number and one of ${Object.keys(known).join(', ')}`;
    fail('input', `\`${name}\` is not a known unit`, { span: attribute.span, help });
  }
  return value;
}

function thresholdsOf(library: Group, edge: 'rise' | 'fall'): Thresholds {
  const fraction = (name: string, percent: number): number => (numberOf(library, `${name}_${edge}`) ?? percent) / 100;
  const lower = fraction('slew_lower_threshold_pct', 20);
  const delay = fraction('output_threshold_pct', 50);
  const upper = fraction('slew_upper_threshold_pct', 80);
  const slewDerate = numberOf(library, 'slew_derate_from_library') ?? 1;
  if (!(lower >= 0 && lower < delay && delay < upper && upper <= 1 && slewDerate > 0)) {
    fail('input', 'the delay threshold must lie between the slew thresholds', { span: library.span });
  }
  return edge === 'rise'
    ? { slewStart: lower, delay, slewEnd: upper, slewDerate }
    : { slewStart: 1 - upper, delay: 1 - delay, slewEnd: 1 - lower, slewDerate };
}

function readCell(cell: Group, library: Group, context: TableContext): CellModel {
  if (cell.names.length !== 1) fail('input', 'a cell needs one name', { span: cell.span });
  const pins = groupsOf(cell, 'pin').flatMap((group) => group.names.map((name) => ({ name, group })));
  const inputs = pins.filter(({ group }) => textOf(group, 'direction') === 'input');
  const outputs = pins.filter(({ group }) => textOf(group, 'direction') === 'output');
  const behaviour = behaviourOf(cell, inputs, outputs);
  const { kind, flipFlop, truthTables } = behaviour;
  return {
    name: cell.names[0],
    inputs: inputs.map((pin) => readInput(pin, library, context.units)),
    outputs: outputs.map((pin, index) => readOutput(pin, truthTables[index], library, context.units)),
    kind,
    flipFlop,
    dontUse: isTrue(cell, 'dont_use'),
    arcs: kind === 'other' ? [] : readArcs(inputs, outputs, behaviour, context),
    chainsOutputs: chainsOutputs(outputs) || undefined,
    checks: flipFlop ? readChecks(inputs, flipFlop.clock, context) : [],
  };
}

function readInput({ name, group }: Pin, library: Group, units: Units): InputPin {
  const nominal =
    numberOf(group, 'capacitance') ??
    numberOf(group, 'rise_capacitance') ??
    numberOf(library, 'default_input_pin_cap') ??
    0;
  const [rise, fall] = ['rise', 'fall'].map((edge) => {
    const ends = numbersOf(group, `${edge}_capacitance_range`) ?? numbersOf(group, `${edge}_capacitance`) ?? [nominal];
    return ends.slice(0, 2).map((value) => value * units.capacitancePf);
  });
  if (Math.min(nominal, ...rise, ...fall) < 0) {
    fail('input', `pin \`${name}\` has a negative capacitance`, { span: group.span });
  }
  return {
    name,
    capacitancePf: nominal * units.capacitancePf,
    greatestPf: [Math.max(...rise), Math.max(...fall)],
    leastPf: [Math.min(...rise), Math.min(...fall)],
    maxSlewNs: limitOf(group, library, 'max_transition') * units.timeNs,
  };
}

function readOutput({ name, group }: Pin, truthTable: bigint, library: Group, units: Units): OutputPin {
  return {
    name,
    truthTable,
    capacitancePf:
      (numberOf(group, 'capacitance') ?? numberOf(library, 'default_output_pin_cap') ?? 0) * units.capacitancePf,
    maxLoadPf: limitOf(group, library, 'max_capacitance') * units.capacitancePf,
    maxSlewNs: limitOf(group, library, 'max_transition') * units.timeNs,
  };
}

function limitOf(pin: Group, library: Group, name: string): number {
  const limit = numberOf(pin, name) ?? numberOf(library, `default_${name}`) ?? 0;
  return limit > 0 ? limit : Infinity;
}
