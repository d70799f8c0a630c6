import type { Port } from '../../ir/interface.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Span } from '../../support/source.ts';
import { bitsOf, fieldsOf, isVector, numberOf, type Field } from '../values.ts';

/** Where a cell of the user's vectors is, and what it is a value of. */
export interface Place {
  readonly port: Port;
  readonly field: Field;
  /** Bare digits are bits, not a decimal number. */
  readonly binary: boolean;
  readonly span: Span;
}

const BIT_PATTERNS = [
  { form: /^(?:0x([\da-f_]+)|x"([\da-f_]+)"|16#([\da-f_]+)#)$/i, prefix: '0x' },
  { form: /^(?:0b([01_]+)|b?"([01_]+)"|2#([01_]+)#|'([01])')$/i, prefix: '0b' },
];

/** Plain, or in groups of three. One comma or point before three digits could be either kind of mark, so it takes two. */
const GROUPED_DIGITS = String.raw`\d+|\d{1,3}(?:[ _']\d{3})+|\d{1,3}(?:,\d{3}){2,}|\d{1,3}(?:\.\d{3}){2,}`;
/** A spreadsheet may add `.0` or `,00`. Three zeros after the mark could also be thousands. */
const WHOLE_NUMBER = new RegExp(`^([-+]?(?:${GROUPED_DIGITS}))(?:[.,](?:0{1,2}|0{4,}))?$`);

/** The significant digits that a spreadsheet keeps when it shortens a number. */
const SPREADSHEET_DIGITS = 6;

function isBitString({ type }: Field, cell: string): boolean {
  return isVector(type) && type.bits > 1 && cell.length === type.bits && /^[01]+$/.test(cell);
}

/** Whether every cell of a column spells out all the bits of a vector. */
export function holdsBitStrings(field: Field, cells: readonly string[]): boolean {
  return cells.every((cell) => isBitString(field, cell));
}

/** The number in a cell: a decimal, a pattern of bits or a literal of the type. Anything ambiguous is an error. */
export function parseValue(cell: string, place: Place): bigint {
  const { port, field, span } = place;
  const number = literalOf(cell, field) ?? patternOf(cell, place) ?? decimalOf(cell, place);
  if (number < field.least || number > field.greatest) outOfRange(cell, field, span);
  if (field.type === port.type && !isVector(port.type)) {
    for (const part of fieldsOf(port)) {
      const inner = numberOf(part, bitsOf(field, number));
      if (inner < part.least || inner > part.greatest) outOfRange(String(inner), part, span);
    }
  }
  return number;
}

function outOfRange(cell: string, { name, least, greatest }: Field, span: Span): never {
  return fail('input', `${cell} is outside the range of \`${name}\`, ${least} to ${greatest}`, { span });
}

function literalOf(cell: string, { type }: Field): bigint | undefined {
  const literals = type.kind === 'enumeration' ? type.literals : type.kind === 'logic' ? ['false', 'true'] : [];
  const position = literals.findIndex((literal) =>
    literal.startsWith("'") ? [cell, `'${cell}'`].includes(literal) : literal.toLowerCase() === cell.toLowerCase(),
  );
  return position < 0 ? undefined : BigInt(position);
}

function patternOf(cell: string, { field, binary, span }: Place): bigint | undefined {
  for (const { form, prefix } of BIT_PATTERNS) {
    const match = form.exec(binary ? `0b${cell}` : cell);
    const digits = match?.slice(1).find(Boolean)?.replaceAll('_', '');
    if (!digits) continue;
    const bits = BigInt(prefix + digits);
    if (bits >> BigInt(field.type.bits)) outOfRange(cell, field, span);
    return numberOf({ ...field, low: 0 }, bits);
  }
  return undefined;
}

function decimalOf(cell: string, { field, span }: Place): bigint {
  const { name, type } = field;
  if (isBitString(field, cell) && (/^0+1./.test(cell) || cell.startsWith('1'))) {
    const help = `write 0b${cell} for bits, or give every row of the column all ${type.bits} bits`;
    fail('input', `${cell} for \`${name}\` could be binary or decimal`, { span, help });
  }
  const text = cell
    .replace('\u2212', '-')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/^'(?=[-\d])/, '');
  const whole = WHOLE_NUMBER.exec(text);
  if (whole) return BigInt(whole[1].replace(/[^-\d]/g, ''));
  const scientific = scientificOf(text);
  if (scientific !== undefined) return scientific;
  if (cell === '') fail('input', `this row has no value for \`${name}\``, { span });
  const help =
    type.kind === 'enumeration' && type.literals.length <= 16
      ? `write one of ${type.literals.join(', ')}`
      : 'write a whole number with no separator or exponent, such as -1250, 0x1f or 0b101';
  return fail('input', `\`${cell}\` is not a value of \`${name}\``, { span, help });
}

/** A whole number with an exponent, unless it is so long that a spreadsheet may have rounded it to these digits. */
function scientificOf(text: string): bigint | undefined {
  const [, mantissa, fraction = '', exponent] = /^([-+]?\d+)(?:[.,](\d+))?e\+?(\d{1,2})$/i.exec(text) ?? [];
  if (!exponent) return undefined;
  const scaled = BigInt(mantissa + fraction) * 10n ** BigInt(exponent);
  const unit = 10n ** BigInt(fraction.length);
  const exact = fraction.length >= Number(exponent) || Number(exponent) < SPREADSHEET_DIGITS;
  return exact && scaled % unit === 0n ? scaled / unit : undefined;
}
