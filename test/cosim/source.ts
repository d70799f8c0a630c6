import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Interface } from '../../src/ir/interface.ts';
import type { PortValues } from '../../src/ir/interpret.ts';
import type { SourceFile } from '../../src/support/source.ts';
import { benchTable } from '../../src/verify/bench/table.ts';
import type { Ternary } from '../../src/verify/ternary.ts';
import { cellOf, vectorOf, VhdlPorts, vhdlRows } from '../../src/verify/bench/vhdl.ts';
import { runTool } from '../judges.ts';

/** A design as GHDL is to elaborate it. */
export interface Elaboration {
  readonly files: readonly SourceFile[];
  readonly architecture?: string;
  readonly generics?: Readonly<Record<string, string>>;
  /** By default 93, and then 08 if that fails. */
  readonly standard?: '93' | '08';
}

export interface SourceRun {
  /** The outputs after each row. There are fewer than rows if GHDL stopped. */
  readonly outputs: readonly ReadonlyMap<string, Ternary>[];
  /** What else GHDL printed. */
  readonly log: string;
  readonly flags: string[];
  readonly paths: string[];
}

/** Applies each row of inputs to the source in GHDL. The first row is there from time zero. */
export async function runSource(folder: string, design: Elaboration, top: Interface, rows: readonly PortValues[]) {
  const paths = design.files.map(({ text }, index) => {
    writeFileSync(join(folder, `source${index}.vhd`), text.replace(/[^\0-\x7f\xa0-\xff]/g, '?'), 'latin1');
    return `source${index}.vhd`;
  });
  writeFileSync(join(folder, 'recorder.vhd'), recorder(design, top, rows), 'latin1');
  let log = '';
  let run!: SourceRun;
  for (const standard of design.standard ? [design.standard] : ['93', '08']) {
    const flags = ghdlFlags(standard);
    const quiet = ['--assert-level=none', '--ieee-asserts=disable'];
    const args = ['-c', ...flags, '-Wno-hide', ...paths, 'recorder.vhd', '-r', 'hlsc_recorder', ...quiet];
    const { stdout, stderr } = await runTool('ghdl', args, folder, 60_000);
    const lines = stdout.split('\n');
    const outputs = lines.filter((line) => line.startsWith(MARK)).map((line) => parseOutputs(top, line));
    log += [stderr, ...lines.filter((line) => !line.startsWith(MARK)).slice(-6)].join('\n').slice(-1500).trim();
    run = { outputs, log, flags, paths };
    if (outputs.length > 0) break;
  }
  return run;
}

export function ghdlFlags(standard: string) {
  return [standard === '93' ? '--std=93c' : '--std=08', '-fsynopsys', '-fexplicit', '-frelaxed'];
}

const MARK = '@outputs';

function parseOutputs({ ports }: Interface, line: string) {
  const words = line.split(' ').slice(1);
  const number = (word: string, ones: RegExp) => BigInt(`0b${word.replace(/./g, (digit) => `${+ones.test(digit)}`)}`);
  return new Map(
    ports
      .filter(({ direction }) => direction === 'out')
      .map(({ name }, index) => [
        name,
        { value: number(words[index], /[1H]/), unknown: number(words[index], /[^01LH]/) },
      ]),
  );
}

/** Left to itself, `ghdl -c` would take the first. */
function lastArchitecture({ files }: Elaboration, entity: string) {
  const text = files.map((file) => file.text.replace(/--.*|\/\*[^]*?\*\//g, '')).join('\n');
  const architectures = [...text.matchAll(/\barchitecture\s+(\w+)\s+of\s+(\w+)/gi)];
  return architectures.findLast((match) => match[2].toLowerCase() === entity)?.[1];
}

function recorder(design: Elaboration, top: Interface, rows: readonly PortValues[]) {
  const { architecture = lastArchitecture(design, top.name), generics = {} } = design;
  const table = benchTable({ source: top, ports: top.ports });
  const ports = new VhdlPorts(top.ports);
  const signals = ports.declarations(
    new Map(table.inputs.map((column) => [column.port.name, cellOf('first_row', column)])),
  );
  const drives = table.inputs.map((column) => ports.drive(column, 'rows(index)'));
  const images = table.outputs.map((column) => ` & ' ' & image(${vectorOf(column, ports.bitsOf(column.port.name))})`);
  const actuals = Object.entries(generics).map(([name, value]) => `${name} => ${value}`);
  const unit = `${top.name}${architecture ? `(${architecture})` : ''}${actuals.length > 0 ? ` generic map (${actuals})` : ''}`;
  const steps = rows.map((inputs) => ({ inputs, outputs: new Map(), stimulus: { inputs, reset: false }, number: 0 }));
  return `${ports.scope.contextClause().join('\n')}
entity hlsc_recorder is end;
architecture bench of hlsc_recorder is
${[...vhdlRows(table, { steps }), ...ports.scope.declarations.flat(), ...signals].join('\n')}
function image(bits : unsigned) return string is
  constant digits : string(1 to 9) := "UX01ZWLH-";
  constant ordered : unsigned(1 to bits'length) := bits;
  variable text : string(ordered'range);
begin
  for i in text'range loop text(i) := digits(std_ulogic'pos(ordered(i)) + 1); end loop;
  return text;
end;
begin
${ports.instance(unit).join('\n')}
process
  variable text : std.textio.line;
begin
  for index in 0 to count - 1 loop
    ${drives.join('\n    ')}
    wait for 1 ms;
    std.textio.write(text, string'("${MARK}"${images.join('\n')}));
    std.textio.writeline(std.textio.output, text);
  end loop;
  wait;
end process;
end;
`;
}
