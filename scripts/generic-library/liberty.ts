import { evaluateFunction } from '../../src/technology/liberty/function.ts';
import { constantOne, senseOf, variableTable } from '../../src/technology/truth-table.ts';
import { CELLS, decimal, NOTICE, ROW_HEIGHT_UM, SITE_WIDTH_UM, type GenericCell, type Output } from './cells.ts';

/** The smallest inverter's input, and its delay by load for each edge of its output. */
const UNIT_LOAD_PF = 0.011;
const UNIT_NS_PER_PF = { rise: 2, fall: 1.6 };

const SLEWS_NS = [0.03, 0.2, 0.6, 1.5];
/** For a drive of 1. */
const LOADS_PF = [0.005, 0.04, 0.15, 0.45];

type Edge = 'rise' | 'fall';

export function genericLiberty(): string {
  const template = (name: string, first: string, second: string, points: number[]) =>
    group(`lu_table_template (${name})`, [
      `variable_1 : ${first};`,
      `variable_2 : ${second};`,
      `index_1 (${row(SLEWS_NS)});`,
      `index_2 (${row(points)});`,
    ]);
  const lines = group('library (generic)', [
    'delay_model : table_lookup;',
    'time_unit : "1ns";',
    'voltage_unit : "1V";',
    'current_unit : "1mA";',
    'pulling_resistance_unit : "1kohm";',
    'capacitive_load_unit (1, pf);',
    'nom_voltage : 3.3;',
    `default_max_transition : ${SLEWS_NS.at(-1)};`,
    ...['rise', 'fall'].flatMap((edge) => [
      `slew_lower_threshold_pct_${edge} : 20;`,
      `slew_upper_threshold_pct_${edge} : 80;`,
      `input_threshold_pct_${edge} : 50;`,
      `output_threshold_pct_${edge} : 50;`,
    ]),
    ...template('delay', 'input_net_transition', 'total_output_net_capacitance', LOADS_PF),
    ...template('check', 'related_pin_transition', 'constrained_pin_transition', SLEWS_NS),
    ...CELLS.flatMap(cellGroup),
  ]);
  return `/* ${NOTICE} */\n${lines.join('\n')}\n`;
}

function cellGroup(cell: GenericCell): string[] {
  return group(`cell (${cell.name})`, [
    `area : ${decimal(cell.sites * SITE_WIDTH_UM * ROW_HEIGHT_UM)};`,
    ...(cell.flipFlop ? stateGroup(cell.flipFlop) : []),
    ...Object.entries(cell.inputs).flatMap(([name, load]) =>
      group(`pin (${name})`, [
        'direction : input;',
        `capacitance : ${decimal(load * UNIT_LOAD_PF)};`,
        ...(cell.flipFlop ? checks(name, cell.flipFlop.edge) : []),
      ]),
    ),
    ...cell.outputs.flatMap((output) =>
      group(`pin (${output.name})`, [
        'direction : output;',
        `function : "${output.function}";`,
        `max_capacitance : ${decimal(cell.drive * LOADS_PF[LOADS_PF.length - 1])};`,
        ...(cell.flipFlop ? flipFlopArcs(cell, cell.flipFlop) : logicArcs(cell, output)),
      ]),
    ),
  ]);
}

function stateGroup({ edge, asynchronous }: NonNullable<GenericCell['flipFlop']>): string[] {
  return group('ff (IQ, IQN)', [
    `clocked_on : "${edge === 'rising' ? 'CLK' : '!CLK'}";`,
    'next_state : "D";',
    ...(asynchronous ? [`${asynchronous.action} : "!${asynchronous.pin}";`] : []),
  ]);
}

