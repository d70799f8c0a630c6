import { isSignedType, type DataType, type Dimension, type Port } from '../ir/interface.ts';
import { range } from '../support/collections.ts';
import { binaryDigits, type Ternary } from './ternary.ts';

/** A number within a port: a scalar or a vector of bits, or the whole of the port. */
export interface Field {
  /** As VHDL names it, such as `m(0, 1).re`. */
  readonly name: string;
  readonly type: DataType;
  /** The position of its lowest bit in the port. */
  readonly low: number;
  readonly least: bigint;
  readonly greatest: bigint;
}

export function isVector(type: DataType): boolean {
  if (type.kind !== 'array' || type.dimensions.length > 1) return false;
  return type.element.kind === 'logic' || type.element.mark === 'std.standard.bit';
}

export function wholeField({ name, type, signed }: Port): Field {
  return fieldOf(name, type, 0, signed);
}

/** The scalars and vectors of a port, most significant first. */
export function fieldsOf(port: Port): Field[] {
  const visit = (name: string, type: DataType, low: number): Field[] => {
    const parts = partsOf(name, type);
    if (!parts) return [fieldOf(name, type, low, type === port.type ? port.signed : isSignedType(type))];
    let top = low + type.bits;
    return parts.flatMap((part) => visit(part.name, part.type, (top -= part.type.bits)));
  };
  return visit(port.name, port.type, 0).filter(({ type }) => type.bits > 0);
}

function partsOf(name: string, type: DataType): { name: string; type: DataType }[] | undefined {
  if (type.kind === 'record') return type.fields.map((field) => ({ ...field, name: `${name}.${field.name}` }));
  if (type.kind !== 'array' || isVector(type)) return undefined;
  if (type.bits === 0) return [];
  return type.dimensions
    .map(indexNames)
    .reduce((rows, columns) => rows.flatMap((row) => columns.map((column) => `${row}, ${column}`)))
    .map((index) => ({ name: `${name}(${index})`, type: type.element }));
}

function indexNames({ left, right, index }: Dimension): string[] {
  return range(Math.abs(right - left) + 1)
    .map((offset) => left + Math.sign(right - left) * offset)
    .map((position) => (index.kind === 'enumeration' ? index.literals[position] : String(position)));
}

function fieldOf(name: string, type: DataType, low: number, signed: boolean): Field {
  if (type.kind === 'integer' || type.kind === 'enumeration') {
    return { name, type, low, least: BigInt(type.low), greatest: BigInt(type.high) };
  }
  const count = 1n << BigInt(type.bits);
  const least = signed ? -count / 2n : 0n;
  return { name, type, low, least, greatest: least + count - 1n };
}

/** A field's number as bits in their place in the port. */
export function bitsOf({ type, low }: Field, number: bigint): bigint {
  return BigInt.asUintN(type.bits, number) << BigInt(low);
}

export function numberOf({ type, low, least }: Field, portBits: bigint): bigint {
  return (least < 0n ? BigInt.asIntN : BigInt.asUintN)(type.bits, portBits >> BigInt(low));
}

/** A port's value for people: numbers and literals where the bits are known, else the bits. */
export function formatValue(port: Port, { value, unknown }: Ternary): string {
  const texts = fieldsOf(port).map((field) => {
    const { type, low } = field;
    const part = (bits: bigint): bigint => BigInt.asUintN(type.bits, bits >> BigInt(low));
    if (part(unknown)) return `"${binaryDigits({ value: part(value), unknown: part(unknown) }, type.bits, 'X')}"`;
    const number = numberOf(field, value);
    return (type.kind === 'enumeration' && type.literals[Number(number)]) || String(number);
  });
  return texts.length === 1 ? texts[0] : `(${texts.join(', ')})`;
}
