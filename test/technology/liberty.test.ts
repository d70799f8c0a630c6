import { describe, expect, it } from 'vitest';
import { Failure } from '../../src/support/diagnostic.ts';
import { readLiberty } from '../../src/technology/liberty/read.ts';
import { buildLibrary } from '../../src/technology/library.ts';
import { lookUp } from '../../src/technology/table.ts';
import { libraryNamed } from '../libraries.ts';

const read = (body: string) => readLiberty({ name: 'toy.lib', text: `library (toy) {\n${body}\n}` });
const inputs = (names: string) => `pin (${names}) { direction : input; capacitance : 2 }`;
const output = (name: string, formula: string, more = '') =>
  `pin (${name}) { direction : output; function : "${formula}"; ${more} }`;
const cell = (body: string) => read(`cell (c) { ${body} }`).cells[0];
const TABLES = ['cell_rise', 'cell_fall', 'rise_transition', 'fall_transition'];
const delayFrom = (pin: string, more = '') =>
  `timing () { related_pin : ${pin}; ${more} ${TABLES.map((table) => `${table} (scalar) { values ("1"); }`).join(' ')} }`;

describe('Liberty functions', () => {
  it.each<[string, (a: number, b: number, c: number) => number]>([
    ['A B + C', (a, b, c) => (a & b) | c],
    ["(A+B)' C", (a, b, c) => ~(a | b) & c],
    ['!A*B|!(C)', (a, b, c) => (~a & b) | ~c],
    ['A & B ^ C', (a, b, c) => a & (b ^ c)],
    ['(A)(B)!C + 0', (a, b, c) => a & b & ~c],
    ['1', () => 1],
  ])('%s', (formula, meaning) => {
    let table = 0;
    for (let row = 0; row < 8; row++) table |= (meaning(row & 1, (row >> 1) & 1, row >> 2) & 1) << row;
    expect(cell(inputs('A, B, C') + output('Y', formula)).outputs[0].truthTable).toBe(BigInt(table));
  });

  it.each([
    ['a three-state driver', inputs('A, E') + output('Y', 'A', 'three_state : "!E";')],
    ['a latch', `latch (IQ, IQN) { data_in : "D"; enable : "G"; } ${inputs('D, G')} ${output('Q', 'IQ')}`],
    ['a function of an unknown pin', inputs('A') + output('Y', 'A & VDD')],
    ['an open drain', inputs('A') + output('Y', 'A', 'driver_type : open_drain;')],
    ['a pad', `pad_cell : true; ${inputs('A')} ${output('Y', 'A')}`],
  ])('does not take %s for logic', (_, body) => expect(cell(body).kind).toBe('other'));
});

describe('Liberty flip-flops', () => {
  it('finds the roles of the pins, and holds a scan chain off', () => {
    const state = 'ff (S, SN) { clocked_on : "!CK"; next_state : "(SE SI) + (!SE D)"; clear : "!R"; preset : "P"; }';
    const data = 'pin (D) { direction : input; nextstate_type : data; }';
    expect(cell(state + inputs('CK, SI, SE, R, P') + data + output('QN', 'SN') + output('Q', 'S')).flipFlop).toEqual({
      clock: 'CK',
      edge: 'falling',
      data: 'D',
      output: 'Q',
      invertedOutput: 'QN',
      clear: { pin: 'R', active: 0 },
      preset: { pin: 'P', active: 1 },
      held: [
        { pin: 'SI', value: 0 },
        { pin: 'SE', value: 0 },
      ],
    });
  });

  it('exchanges the roles where the state is the inverse of the data', () => {
    const state = 'ff (S, SN) { clocked_on : CK; next_state : "!D"; preset : "!R"; }';
    const { flipFlop } = cell(state + inputs('CK, D, R') + output('QN', 'S'));
    expect(flipFlop).toMatchObject({ output: undefined, invertedOutput: 'QN', clear: { pin: 'R' }, preset: undefined });
  });

  it('does not take a toggle for a plain flip-flop', () => {
    expect(
      cell(`ff (S, SN) { clocked_on : CK; next_state : "T ^ S"; } ${inputs('CK, T')} ${output('Q', 'S')}`).kind,
    ).toBe('other');
  });
});

describe('Liberty tables', () => {
  const tables = (values: string, template = 'by_load') =>
    `timing () { related_pin : "A"; cell_rise (${template}) { ${values} } rise_transition (scalar) { values ("30"); } }`;
  const library = (timing: string) =>
    read(`/* no semicolons, and other units */ time_unit : "1ps"
      capacitive_load_unit (1, ff)
      default_max_transition : 500 // and a comment
      lu_table_template (by_load) {
        variable_1 : total_output_net_capacitance
        variable_2 : input_net_transition
        index_1 ("1, 2") index_2 ("10, 20, 40")
      }
      cell (inverter) { dont_use : true ${'\n'} ${inputs('A')} ${output('Y', "A'", timing)} }`);

  it("follows the template's axes and the file's units, and extrapolates", () => {
    const [inverter] = library(tables('index_1 ("10, 30"); values ("100, 110, 150", \\\n "200, 210, 250");')).cells;
    expect(inverter).toMatchObject({ dontUse: true, inputs: [{ capacitancePf: 0.002, maxSlewNs: 0.5 }] });
    expect(inverter.arcs).toMatchObject([{ inputEdge: 1, outputEdge: 0 }]);
    const [{ delayNs, slewNs }] = inverter.arcs;
    expect(lookUp(delayNs, 0.03, 0.02)).toBeCloseTo(0.18, 12);
    expect(lookUp(delayNs, 0.06, 0.05)).toBeCloseTo(0.39, 12);
    expect(lookUp(delayNs, 0, 0)).toBeCloseTo(0.04, 12);
    expect(lookUp(slewNs, 9, 9)).toBeCloseTo(0.03, 12);
  });

  it.each([
    [tables('values ("1, 2, 3");'), /toy.lib:11:\d+: error: this table has 3 values, but its axes call for 6/],
    [tables('values ("1, two");'), /`values` must hold numbers/],
    [tables('index_1 ("2, 1");'), /ascending `index_1`/],
    [tables('', 'missing'), /no template `missing`/],
  ])('locates the fault in %s', (timing, message) => expect(() => library(timing)).toThrow(message));
});

