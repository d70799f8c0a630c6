import type { DataType, Port } from '../../ir/interface.ts';
import { entityName, Namespace, portName } from '../../rtl/names.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import { comment, fill, indent, paragraphs, separated } from '../../rtl/text.ts';
import { vhdlFromBits, vhdlToBits } from '../../rtl/vhdl-conversion.ts';
import { VhdlScope } from '../../rtl/vhdl-scope.ts';
import type { Script } from '../script.ts';
import { binaryDigits } from '../ternary.ts';
import { benchHeader, benchTable, type BenchTable, type Column } from './table.ts';

/** The bench's side of the ports. Its signals have a prefix, so they hide no other name. */
export class VhdlPorts {
  readonly scope = new VhdlScope([], new Namespace([]));
  private readonly names: ReadonlyMap<string, string>;

  constructor(private readonly ports: readonly Port[]) {
    this.names = new Map(ports.map(({ name }) => [name, this.scope.namespace.claim(`dut_${name}`)]));
  }

  signal(port: string): string {
    return this.names.get(port)!;
  }

  /** The port's value for some bits, which must be known. */
  valueOf(port: string, bits: string): string {
    return vhdlFromBits(this.scope, this.typeOf(port), bits);
  }

  /** The statement that gives an input its value in a row. */
  drive(column: Column, row: string): string {
    return `${this.signal(column.port.name)} <= ${this.valueOf(column.port.name, cellOf(row, column))};`;
  }

  bitsOf(port: string): string {
    return vhdlToBits(this.scope, this.typeOf(port), this.signal(port), true);
  }

  /** An input starts with the given bits, if any. */
  declarations(initial: ReadonlyMap<string, string>): string[] {
    return this.ports.map(({ name, type }) => {
      const value = initial.has(name) ? ` := ${this.valueOf(name, initial.get(name)!)}` : '';
      return `signal ${this.signal(name)} : ${this.scope.spell(type.declaration)}${value};`;
    });
  }

  instance(entity: string): string[] {
    const associations = this.ports.map(({ name }) => `${name} => ${this.signal(name)}`);
    if (associations.length === 0) return [`dut : entity work.${entity};`];
    return [`dut : entity work.${entity} port map (`, ...indent(separated(associations, ',', ');'))];
  }

  private typeOf(port: string): DataType {
    return this.ports.find(({ name }) => name === port)!.type;
  }
}

export function cellOf(row: string, { high, low }: Column): string {
  return high === low ? `${row}(${low})` : `${row}(${high} downto ${low})`;
}

/**
 * The declarations of a table of steps, `rows`, with a spare row of zeros at its end. `first_row` is a function since
 * GHDL 2.0 gets the bits of a locally static row wrong.
 */
export function vhdlRows(table: BenchTable, { steps }: Pick<Script, 'steps'>): string[] {
  const rows = steps.map((step) =>
    table.cellsOf(step).map(({ value, width }) => `"${binaryDigits(value, width, '-')}"`),
  );
  return [
    `constant count : integer := ${steps.length};`,
    `subtype row_type is unsigned(${table.width - 1} downto 0);`,
    'type rows_type is array (0 to count) of row_type;',
    'constant rows : rows_type := (',
    ...indent([
      ...rows.map((cells, index) => `${index} => ${cells.join(' & ')},`),
      `${steps.length} => (others => '0'));`,
    ]),
    'function first_row return row_type is begin return rows(0); end function;',
  ];
}

/** A VHDL-93 bench, entity `<top>_tb`, for the RTL. A mismatch is an assertion of severity failure. */
export function writeVhdlBench(rtl: Rtl, script: Script): string {
  const table = benchTable(rtl);
  const ports = new VhdlPorts(rtl.ports);
  const initial = new Map(table.inputs.map((column) => [column.port.name, cellOf('first_row', column)]));
  const signals = ports.declarations(initial);
  const process = [
    'process',
    ...indent(procedures(table, ports)),
    ...(rtl.handshake ? indent(TRANSACTION_VARIABLES) : []),
    'begin',
    ...indent(rtl.handshake ? transactions(rtl, script, ports) : STEPS),
    `  report "PASS: " & integer'image(count) & " rows";`,
    '  wait;',
    'end process;',
  ];
  const constants = ['constant half_period : time := 50 ns;', ...vhdlRows(table, script)];
  return [
    ...fill(benchHeader(rtl, table)).map((line) => comment('--', line)),
    ...ports.scope.contextClause(),
    '',
    `entity ${entityName(rtl, 'tb')} is`,
    'end entity;',
    '',
    `architecture bench of ${entityName(rtl, 'tb')} is`,
    ...indent(paragraphs([constants, ...ports.scope.declarations, signals])),
    'begin',
    ...indent(paragraphs([ports.instance(entityName(rtl)), process])),
    'end architecture;',
    '',
  ].join('\n');
}

