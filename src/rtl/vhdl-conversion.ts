/** Between a port's own type and its bits: a `std_logic` if there is one, else an `unsigned`. */
import type { DataType } from '../ir/interface.ts';
import { indent } from './text.ts';
import { vhdlFunction } from './vhdl-functions.ts';
import type { VhdlScope } from './vhdl-scope.ts';

const INTEGER = 'std.standard.integer';
const STD_LOGIC = 'ieee.std_logic_1164.std_logic';
const LOGIC: DataType = { kind: 'logic', mark: STD_LOGIC, declaration: STD_LOGIC, bits: 1 };

export function vhdlBitsType({ library }: VhdlScope, width: number): string {
  return width === 1 ? library.std_logic : `${library.unsigned}(${width - 1} downto 0)`;
}

/** An expression for the bits of `value`. Metavalues become 0 unless they are to be kept. */
export function vhdlToBits(scope: VhdlScope, type: DataType, value: string, keepUnknown = false): string {
  if (type.kind === 'array' || type.kind === 'record') {
    const vector = isIeeeVector(type) ? `${scope.library.unsigned}(${value})` : `${packer(scope, type)}(${value})`;
    if (type.bits === 1) return vhdlToBits(scope, LOGIC, `${vector}(0)`, keepUnknown);
    return keepUnknown ? vector : `${vhdlFunction(scope, 'known')}(${vector})`;
  }
  if (type.kind === 'logic') {
    return keepUnknown ? value : `${vhdlFunction(scope, 'to_logic')}(${scope.library.to_x01}(${value}) = '1')`;
  }
  const number = type.mark === INTEGER ? value : `${scope.spell(type.mark)}'pos(${value})`;
  if (type.bits === 1) return `${vhdlFunction(scope, 'to_logic')}(${number} /= 0)`;
  const { unsigned, to_signed, to_unsigned } = scope.library;
  return type.low < 0
    ? `${unsigned}(${to_signed}(${number}, ${type.bits}))`
    : `${to_unsigned}(${number}, ${type.bits})`;
}

/** An expression of the type for any `bits`, legal or not. */
export function vhdlFromBits(scope: VhdlScope, type: DataType, bits: string): string {
  const { std_logic, unsigned, signed, boolean, to_integer } = scope.library;
  if (type.kind === 'array' || type.kind === 'record') {
    const vector = type.bits === 1 ? `${unsigned}'(0 => ${bits})` : bits;
    if (!isIeeeVector(type)) return `${unpacker(scope, type)}(${vector})`;
    const mark = scope.spell(type.declaration.replace(/\s*\(.*/s, ''));
    return mark === unsigned ? bits : `${mark}(${bits})`;
  }
  if (type.kind === 'logic') return bits;
  const number =
    type.bits === 1
      ? `${type.low < 0 ? '-' : ''}${boolean}'pos(${std_logic}'(${bits}) = '1')`
      : `${to_integer}(${type.low < 0 ? `${signed}(${bits})` : bits})`;
  const full = BigInt(type.high) - BigInt(type.low) + 1n === 1n << BigInt(type.bits);
  const legal = full ? number : `${vhdlFunction(scope, 'in_range')}(${number}, ${bound(type.low)}, ${type.high})`;
  return type.mark === INTEGER ? legal : `${scope.spell(type.mark)}'val(${legal})`;
}

/** The least integer is no literal with a sign, since its magnitude is not an integer. */
function bound(value: number | bigint): string {
  return BigInt(value) === -(2n ** 31n) ? '-2147483647 - 1' : String(value);
}

/** A vector that a type conversion turns into `unsigned` and back, which the negative indexes of fixed point forbid. */
function isIeeeVector(type: DataType): boolean {
  return (
    type.kind === 'array' && type.element.kind === 'logic' && /^ieee\.(?!fixed_pkg)/.test(type.mark) && type.bits > 1
  );
}

function typeHint({ declaration }: DataType): string {
  return /[^.]*$/.exec(declaration.replace(/\s*\(.*/s, ''))![0];
}

function subtypeOf(scope: VhdlScope, type: DataType): string {
  const declaration = scope.spell(type.declaration);
  const write = (name: string): string[] => [`subtype ${name} is ${declaration};`];
  return scope.declare(`${typeHint(type)}_port`, write, `subtype ${declaration}`);
}

function packer(scope: VhdlScope, type: DataType): string {
  const { unsigned, integer } = scope.library;
  const write = (name: string): string[] => [
    `function ${name}(value : ${subtypeOf(scope, type)}) return ${unsigned} is`,
    `  variable bits : ${unsigned}(${type.bits - 1} downto 0);`,
    `  variable low : ${integer} := ${type.bits};`,
    'begin',
    ...indent(forEachPart(type, 'value', (part, value, bits) => `${bits} := ${vhdlToBits(scope, part, value, true)};`)),
    '  return bits;',
    'end function;',
  ];
  return scope.declare(`pack_${typeHint(type)}`, write, `pack ${type.declaration}`);
}

function unpacker(scope: VhdlScope, type: DataType): string {
  const { unsigned, integer } = scope.library;
  const write = (name: string): string[] => [
    `function ${name}(packed : ${unsigned}) return ${subtypeOf(scope, type)} is`,
    `  constant bits : ${unsigned}(${type.bits - 1} downto 0) := packed;`,
    `  variable value : ${subtypeOf(scope, type)};`,
    `  variable low : ${integer} := ${type.bits};`,
    'begin',
    ...indent(forEachPart(type, 'value', (part, value, bits) => `${value} := ${vhdlFromBits(scope, part, bits)};`)),
    '  return value;',
    'end function;',
  ];
  return scope.declare(`unpack_${typeHint(type)}`, write, `unpack ${type.declaration}`);
}

/** Statements that visit each scalar or vector in `value`, most significant first, with `low` at its lowest bit. */
function forEachPart(
  type: DataType,
  value: string,
  convert: (part: DataType, value: string, bits: string) => string,
  depth = 0,
): string[] {
  if (type.bits === 0) return [];
  if (type.kind === 'record') {
    return type.fields.flatMap((field) => forEachPart(field.type, `${value}.${field.name}`, convert, depth));
  }
  if (type.kind !== 'array' || isIeeeVector(type)) {
    const bits = type.bits === 1 ? 'bits(low)' : `bits(low + ${type.bits - 1} downto low)`;
    return [`low := low - ${type.bits};`, convert(type, value, bits)];
  }
  const indexes = type.dimensions.map((_, dimension) => `i${depth + dimension}`);
  return indexes.reduceRight(
    (body, index, dimension) => [
      `for ${index} in ${value}'range${indexes.length > 1 ? `(${dimension + 1})` : ''} loop`,
      ...indent(body),
      'end loop;',
    ],
    forEachPart(type.element, `${value}(${indexes.join(', ')})`, convert, depth + indexes.length),
  );
}
