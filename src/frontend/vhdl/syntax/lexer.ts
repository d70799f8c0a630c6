import { createToken, Lexer, type ILexingError, type IToken } from 'chevrotain';
import type { Diagnostic } from '../../../support/diagnostic.ts';
import { LIMITS } from '../../../support/limits.ts';
import type { SourceFile } from '../../../support/source.ts';
import { DELIMITERS, reservedWord, T } from './tokens.ts';

const VENDOR = '(?:pragma|synopsys|synthesis|exemplar|cadence|xilinx|altera|ambit)';
const directive = (state: string): string =>
  `--[ \\t]*(?:${VENDOR}[ \\t]+translate[_ ]${state}|rtl_synthesis[ \\t]+${state})\\b[^\\n]*`;
const TRANSLATE_OFF = new RegExp(directive('off'), 'iy');
const TRANSLATE_ON = new RegExp(directive('on'), 'ig');

/** From `translate_off` to `translate_on`, or to the end of the file. */
function matchUntranslated(text: string, offset: number): [string] | null {
  TRANSLATE_OFF.lastIndex = TRANSLATE_ON.lastIndex = offset;
  if (!TRANSLATE_OFF.test(text)) return null;
  return [text.slice(offset, TRANSLATE_ON.test(text) ? TRANSLATE_ON.lastIndex : undefined)];
}

const skipped = { group: Lexer.SKIPPED, line_breaks: true };
const unclosedComment = createToken({ name: 'unclosed_comment', pattern: /\/\*[\s\S]*/, group: 'faulty' });
const unclosedString = createToken({ name: 'unclosed_string', pattern: /"[^\n]*/, group: 'faulty' });
const externalName = createToken({ name: 'external_name', pattern: '<<', group: 'faulty' });

const FAULTS = new Map([
  [unclosedComment, { message: 'this comment has no closing `*/`' }],
  [unclosedString, { message: 'this string has no closing `"`' }],
  [
    externalName,
    { message: 'external names are not supported', help: 'use a port; or, to shift, `sll` or `shift_left`' },
  ],
]);

const lexer = new Lexer(
  [
    // eslint-disable-next-line no-control-regex -- old editors pad files with NUL and Ctrl-Z
    createToken({ name: 'space', pattern: /[\s\x00\x1a\x85\u200b]+/, ...skipped }),
    createToken({ name: 'untranslated', pattern: matchUntranslated, start_chars_hint: ['-'], ...skipped }),
    createToken({ name: 'comment', pattern: /--[^\n]*|\/\*[\s\S]*?\*\//, ...skipped }),
    unclosedComment,
    T.bit_string_literal,
    T.identifier,
    T.abstract_literal,
    T.string_literal,
    unclosedString,
    T.character_literal,
    externalName,
    ...DELIMITERS.map((delimiter) => T[delimiter]),
  ],
  {
    positionTracking: 'onlyOffset',
    skipValidations: true,
    // Its wording is not used, and a binary file would have millions.
    errorMessageProvider: { buildUnexpectedCharactersMessage: () => '', buildUnableToPopLexerModeMessage: () => '' },
  },
);

export function tokenize(file: SourceFile): { tokens: IToken[]; errors: Diagnostic[] } {
  const { tokens, groups, errors } = lexer.tokenize(file.text);
  tokens.forEach((token, index) => {
    if (token.tokenType !== T.identifier) return;
    const word = isContextWord(tokens, index) ? T.context : reservedWord(token.image);
    if (word) Object.assign(token, { tokenType: word, tokenTypeIdx: word.tokenTypeIdx });
  });
  const faults = groups.faulty.slice(0, LIMITS.errors + 1).map(({ tokenType, startOffset: start }): Diagnostic => ({
    severity: 'error',
    ...FAULTS.get(tokenType)!,
    span: { file, start, end: start + 1 },
  }));
  return {
    tokens,
    errors: [...errors.slice(0, LIMITS.errors + 1).map((error) => strayCharacter(file, error)), ...faults],
  };
}

/** `context` is reserved only where VHDL-93 could have no name: first in a clause, before another name. */
function isContextWord(tokens: readonly IToken[], index: number): boolean {
  if (tokens[index].image.toLowerCase() !== 'context') return false;
  const next = tokens.at(index + 1);
  const beforeName = next?.tokenType === T.identifier && !reservedWord(next.image);
  return beforeName && (index === 0 || [T[';'], T.end, T.is].includes(tokens[index - 1].tokenType));
}

function strayCharacter(file: SourceFile, { offset, length }: ILexingError): Diagnostic {
  const code = file.text.codePointAt(offset)!;
  const character = String.fromCodePoint(code);
  const shown = code > 32 && code < 127 ? `\`${character}\`` : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  return {
    severity: 'error',
    message: `the character ${shown} cannot stand outside a comment or a string`,
    span: { file, start: offset, end: offset + length },
    help: /[‘’“”–—−]/.test(character) ? 'it is a typographic quote or dash: type the plain one' : undefined,
  };
}