function procedures({ inputs, outputs }: BenchTable, ports: VhdlPorts): string[] {
  const drives = inputs.map((column) => ports.drive(column, 'row'));
  const checks = outputs.flatMap((column) => [
    `assert matches(${vectorOf(column, ports.bitsOf(column.port.name))}, rows(index)(${column.high} downto ${column.low}))`,
    `  report "FAIL: row " & integer'image(index) & ": ${portName(column.port)} is wrong" severity failure;`,
  ]);
  return [
    'procedure drive(row : row_type) is',
    'begin',
    ...indent(drives),
    'end procedure;',
    '',
    "-- A '-' in a row matches anything.",
    'function matches(actual, expected : unsigned) return boolean is',
    "  constant bits : unsigned(expected'range) := actual;",
    'begin',
    "  for i in expected'range loop",
    "    if expected(i) /= '-' and expected(i) /= bits(i) then return false; end if;",
    '  end loop;',
    '  return true;',
    'end function;',
    '',
    'procedure check(index : integer) is',
    'begin',
    ...indent(checks),
    'end procedure;',
  ];
}

export function vectorOf({ high, low }: Column, bits: string): string {
  return high === low ? `unsigned'(0 => ${bits})` : bits;
}

const STEPS = [
  'for index in 0 to count - 1 loop',
  '  drive(rows(index));',
  '  wait for half_period;',
  '  check(index);',
  'end loop;',
];

const TRANSACTION_VARIABLES = [
  '',
  'variable sent, received, gap, waited : integer := 0;',
  'variable fresh, resetting, offering, ready, done : boolean := false;',
];

/** One pass of the loop is one clock cycle. `fresh` says that a reset has come, and no transaction since. */
function transactions(rtl: Rtl, script: Script, ports: VhdlPorts): string[] {
  const { start, ready, done } = rtl.handshake!;
  const { clock, reset } = rtl;
  const set = (port: string, level: number): string =>
    `${ports.signal(port)} <= ${ports.valueOf(port, `std_logic'('${level}')`)};`;
  const edgeLevel = clock!.edge === 'rising' ? 1 : 0;

  return [
    '-- Transactions come back to back, with a gap now and then. The last is followed by idle cycles.',
    'while received < count or waited < 4 loop',
    ...indent([
      set(clock!.port, 1 - edgeLevel),
      "resetting := not fresh and received = sent and (sent = 0 or rows(sent)(row_type'high) = '1');",
      "offering := sent < count and gap = 0 and (fresh or (sent > 0 and rows(sent)(row_type'high) = '0'));",
      `if resetting then ${set(reset!.port, reset!.active)} else ${set(reset!.port, 1 - reset!.active)} end if;`,
      `if offering then ${set(start, 1)} drive(rows(sent)); else ${set(start, 0)} drive(not rows(sent)); end if;`,
      'wait for half_period;',
      `ready := ${ports.bitsOf(ready)} = '1';`,
      `done := ${ports.bitsOf(done)} = '1';`,
      'if resetting then',
      '  fresh := true;',
      'else',
      ...indent(handshakeChecks(rtl, script)),
      'end if;',
      'waited := waited + 1;',
      set(clock!.port, edgeLevel),
      'wait for half_period;',
    ]),
    'end loop;',
  ];
}

function handshakeChecks({ initiationInterval }: Rtl, { patienceCycles }: Script): string[] {
  const holding =
    initiationInterval === undefined ? ['elsif received = sent and not fresh then', '  check(sent - 1);'] : [];
  return [
    `assert not (done and received = sent) and waited <= ${patienceCycles}`,
    `  report "FAIL: row " & integer'image(received) & ": the handshake is broken" severity failure;`,
    'if done then',
    '  check(received);',
    '  received := received + 1;',
    '  waited := 0;',
    ...holding,
    'end if;',
    'if offering and ready then',
    '  sent := sent + 1;',
    '  fresh := false;',
    '  if sent mod 8 >= 5 then gap := sent mod 7; end if;',
    'elsif ready and gap > 0 then',
    '  gap := gap - 1;',
    'end if;',
  ];
}
