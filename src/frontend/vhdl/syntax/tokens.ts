import { createToken, Lexer, type TokenType } from 'chevrotain';

/** VHDL-93's reserved words. Those that 2008 added stay free as names, since older designs use them. */
// prettier-ignore
const RESERVED_WORDS = [
  'abs', 'access', 'after', 'alias', 'all', 'and', 'architecture', 'array', 'assert', 'attribute', 'begin', 'block',
  'body', 'buffer', 'bus', 'case', 'component', 'configuration', 'constant', 'disconnect', 'downto', 'else', 'elsif',
  'end', 'entity', 'exit', 'file', 'for', 'function', 'generate', 'generic', 'group', 'guarded', 'if', 'impure', 'in',
  'inertial', 'inout', 'is', 'label', 'library', 'linkage', 'literal', 'loop', 'map', 'mod', 'nand', 'new', 'next',
  'nor', 'not', 'null', 'of', 'on', 'open', 'or', 'others', 'out', 'package', 'port', 'postponed', 'procedure',
  'process', 'pure', 'range', 'record', 'register', 'reject', 'rem', 'report', 'return', 'rol', 'ror', 'select',
  'severity', 'shared', 'signal', 'sla', 'sll', 'sra', 'srl', 'subtype', 'then', 'to', 'transport', 'type',
  'unaffected', 'units', 'until', 'use', 'variable', 'wait', 'when', 'while', 'with', 'xnor', 'xor',
] as const;

/** Longest first, so that each matches before its own prefix. */
// prettier-ignore
export const DELIMITERS = [
  '?/=', '?<=', '?>=', '=>', '**', ':=', '/=', '>=', '<=', '<>', '??', '?=', '?<', '?>',
  '&', "'", '(', ')', '*', '+', ',', '-', '.', '/', ':', ';', '<', '=', '>', '|', '[', ']', '?',
] as const;

type Spelling = (typeof RESERVED_WORDS)[number] | (typeof DELIMITERS)[number] | 'context';

/** Sets of tokens that the grammar treats alike. */
export const TOKEN_CLASSES = {
  logical_operator: ['and', 'or', 'nand', 'nor', 'xor', 'xnor'],
  relational_operator: ['=', '/=', '<', '<=', '>', '>=', '?=', '?/=', '?<', '?<=', '?>', '?>='],
  shift_operator: ['sll', 'srl', 'sla', 'sra', 'rol', 'ror'],
  adding_operator: ['+', '-', '&'],
  sign: ['+', '-'],
  multiplying_operator: ['*', '/', 'mod', 'rem'],
  unary_operator: ['abs', 'not', 'and', 'or', 'nand', 'nor', 'xor', 'xnor'],
  direction: ['to', 'downto'],
  mode: ['in', 'out', 'inout', 'buffer', 'linkage'],
  object_class: ['constant', 'signal', 'variable', 'file'],
  signal_kind: ['register', 'bus'],
  purity: ['pure', 'impure'],
  subprogram_kind: ['function', 'procedure'],
  loop_control: ['next', 'exit'],
  others_or_all: ['others', 'all'],
  attribute_keyword: ['range', 'subtype'],
  // prettier-ignore
  entity_class: [
    'entity', 'architecture', 'configuration', 'procedure', 'function', 'package', 'type', 'subtype', 'constant',
    'signal', 'variable', 'component', 'label', 'literal', 'units', 'group', 'file',
  ],
} as const satisfies Record<string, readonly Spelling[]>;

type ClassName = keyof typeof TOKEN_CLASSES;

function tokensNamed<Name extends string>(
  names: readonly Name[],
  make: (name: Name) => TokenType,
): Record<Name, TokenType> {
  return Object.fromEntries(names.map((name) => [name, make(name)])) as Record<Name, TokenType>;
}

const classNames = Object.keys(TOKEN_CLASSES) as ClassName[];
const classes = tokensNamed(classNames, (name) =>
  createToken({ name, label: name.replaceAll('_', ' '), pattern: Lexer.NA }),
);

function spelled(name: Spelling, pattern: string | RegExp): TokenType {
  const holders = classNames.filter((holder) => (TOKEN_CLASSES[holder] as readonly Spelling[]).includes(name));
  return createToken({ name, label: `\`${name}\``, pattern, categories: holders.map((holder) => classes[holder]) });
}

/** Every token type. A reserved word is lexed as an identifier, and then given its own type. */
export const T = {
  ...classes,
  ...tokensNamed([...RESERVED_WORDS, 'context'], (word) => spelled(word, Lexer.NA)),
  ...tokensNamed(DELIMITERS, (delimiter) => spelled(delimiter, delimiter === '|' ? /[|!]/ : delimiter)),
  identifier: createToken({
    name: 'identifier',
    label: 'a name',
    pattern: /[A-Za-zÀ-ÖØ-öø-ÿ][\wÀ-ÖØ-öø-ÿ]*|\\(?:[^\\\n]|\\\\)+\\/,
  }),
  abstract_literal: createToken({
    name: 'abstract_literal',
    label: 'a number',
    pattern: /\d[\d_]*(?:#[\w.]+#|\.\d[\d_]*)?(?:[eE][+-]?\d[\d_]*)?/,
  }),
  bit_string_literal: createToken({
    name: 'bit_string_literal',
    label: 'a bit string',
    pattern: /\d*(?:[uUsS]?[bBoOxX]|[dD])"[^"\n]*"/,
  }),
  string_literal: createToken({ name: 'string_literal', label: 'a string', pattern: /"[^"\n]*(?:""[^"\n]*)*"/ }),
  character_literal: createToken({
    name: 'character_literal',
    label: 'a character',
    pattern: matchCharacter,
    start_chars_hint: ["'"],
    line_breaks: false,
  }),
};

/** An apostrophe right after a name is a tick, as in `std_logic'('1')`, and starts no character. */
function matchCharacter(
  text: string,
  offset: number,
  before: readonly { image: string; tokenType: TokenType }[],
): [string] | null {
  if (text[offset] !== "'" || text[offset + 2] !== "'" || text[offset + 1] === '\n') return null;
  const previous = before.at(-1);
  const afterName = previous?.tokenType === T.identifier && !reservedWord(previous.image);
  return afterName && text[offset + 1] === '(' ? null : [text.slice(offset, offset + 3)];
}

const reserved = new Map<string, TokenType>(RESERVED_WORDS.map((word) => [word, T[word]]));

export function reservedWord(image: string): TokenType | undefined {
  return reserved.get(image.toLowerCase());
}
