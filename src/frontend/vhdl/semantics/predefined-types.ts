/** The types of std.standard and ieee.std_logic_1164 that the language's own rules, or the hardware's, refer to. */
import { range } from '../../../support/collections.ts';
import type { Span } from '../../../support/source.ts';
import type { Expression } from './model.ts';
import { firstSubtype, type ArrayType, type Subtype, type Type } from './types.ts';

/** Stands for the source of whatever is built in. */
const BUILT_IN: Span = { file: { name: 'built-in', text: '' }, start: 0, end: 0 };
const STANDARD_HOME = 'std.standard';

export function literalOf(type: Type, value: bigint | number, span = BUILT_IN): Expression {
  return { kind: 'literal', type, value, span };
}

export function boundedSubtype(
  name: string,
  home: string,
  type: Type,
  low: bigint | number,
  high: bigint | number,
): Subtype {
  const [left, right] = [literalOf(type, low), literalOf(type, high)];
  return {
    name,
    home,
    type,
    constraints: [{ kind: 'explicit', type, left, right, ascending: true, span: BUILT_IN }],
  };
}

export function vectorOf(name: string, home: string, element: Subtype, index = NATURAL): Subtype & { type: ArrayType } {
  return {
    name,
    home,
    type: { kind: 'array', name, home, dimensions: 1, index, element },
    constraints: [],
  };
}

const CONTROL_NAMES =
  'nul soh stx etx eot enq ack bel bs ht lf vt ff cr so si dle dc1 dc2 dc3 dc4 nak syn etb can em sub esc fsp gsp rsp usp';

function characterName(code: number): string {
  if (code < 32) return CONTROL_NAMES.split(' ')[code];
  if (code === 127) return 'del';
  return code > 127 && code < 160 ? `c${code}` : `'${String.fromCharCode(code)}'`;
}

export function enumeration(name: string, literals: string[], home = STANDARD_HOME): Subtype {
  return firstSubtype({ kind: 'enumeration', name, home, literals });
}

export const UNIVERSAL_INTEGER: Type = { kind: 'integer', name: 'integer', universal: true };
export const UNIVERSAL_REAL: Type = { kind: 'real', name: 'real', universal: true };
const INTEGER_HIGH = 2n ** 31n - 1n;
export const INTEGER_VALUES = { low: -INTEGER_HIGH - 1n, high: INTEGER_HIGH };

export const BOOLEAN = enumeration('boolean', ['false', 'true']);
export const BIT = enumeration('bit', ["'0'", "'1'"]);
export const CHARACTER = enumeration('character', range(256).map(characterName));
export const SEVERITY_LEVEL = enumeration('severity_level', ['note', 'warning', 'error', 'failure']);
export const INTEGER = boundedSubtype(
  'integer',
  STANDARD_HOME,
  { kind: 'integer', name: 'integer', home: STANDARD_HOME },
  INTEGER_VALUES.low,
  INTEGER_HIGH,
);
export const NATURAL = boundedSubtype('natural', STANDARD_HOME, INTEGER.type, 0n, INTEGER_HIGH);
export const POSITIVE = boundedSubtype('positive', STANDARD_HOME, INTEGER.type, 1n, INTEGER_HIGH);
export const REAL = boundedSubtype(
  'real',
  STANDARD_HOME,
  { kind: 'real', name: 'real', home: STANDARD_HOME },
  -Number.MAX_VALUE,
  Number.MAX_VALUE,
);
export const TIME = firstSubtype({ kind: 'physical', name: 'time', home: STANDARD_HOME, unit: 'fs' });
export const STRING = vectorOf('string', STANDARD_HOME, CHARACTER, POSITIVE);
export const BIT_VECTOR = vectorOf('bit_vector', STANDARD_HOME, BIT);

export const LOGIC_HOME = 'ieee.std_logic_1164';
/** The values of `std_ulogic`, by position. */
export const LOGIC_LEVELS = 'UX01ZWLH-';
export const STD_ULOGIC = enumeration(
  'std_ulogic',
  [...LOGIC_LEVELS].map((level) => `'${level}'`),
  LOGIC_HOME,
);
export const STD_LOGIC: Subtype = { ...STD_ULOGIC, name: 'std_logic' };
/** As in VHDL-2008, this and `std_ulogic_vector` are one type. Messages call it by the name that people know. */
export const STD_LOGIC_VECTOR = vectorOf('std_logic_vector', LOGIC_HOME, STD_LOGIC);
export const STD_ULOGIC_VECTOR: Subtype = { ...STD_LOGIC_VECTOR, name: 'std_ulogic_vector' };

/** Whether a value of this type is one wire, so that an array of them is one word. */
export function isBitType(type: Type): boolean {
  return type === STD_ULOGIC.type || type === BIT.type || type === BOOLEAN.type;
}

export function typeName(type: Type): string {
  return `\`${type === STD_ULOGIC.type ? 'std_logic' : type.name}\``;
}