it('refuses a file that is cut short anywhere, and a broken function', () => {
  const text = `library (toy) { cell (c) { ${inputs('A')} ${output('Y', '!A')} } }`;
  for (let length = 0; length < text.length; length++) {
    expect(() => readLiberty({ name: 'toy.lib', text: text.slice(0, length) })).toThrow(Failure);
  }
  expect(() => cell(inputs('A') + output('Y', '(A +'))).toThrow('is not a Boolean function');
});

describe('Liberty arcs', () => {
  it("launch on the `ff` group's edge whatever their type says, and never from a clear", () => {
    const state = 'ff (S, SN) { clocked_on : "!CK"; next_state : D; clear : "!R"; }';
    const timing = delayFrom('CK') + delayFrom('R') + delayFrom('R', 'timing_type : clear;');
    expect(cell(state + inputs('R, D, CK') + output('Q', 'S', timing)).arcs).toMatchObject([
      { kind: 'clock', input: 2, inputEdge: 1, outputEdge: 0 },
      { kind: 'clock', input: 2, inputEdge: 1, outputEdge: 1 },
    ]);
  });

  it('keep to the edge that their type names', () => {
    const timing = delayFrom('A', 'timing_type : combinational_fall;');
    expect(cell(inputs('A') + output('Y', '!A', timing)).arcs).toMatchObject([{ inputEdge: 0, outputEdge: 1 }]);
  });

  it.each([
    ['has no delay tables from B to Y', output('Y', 'A B', delayFrom('A'))],
    ['timed from another', output('Y', 'A', delayFrom('A')) + output('Z', '!A', delayFrom('A') + delayFrom('Y'))],
  ])('leave out a cell that %s', (reason, outputs) => {
    const { lef } = libraryNamed('generic');
    const nand = lef.macros.get('NAND2_X1')!;
    const macros = new Map([
      ...lef.macros,
      ['c', { ...nand, pins: new Map([...nand.pins, ['Z', nand.pins.get('Y')!]]) }],
    ]);
    const inverter = `cell (INV_X1) { ${inputs('A')} ${output('Y', '!A', delayFrom('A'))} }`;
    const liberty = read(`${inverter} cell (c) { ${inputs('A, B')} ${outputs} }`);
    expect(buildLibrary({ lef: { ...lef, macros }, liberty }).leftOut.get('c')).toContain(reason);
  });
});

describe('Liberty as other tools take it', () => {
  const inverter = inputs('A') + output('Y', '!A');

  it.each([
    ['a supply pin that is inout', `pg_pin (VDD) { direction : inout; } ${inverter}`],
    ['a tie cell with an open drain', output('Y', '0', 'driver_type : open_drain;')],
    ['a variable, and a comment against a name', `scale = 2.5; area/* um2 */ : 1; ${inverter}`],
    [
      'braces in the strings and comments of a group that is not read',
      `leakage_power () { when : "}\\""; /* } */ a : 1/2 // {\n b () { } } ${inverter}`,
    ],
  ])('has logic with %s', (_, body) => expect(cell(body).kind).toBe('logic'));

  it('gives an output the default capacitance', () => {
    expect(read(`default_output_pin_cap : 0.5; cell (c) { ${inverter} }`).cells[0].outputs[0].capacitancePf).toBe(0.5);
  });

  it('takes the cells of joined files, each in its own units', () => {
    const library = (unit: string) =>
      `library (${unit}) { capacitive_load_unit (1, ${unit}); cell (${unit}) { dont_use : TRUE; ${inverter} } }`;
    expect(readLiberty({ name: 'toy.lib', text: library('pf') + library('ff') }).cells).toMatchObject([
      { name: 'pf', dontUse: true, inputs: [{ capacitancePf: 2 }] },
      { name: 'ff', inputs: [{ capacitancePf: 0.002 }] },
    ]);
  });

  it.each([
    ['cell (c) { include_file (pins.lib); }', /2:12: error: `include_file` is not supported/],
    ['delay_model : generic_cmos;', /2:1: error: the delay model `generic_cmos`/],
    ['cell (c) { pin (A) { direction : input; capacitance : -1; } }', /negative capacitance/],
  ])('refuses %s', (body, message) => expect(() => read(body)).toThrow(message));
});
