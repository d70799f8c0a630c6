import { moduleName, Namespace, portName, verilogIdentifier } from '../../rtl/names.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import { comment, fill, indent, separated } from '../../rtl/text.ts';
import { verilogPort, verilogRange } from '../../rtl/verilog-expression.ts';
import type { Script } from '../script.ts';
import { binaryDigits, type Ternary } from '../ternary.ts';
import { benchHeader, benchTable, type BenchTable } from './table.ts';

/** The bench's signal for each port. None is a name of the bench's own, since those have no such prefix. */
type Signals = (port: string) => string;

/** A Verilog-2005 bench, module `<top>_tb`, for the RTL or the gate netlist. Inputs are unknown except when offered. */
export function writeVerilogBench(rtl: Rtl, script: Script): string {
  const table = benchTable(rtl);
  const namespace = new Namespace([]);
  const names = new Map(rtl.ports.map(({ name }) => [name, namespace.claim(`dut_${name}`)]));
  const signal: Signals = (port) => names.get(port)!;
  const rows = script.steps.map((step, index) => `rows[${index}] = {${table.cellsOf(step).map(literal).join(', ')}};`);
  const connections = rtl.ports.map(({ name }) => `.${verilogPort(name)}(${signal(name)})`);
  const body = [
    `localparam COUNT = ${rows.length}, HALF_PERIOD = 50;`,
    ...rtl.ports.map(({ name, direction, type }) => {
      return `${direction === 'in' ? 'reg' : 'wire'} ${verilogRange(type.bits)}${signal(name)};`;
    }),
    `reg [${table.width - 1}:0] rows [0:COUNT];`,
    `reg [${table.width - 1}:0] row;`,
    'integer sent = 0, received = 0, gap = 0, waited = 0;',
    '',
    `${verilogIdentifier(moduleName(rtl))} dut (`,
    ...indent(separated(connections, ',')),
    ');',
    '',
    ...tasks(table, signal),
    '',
    'initial begin',
    ...indent([...rows, `rows[COUNT] = 0;`, ...(rtl.handshake ? transactions(rtl, script, table, signal) : STEPS)]),
    '  $display("PASS: %0d rows", COUNT);',
    '  $finish;',
    'end',
  ];
  return [
    ...fill(benchHeader(rtl, table)).map((line) => comment('//', line)),
    '`timescale 1ns / 1ps',
    `module ${moduleName(rtl)}_tb;`,
    ...indent(body),
    'endmodule',
    '',
  ].join('\n');
}

function literal({ value, width }: { value: Ternary; width: number }): string {
  return value.unknown ? `${width}'b${binaryDigits(value, width)}` : `${width}'h${value.value.toString(16)}`;
}

function tasks({ width, inputs, outputs }: BenchTable, signal: Signals): string[] {
  const drives = inputs.map(({ port, high, low }) => `${signal(port.name)} = bits[${high}:${low}];`);
  const checks = outputs.flatMap(({ port, high, low }) => {
    const [actual, expected] = [signal(port.name), `row[${high}:${low}]`];
    return [
      `if ((${actual} ^ ${expected}) !== (${expected} ^ ${expected})) begin`,
      `  $display("FAIL: row %0d: ${portName(port)} is %b, not %b", index, ${actual}, ${expected});`,
      '  $finish;',
      'end',
    ];
  });
  return [
    `task drive(input [${width - 1}:0] bits);`,
    '  begin',
    ...indent(drives, 2),
    '  end',
    'endtask',
    '',
    '// An unknown bit in a row matches anything.',
    'task check(input integer index);',
    '  begin',
    ...indent(['row = rows[index];', ...checks], 2),
    '  end',
    'endtask',
  ];
}

const STEPS = [
  'for (sent = 0; sent < COUNT; sent = sent + 1) begin',
  '  drive(rows[sent]);',
  '  #HALF_PERIOD check(sent);',
  'end',
];

/** One pass of the loop is one clock cycle. `fresh` says that a reset has come, and no transaction since. */
function transactions(rtl: Rtl, script: Script, { width }: BenchTable, signal: Signals): string[] {
  const [clock, reset, start] = [rtl.clock!.port, rtl.reset!.port, rtl.handshake!.start].map(signal);
  const [idle, active] = rtl.clock!.edge === 'rising' ? [0, 1] : [1, 0];
  const asksForReset = `rows[sent][${width - 1}]`;
  const cycle = [
    `${clock} = ${idle};`,
    `${reset} = ${rtl.reset!.active ? '' : '!'}(!fresh && received == sent && (sent == 0 || ${asksForReset}));`,
    `${start} = sent < COUNT && gap == 0 && (fresh || sent > 0 && !${asksForReset});`,
    `drive(${start} ? rows[sent] : {${width}{1'bx}});`,
    `#HALF_PERIOD if (${reset} == ${rtl.reset!.active}) fresh = 1;`,
    'else begin',
    ...indent(handshakeChecks(rtl, script, signal)),
    'end',
    'waited = waited + 1;',
    `${clock} = ${active};`,
    '#HALF_PERIOD;',
  ];
  return [
    'begin : run',
    '  reg fresh;',
    '  fresh = 0;',
    '  // Transactions come back to back, with a gap now and then. The last is followed by idle cycles.',
    '  while (received < COUNT || waited < 4) begin',
    ...indent(cycle, 2),
    '  end',
    'end',
  ];
}

function handshakeChecks(
  { handshake, initiationInterval }: Rtl,
  { patienceCycles }: Script,
  signal: Signals,
): string[] {
  const [start, ready, done] = [handshake!.start, handshake!.ready, handshake!.done].map(signal);
  const holding =
    initiationInterval === undefined ? ['else if (received == sent && sent > 0 && !fresh) check(sent - 1);'] : [];
  return [
    `if (^{${ready}, ${done}} === 1'bx || ${done} && received == sent || waited > ${patienceCycles}) begin`,
    '  $display("FAIL: row %0d: the handshake is broken", received);',
    '  $finish;',
    'end',
    `if (${done}) begin`,
    '  check(received);',
    '  received = received + 1;',
    '  waited = 0;',
    'end',
    ...holding,
    `if (${start} && ${ready}) begin`,
    '  sent = sent + 1;',
    '  fresh = 0;',
    '  gap = sent % 8 < 5 ? 0 : sent % 7;',
    'end',
    `else if (${ready} && gap > 0) gap = gap - 1;`,
  ];
}
