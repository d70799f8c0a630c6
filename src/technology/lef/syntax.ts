/** LEF's surface: statements that end in `;`, inside blocks that end in `END`. Nothing here knows what they mean. */
import { fail } from '../../support/diagnostic.ts';
import { exceeded, LIMITS } from '../../support/limits.ts';
import type { SourceFile, Span } from '../../support/source.ts';

export interface Word extends Span {
  readonly text: string;
}

export interface Statement {
  /** In upper case. */
  readonly keyword: string;
  readonly span: Span;
  /** Those after the keyword, without parentheses. */
  readonly words: readonly Word[];
}

export interface Block {
  /** In upper case. */
  readonly keyword: string;
  readonly name: string;
  readonly span: Span;
  /** Words such as `DEFAULT` after the name, in upper case. */
  readonly flags: readonly string[];
  readonly statements: readonly Statement[];
  readonly blocks: readonly Block[];
}

/** How a block ends: `END` and its name, `END` and its keyword, or `END` alone. */
type Ending = 'name' | 'keyword' | 'bare';

const BLOCKS_INSIDE: Readonly<Record<string, Readonly<Record<string, Ending>>>> = {
  LIBRARY: {
    UNITS: 'keyword',
    PROPERTYDEFINITIONS: 'keyword',
    SPACING: 'keyword',
    IRDROP: 'keyword',
    NOISETABLE: 'keyword',
    CORRECTIONTABLE: 'keyword',
    LAYER: 'name',
    VIA: 'name',
    VIARULE: 'name',
    NONDEFAULTRULE: 'name',
    SITE: 'name',
    MACRO: 'name',
  },
  NONDEFAULTRULE: { LAYER: 'name', VIA: 'name', SPACING: 'keyword' },
  MACRO: { PIN: 'name', OBS: 'bare', DENSITY: 'bare', TIMING: 'keyword' },
  PIN: { PORT: 'bare' },
};

const FLAGS = new Set(['DEFAULT', 'GENERATE', 'GENERATED', 'TOPOFSTACKONLY']);

/** The whole file, as a block named `LIBRARY`. */
export function parseLef(file: SourceFile): Block {
  return new Parser(file).body('LIBRARY', '', { file, start: 0, end: 0 }, 'keyword');
}

class Parser {
  private readonly token = /#[^\n]*|"[^"]*"|;|[^\s;()]+/g;
  private words = 0;
  private ahead: Word | undefined;

  constructor(private readonly file: SourceFile) {
    this.ahead = this.scan();
  }

  body(keyword: string, name: string, span: Span, ending: Ending): Block {
    const flags: string[] = [];
    while (this.ahead && FLAGS.has(upper(this.ahead))) flags.push(upper(this.take(span)));
    const statements: Statement[] = [];
    const blocks: Block[] = [];
    while (this.ahead || keyword !== 'LIBRARY') {
      const word = this.take(span);
      const opening = upper(word);
      const inner = BLOCKS_INSIDE[keyword]?.[opening];
      if (opening === 'END') {
        if (ending !== 'bare') this.close(ending === 'name' ? name : keyword, span);
        // Files joined with `cat` go on after END LIBRARY.
        if (keyword !== 'LIBRARY') break;
      } else if (inner) {
        const head = inner === 'name' ? this.take(word) : word;
        blocks.push(this.body(opening, head.text, head, inner));
      } else if (opening === 'BEGINEXT') {
        while (upper(this.take(word)) !== 'ENDEXT');
      } else if (word.text !== ';') {
        statements.push(this.statement(opening, word));
      }
    }
    return { keyword, name, span, flags, statements, blocks };
  }

  private statement(keyword: string, first: Word): Statement {
    const words: Word[] = [];
    for (let word = this.take(first); word.text !== ';'; word = this.take(first)) {
      if (word.text === 'END') fail('input', `this \`${first.text}\` statement lacks its \`;\``, { span: first });
      words.push(word);
    }
    return { keyword, span: first, words };
  }

  private close(name: string, opening: Span): void {
    const word = this.take(opening);
    if (upper(word) !== name.toUpperCase()) fail('input', `expected \`END ${name}\``, { span: word });
  }

  private take(unfinished: Span): Word {
    const word = this.ahead ?? fail('input', 'the LEF file ends before this does', { span: unfinished });
    this.ahead = this.scan();
    return word;
  }

  private scan(): Word | undefined {
    let match = this.token.exec(this.file.text);
    while (match?.[0].startsWith('#')) match = this.token.exec(this.file.text);
    if (!match) return undefined;
    const word = { file: this.file, start: match.index, end: this.token.lastIndex, text: match[0] };
    if (++this.words > LIMITS.words) exceeded('words', 'words in one file', word);
    return word;
  }
}

export function upper(word: Word | undefined): string {
  return word?.text.toUpperCase() ?? '';
}

export function blocksOf(block: Block, keyword: string): Block[] {
  return block.blocks.filter((inner) => inner.keyword === keyword);
}

export function statementsOf(block: Block, keyword: string): Statement[] {
  return block.statements.filter((statement) => statement.keyword === keyword);
}

export function statementOf(block: Block, keyword: string): Statement | undefined {
  return block.statements.find((statement) => statement.keyword === keyword);
}

export function required(block: Block, keyword: string): Statement {
  const what = `${block.keyword.toLowerCase()} \`${block.name}\``;
  return statementOf(block, keyword) ?? fail('input', `${what} has no ${keyword}`, { span: block.span });
}

export function wordAt(statement: Statement, index: number): Word {
  return (
    statement.words.at(index) ?? fail('input', `this ${statement.keyword} is incomplete`, { span: statement.span })
  );
}

export function isNumber(word: Word | undefined): boolean {
  return word !== undefined && /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d{1,2})?$/i.test(word.text);
}

export function numberAt(statement: Statement, index: number): number {
  const word = wordAt(statement, index);
  const value = isNumber(word) ? Number(word.text) : NaN;
  return Number.isFinite(value) ? value : fail('input', `expected a number, not \`${word.text}\``, { span: word });
}

/** The last word of the block's first such statement, as a number that is not negative. */
export function figureOf(block: Block, keyword: string): number | undefined {
  const statement = statementOf(block, keyword);
  if (!statement) return undefined;
  const figure = numberAt(statement, -1);
  return figure >= 0 ? figure : fail('input', `${keyword} cannot be negative`, { span: wordAt(statement, -1) });
}

/** The widest coordinate that leaves room for sums in 32 bits. */
const MAX_LENGTH_DBU = 2 ** 29;

/** A length in microns, in whole database units. */
export function lengthAt(statement: Statement, index: number, dbuPerUm: number): number {
  const exact = numberAt(statement, index) * dbuPerUm;
  const span = wordAt(statement, index);
  if (Math.abs(exact) > MAX_LENGTH_DBU) fail('input', `${span.text} µm is too long a length`, { span });
  if (Math.abs(exact - Math.round(exact)) > 0.01) {
    const help = 'raise DATABASE MICRONS in the UNITS section';
    fail('input', `${span.text} µm is not a whole number of database units of 1/${dbuPerUm} µm`, { span, help });
  }
  return Math.round(exact) + 0; // Turns -0 into 0.
}

export function positiveLengthAt(statement: Statement, index: number, dbuPerUm: number): number {
  const length = lengthAt(statement, index, dbuPerUm);
  if (length <= 0) fail('input', `${statement.keyword} must be above zero`, { span: wordAt(statement, index) });
  return length;
}
