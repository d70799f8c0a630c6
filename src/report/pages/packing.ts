/**
 * Tables of 31-bit integers as text, at about a character for each entry. A column lists its distinct values, and then
 * each row as a step through that list: a layout's coordinates lie on few tracks, and neighbours on near ones.
 */
import { decode, encode } from 'vlq';

export interface PackedTable {
  readonly rows: number;
  /** Both in base-64 VLQ. A column with a single value has no steps. */
  readonly columns: readonly (readonly [values: string, steps: string])[];
}

export function packTable(columns: readonly (readonly number[])[]): PackedTable {
  return { rows: columns[0].length, columns: columns.map(packColumn) };
}

export function unpackTable({ rows, columns }: PackedTable): Int32Array[] {
  return columns.map(([packedValues, steps]) => {
    const values = runningSums(decode(packedValues));
    if (steps === '') return new Int32Array(rows).fill(values[0]);
    return runningSums(decode(steps)).map((rank) => values[rank]);
  });
}

function packColumn(column: readonly number[]): [string, string] {
  const values = [...new Set(column)].sort((a, b) => a - b);
  const ranks = new Map(values.map((value, rank) => [value, rank]));
  const steps = values.length > 1 ? differences(column.map((value) => ranks.get(value)!)) : [];
  return [encode(differences(values)), encode(steps)];
}

function differences(numbers: readonly number[]): number[] {
  return numbers.map((number, index) => (index > 0 ? number - numbers[index - 1] : number));
}

function runningSums(steps: readonly number[]): Int32Array {
  let sum = 0;
  return Int32Array.from(steps, (step) => (sum += step));
}
