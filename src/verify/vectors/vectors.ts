import { closest } from 'fastest-levenshtein';
import type { Port } from '../../ir/interface.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import { mask } from '../../support/bits.ts';
import { fail, type Diagnostic } from '../../support/diagnostic.ts';
import type { SourceFile } from '../../support/source.ts';
import { dataInputs, dataOutputs, type Stimulus } from '../stimulus.ts';
import { allUnknown, type Ternary } from '../ternary.ts';
import { bitsOf, fieldsOf, wholeField, type Field } from '../values.ts';
import { readTable, type Row } from './csv.ts';
import { holdsBitStrings, parseValue } from './literal.ts';

interface Target {
  readonly port: Port;
  readonly field: Field;
}

interface Column extends Target {
  readonly index: number;
  readonly binary: boolean;
}

export interface Vectors {
  readonly stimuli: readonly Stimulus[];
  /** Warnings of columns that name no port. */
  readonly diagnostics: readonly Diagnostic[];
}

/** A design as its vectors see it. */
type Pins = Pick<Rtl, 'source' | 'ports' | 'reset'>;

const DONT_CARE = /^(-|x|)$/i;

/**
 * Reads stimuli from a table with a column for each input, or for each of its elements and fields, and a row for each
 * transaction or clock cycle. Columns for the reset and the outputs are optional.
 */
export function readVectors(file: SourceFile, rtl: Pins): Vectors {
  const inputs = dataInputs(rtl.source);
  const ports = [...inputs, ...dataOutputs(rtl.source), ...rtl.ports.filter(({ name }) => name === rtl.reset?.port)];
  const targets = new Map(
    ports.flatMap((port) => [...fieldsOf(port), wholeField(port)].map((field) => [keyOf(field.name), { port, field }])),
  );
  const table = readTable(file, (cell) => targets.has(keyOf(cell)));
  if (!table) {
    const help = `the first row names the ports, such as: ${ports.map(({ name }) => name).join(',')}`;
    fail('input', `${file.name} has no row of port names`, { help });
  }
  const { header, rows } = table;
  if (rows.length === 0) fail('input', 'there are no vectors under this header', { span: header.span });
  const columns = header.cells.flatMap((heading, index) => {
    const target = targets.get(keyOf(heading));
    const cells = rows.map((row) => row.cells[index] ?? '').filter((cell) => !DONT_CARE.test(cell));
    return target ? [{ ...target, index, binary: holdsBitStrings(target.field, cells) }] : [];
  });
  const ignored = header.cells.filter((heading) => heading !== '' && !targets.has(keyOf(heading)));
  checkColumns(header, columns, inputs, ignored);
  const diagnostics = ignored.map((heading): Diagnostic => {
    const message = `the column \`${heading}\` is ignored, since it names no data port`;
    return { severity: 'warning', message, span: header.span };
  });
  return { stimuli: rows.map((row) => stimulusOf(row, columns, rtl)), diagnostics };
}

/** `M[0][1]`, `m(0)(1)` and `m(0, 1)` are one name. */
function keyOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/[\s\\]/g, '')
    .replace(/[)\]][([]/g, ',')
    .replaceAll('[', '(')
    .replaceAll(']', ')');
}

function placeOf({ type, low }: Field): bigint {
  return mask(type.bits) << BigInt(low);
}

function checkColumns(
  { span }: Row,
  columns: readonly Column[],
  inputs: readonly Port[],
  ignored: readonly string[],
): void {
  const covered = new Map<Port, bigint>();
  for (const { port, field } of columns) {
    const before = covered.get(port) ?? 0n;
    if (before & placeOf(field)) fail('input', `two columns give \`${field.name}\``, { span });
    covered.set(port, before | placeOf(field));
  }
  for (const port of inputs) {
    const missing = fieldsOf(port).find((field) => !((covered.get(port) ?? 0n) & placeOf(field)));
    if (!missing) continue;
    const help = ignored.length > 0 ? `the column \`${closest(missing.name, [...ignored])}\` names no port` : undefined;
    fail('input', `no column gives the input \`${missing.name}\``, { span, help });
  }
}

function stimulusOf({ cells, span }: Row, columns: readonly Column[], { reset }: Pins): Stimulus {
  const inputs = new Map<string, bigint>();
  const claimed = new Map<string, Ternary>();
  for (const { port, field, index, binary } of columns) {
    const cell = cells[index] ?? '';
    if (port.direction === 'out' && DONT_CARE.test(cell)) continue;
    const bits = bitsOf(field, parseValue(cell, { port, field, binary, span }));
    if (port.direction === 'in') {
      inputs.set(port.name, (inputs.get(port.name) ?? 0n) | bits);
    } else {
      const { value, unknown } = claimed.get(port.name) ?? allUnknown(port.type.bits);
      claimed.set(port.name, { value: value | bits, unknown: unknown & ~placeOf(field) });
    }
  }
  const resetting = reset !== undefined && inputs.get(reset.port) === BigInt(reset.active);
  if (reset) inputs.delete(reset.port);
  return { inputs, reset: resetting, claimed, span };
}
