import { describe, expect, it } from 'vitest';
import { checkNetlist } from '../../../src/gates/check.ts';
import { readVerilog } from '../../../src/gates/verilog/read.ts';
import { writeNetlist } from '../../../src/gates/verilog/write.ts';
import { Failure } from '../../../src/support/diagnostic.ts';
import type { Library } from '../../../src/technology/library.ts';
import { libraryNamed } from '../../libraries.ts';

const generic = libraryNamed('generic');
const read = (text: string, library = generic, top?: string) => readVerilog([{ name: 'n.v', text }], library, top);

/** Each instance as `CELL PIN=net ...`. */
function cellsOf(text: string, library?: Library) {
  const netlist = read(text, library);
  expect(checkNetlist(netlist, library ?? generic)).toEqual([]);
  return netlist.instances.map(({ cell, pins }) =>
    [cell, ...Object.entries(pins).map(([pin, net]) => `${pin}=${netlist.nets[net].name}`)].join(' '),
  );
}

const YOSYS_STYLE = `/* comment */ (* top = 1 *) module m (a, y);
  (* src = "m.v:1" *) input [0:2] a; wire [0:2] a; output [5:3] y; wire [1:0] \\u.bus ; // comment
  NAND2_X1 \\$abc$1 (.A(\\u.bus [1]), .B(\\u.bus [0]), .Y(y[3]));
  assign \\u.bus = a[1:2], y[5:4] = {a[0], 1'h1};
endmodule`;

describe('the netlist reader', () => {
  it('joins assigned nets, and buffers an output that is an input or a constant', () => {
    expect(cellsOf(YOSYS_STYLE)).toEqual([
      'TIE1 Y=constant_1',
      'NAND2_X1 A=a[1] B=a[2] Y=y[3]',
      'BUF_X1 A=constant_1 Y=y[4]',
      'BUF_X1 A=a[0] Y=y[5]',
    ]);
    const { ports, nets } = read(YOSYS_STYLE);
    expect(ports[0].nets.map((net) => nets[net].name)).toEqual(['a[2]', 'a[1]', 'a[0]']);
  });

  it("keeps the file's plain names, and makes the others plain and distinct", () => {
    const text = 'module m (input a, output y); INV_X1 \\$1  (.A(a), .Y(_2_)), n_1 (.A(_2_), .Y(y)); endmodule';
    const { nets, instances } = read(text);
    expect([...nets, ...instances].map(({ name }) => name)).toEqual(['a', 'y', '_2_', 'n_1_2', 'n_1']);
  });

  it('reads back what hlsc writes', () => {
    expect(cellsOf(writeNetlist(read(YOSYS_STYLE)))).toEqual(cellsOf(YOSYS_STYLE));
  });

  it('drops supplies and fillers, and ties a net where there are no tie cells', () => {
    const text = `module m (inout vdd, gnd, input a, output y);
      FILL f (.VDD(vdd), .VSS(gnd)); NOR2_X1 g (.VDD(vdd), .VSS(gnd), .A(a), .B(gnd), .Y(y)); endmodule`;
    const { ports, nets, instances } = read(text, { ...generic, ties: [undefined, undefined] });
    expect(ports.map((port) => port.name)).toEqual(['a', 'y']);
    expect(instances.map(({ pins }) => nets[pins.B].tied)).toEqual([0]);
  });

  it('drops antenna diodes', () => {
    const diode = { ...generic.lef.macros.get('INV_X1')!, subclass: 'antennacell' };
    const library = { ...generic, lef: { ...generic.lef, macros: new Map([...generic.lef.macros, ['DIODE', diode]]) } };
    const text = 'module m (input a, output y); DIODE d (.A(a)); INV_X1 g (.A(a), .Y(y)); endmodule';
    expect(cellsOf(text, library)).toEqual(['INV_X1 A=a Y=y']);
  });

  it('repeats, and fills a short value with zeros', () => {
    const cells = cellsOf('module m (input a, output [2:0] y); assign y = {2{a}}; endmodule');
    expect(cells.slice(1)).toEqual(['BUF_X1 A=a Y=y[0]', 'BUF_X1 A=a Y=y[1]', 'BUF_X1 A=constant_0 Y=y[2]']);
  });

  it.each([
    ['s', 's[1]'],
    ["2'sb10", 'constant_1'],
    ['s[1:0]', 'constant_0'],
    ['{s}', 'constant_0'],
  ])('extends %s with %s', (value, top) => {
    const cells = cellsOf(`module m (input signed [1:0] s, output [2:0] y); assign y = ${value}; endmodule`);
    expect(cells.at(-1)).toBe(`BUF_X1 A=${top} Y=y[2]`);
  });

  it.each([
    ['`ifdef POWER', /2:1: error: macros and conditional compilation/],
    ['always @(a) y = a;', /n.v:2:1: error: `always` has no place/],
    ['assign y = ~a;', /expected a name/],
    ['NAND9 g (.A(a), .Y(y));', /has no cell `NAND9`/],
    ['INV_X1 g (a, y);', /connection by name/],
    ['INV_X1 g (.I(a), .Y(y));', /has no pin `I`/],
    ['INV_X1 g (.A(), .Y(y));', /input `A` of `g` is not connected/],
    ['INV_X1 g (.A(n), .Y(y));', /nothing drives `n`/],
    ['', /nothing drives `y`/],
    ['INV_X1 g (.A(a), .Y(y)), h (.A(a), .Y(y));', /`y` has more than one driver/],
    ['INV_X1 g (.A(y), .Y(a));', /`a` has more than one driver/],
    ['wire [1:0] w; assign w[2] = a;', /not declared with these bits/],
    ['wire [1:0] w; INV_X1 g (.A(w), .Y(y));', /takes one net/],
    ['wire [1:0] y;', /2:12: error: `y` is declared before with other bits/],
    ["assign y = 2'b12;", /not a valid number/],
    ['part p (.a(a)); endmodule module part (input a);', /hierarchical/],
    ['endmodule module other;', /which module is the top[^]*m, other/],
  ])('refuses %s', (body, message) => {
    expect(() => read(`module m (input a, output y);\n${body} endmodule`)).toThrow(message);
  });

  it('refuses a file that is cut short anywhere', () => {
    for (let end = 0; end < YOSYS_STYLE.length; end++) expect(() => read(YOSYS_STYLE.slice(0, end))).toThrow(Failure);
  });
});

it('writes no module that would be an instance of itself', () => {
  expect(() => writeNetlist({ ...read(YOSYS_STYLE), name: 'NAND2_X1' })).toThrow("as is one of the library's cells");
});