function checks(pin: string, clockEdge: string): string[] {
  if (pin === 'CLK') return ['clock : true;'];
  const check = (type: string, edges: Edge[], margin: (clockSlew: number, slew: number) => number) =>
    group('timing ()', [
      'related_pin : "CLK";',
      `timing_type : ${type}_${clockEdge};`,
      ...edges.flatMap((edge) => group(`${edge}_constraint (check)`, [values(SLEWS_NS, margin)])),
    ]);
  const before = (clockSlew: number, slew: number) => 0.17 - 0.06 * clockSlew + 0.15 * slew;
  const after = (clockSlew: number, slew: number) => -0.03 + 0.1 * clockSlew - 0.08 * slew;
  return pin === 'D'
    ? [...check('setup', ['rise', 'fall'], before), ...check('hold', ['rise', 'fall'], after)]
    : [...check('recovery', ['rise'], before), ...check('removal', ['rise'], after)];
}

function logicArcs(cell: GenericCell, output: Output): string[] {
  const names = Object.keys(cell.inputs);
  const variables = new Map(names.map((name, index) => [name, variableTable(index, names.length)]));
  const span = { file: { name: cell.name, text: output.function }, start: 0, end: 0 };
  const table = evaluateFunction({ values: [output.function], span }, variables, constantOne(names.length)) ?? 0n;
  return names.flatMap((name, index) => {
    const { follows, inverts } = senseOf(table, index, names.length);
    const sense = follows && inverts ? 'non_unate' : follows ? 'positive_unate' : 'negative_unate';
    // The later inputs are those nearer the output in a transistor stack.
    const intrinsicNs = output.intrinsicNs * (1 - 0.06 * index);
    return arc(name, [`timing_sense : ${sense};`], ['rise', 'fall'], cell.drive, intrinsicNs);
  });
}

function flipFlopArcs({ drive, outputs }: GenericCell, storage: NonNullable<GenericCell['flipFlop']>): string[] {
  const { intrinsicNs } = outputs[0];
  const clocked = arc('CLK', [`timing_type : ${storage.edge}_edge;`], ['rise', 'fall'], drive, intrinsicNs);
  if (!storage.asynchronous) return clocked;
  const { pin, action } = storage.asynchronous;
  const heading = [`timing_type : ${action};`, `timing_sense : ${action === 'clear' ? 'positive' : 'negative'}_unate;`];
  return [...clocked, ...arc(pin, heading, [action === 'clear' ? 'fall' : 'rise'], drive, 0.7 * intrinsicNs)];
}

/** The output stage is a resistance that charges the load; a slow input adds to its delay, less than in proportion. */
function arc(pin: string, heading: string[], edges: Edge[], drive: number, intrinsicNs: number): string[] {
  const loadsPf = LOADS_PF.map((load) => load * drive);
  const tables = edges.flatMap((edge) => {
    const stageNs = (loadPf: number) => 0.015 + (UNIT_NS_PER_PF[edge] * loadPf) / drive;
    const delay = (slew: number, load: number) =>
      intrinsicNs - 0.015 + Math.sqrt(stageNs(load) * (stageNs(load) + 0.45 * slew));
    const transition = (slew: number, load: number) => Math.hypot(1.5 * stageNs(load) + 0.1 * intrinsicNs, 0.2 * slew);
    return [
      ...group(`cell_${edge} (delay)`, [`index_2 (${row(loadsPf)});`, values(loadsPf, delay)]),
      ...group(`${edge}_transition (delay)`, [`index_2 (${row(loadsPf)});`, values(loadsPf, transition)]),
    ];
  });
  return group('timing ()', [`related_pin : "${pin}";`, ...heading, ...tables]);
}

function values(columns: number[], valueAt: (slew: number, column: number) => number): string {
  const rows = SLEWS_NS.map((slew) => row(columns.map((column) => Number(valueAt(slew, column).toFixed(3)))));
  return `values (${rows.join(', ')});`;
}

function row(numbers: number[]): string {
  return `"${numbers.map(decimal).join(', ')}"`;
}

function group(heading: string, body: string[]): string[] {
  return [`${heading} {`, ...body.map((line) => `  ${line}`), '}'];
}
