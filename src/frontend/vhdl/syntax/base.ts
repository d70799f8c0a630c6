import {
  EmbeddedActionsParser,
  EOF,
  isRecognitionException,
  MismatchedTokenException,
  tokenLabel,
  tokenMatcher,
  type IParserErrorMessageProvider,
  type IToken,
  type ParserMethod,
  type TokenType,
} from 'chevrotain';
import { range } from '../../../support/collections.ts';
import type { Diagnostic } from '../../../support/diagnostic.ts';
import { exceeded, LIMITS, rejectErrors } from '../../../support/limits.ts';
import type { SourceFile, Span } from '../../../support/source.ts';
import { endOfItem, startOfNextUnit } from './recovery.ts';
import { reservedWord, T } from './tokens.ts';
import type { Identifier } from './tree.ts';

/** In tokens. */
const LONGEST_CHOICE = 4;

export type Rule<Result, Arguments extends unknown[] = []> = ParserMethod<Arguments, Result>;

function expected(what: string, found: IToken): string {
  if (found.tokenType === EOF) return `expected ${what}, but the file ends`;
  const reserved = what === tokenLabel(T.identifier) && reservedWord(found.image) ? 'the reserved word ' : '';
  return `expected ${what}, found ${reserved}\`${found.image.slice(0, 40)}\``;
}

function anyOf(paths: TokenType[][]): string {
  return [...new Set(paths.flatMap((path) => path.slice(0, 1).map(tokenLabel)))].join(' or ');
}

const messages: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected: type, actual }) => expected(tokenLabel(type), actual),
  buildNotAllInputParsedMessage: ({ firstRedundant }) => expected('nothing more', firstRedundant),
  buildNoViableAltMessage: ({ customUserDescription, expectedPathsPerAlt, actual }) =>
    expected(customUserDescription ?? anyOf(expectedPathsPerAlt.flat()), actual[0]),
  buildEarlyExitMessage: ({ customUserDescription, expectedIterationPaths, actual }) =>
    expected(customUserDescription ?? anyOf(expectedIterationPaths), actual[0]),
};

/**
 * What all areas of the grammar share. The grammar needs one token of lookahead, and gates where it needs more, which
 * keeps Chevrotain's start-up analysis short. Chevrotain runs each rule once on dummy values to record it, so a rule
 * looks inside its parts only within `ACTION`.
 */
export class BaseParser extends EmbeddedActionsParser {
  problems: Diagnostic[] = [];
  private file: SourceFile = { name: '', text: '' };
  /** Chevrotain's own copy is padded. */
  private tokens: readonly IToken[] = [];
  private depth = 0;
  /** Chevrotain's index of the last token consumed. */
  declare private currIdx: number;

  constructor(validate: boolean) {
    super(Object.values(T), { maxLookahead: 1, skipValidations: !validate, errorMessageProvider: messages });
  }

  begin(file: SourceFile, tokens: IToken[]): void {
    this.file = file;
    this.tokens = tokens;
    this.input = [...tokens];
    this.problems = [];
    this.depth = 0;
  }

  /** From a token, or from the start of a span, to the last token consumed. */
  protected spanFrom(first: IToken | Span): Span {
    const last = this.LA(0);
    const start = 'start' in first ? first.start : first.startOffset;
    return { file: this.file, start, end: last.startOffset + last.image.length };
  }

  spanOf(token: IToken): Span {
    const { startOffset, image } =
      token.tokenType === EOF ? (this.tokens.at(-1) ?? { startOffset: 0, image: '' }) : token;
    return { file: this.file, start: startOffset, end: startOffset + image.length };
  }

  protected identifierOf(token: IToken): Identifier {
    return this.ACTION(() => {
      const { image } = token;
      const span = this.spanOf(token);
      if (image.length > LIMITS.nameLength) exceeded('nameLength', 'characters in a name', span);
      const isVerbatim = /^['\\]/.test(image);
      if (isVerbatim && /[\u0100-\uffff]/.test(image)) {
        this.report(`\`${image}\` has a character that is not in Latin-1, which is all that VHDL has`, span);
      }
      return { kind: 'identifier', text: isVerbatim ? image : image.toLowerCase(), span };
    });
  }

  protected sees(distance: number, type: TokenType): boolean {
    return tokenMatcher(this.LA(distance), type);
  }

  /** For the words that VHDL-2008 reserved, which are names here. */
  protected seesWord(distance: number, ...words: string[]): boolean {
    return !this.RECORDING_PHASE && words.includes(this.LA(distance).image.toLowerCase());
  }

  /** Whether the name that comes next begins a statement, so that what is before it has lost its semicolon. */
  protected seesNextStatement(): boolean {
    return [T['<='], T[':='], T[':'], T['(']].some((type) => this.sees(2, type));
  }

  protected report(message: string, span: Span, help?: string): void {
    if (this.problems.at(-1)?.span?.start !== span.start) {
      this.problems.push({ severity: 'error', message, span, help });
    }
    if (this.problems.length > LIMITS.errors) rejectErrors(this.problems);
  }

  /** Gives up the current item at the next token, for a better reason than the grammar would find. */
  protected refuse(message: string, help?: string): never {
    this.report(message, this.spanOf(this.LA(1)), help);
    throw new MismatchedTokenException(message, this.LA(1), this.LA(0));
  }

  /** Consumes a token that ends a line. If the next line starts without it, it is reported and taken as read. */
  protected expect(index: number, type: TokenType): void {
    if (!this.RECORDING_PHASE && type === T[';'] && this.sees(1, T['=>'])) this.giveBackChoice();
    const last = this.LA(0);
    const gap = (): string => this.file.text.slice(last.startOffset, this.LA(1).startOffset);
    const resumes = (): boolean => /^[a-z\\]/i.test(this.LA(1).image) && gap().includes('\n');
    if (this.RECORDING_PHASE || this.sees(1, type) || !resumes()) this.consume(index, type);
    else this.report(`expected ${tokenLabel(type)} after \`${last.image.slice(0, 40)}\``, this.spanOf(last));
  }

  /** An assignment that lacks its `;` takes the `when` of the next alternative for its own, and fails only at the `=>`. */
  private giveBackChoice(): void {
    const back = range(LONGEST_CHOICE).find((distance) => this.sees(-distance, T.when));
    if (back !== undefined) this.currIdx -= back + 1;
  }

  /** The name after `end`, which has to repeat the construct's own. */
  protected checkEndName(opening: Identifier | undefined, closing: Identifier | undefined): void {
    if (this.RECORDING_PHASE || !closing || closing.text === opening?.text) return;
    const actual = opening ? `is called \`${opening.text}\`` : 'has no label';
    this.report(`\`${closing.text}\` does not match: what ends here ${actual}`, closing.span);
  }

  protected nested<Result>(parse: () => Result): Result {
    if (this.depth >= LIMITS.nesting) exceeded('nesting', 'levels of nesting', this.spanOf(this.LA(1)));
    this.depth++;
    try {
      return parse();
    } finally {
      this.depth--;
    }
  }

  /** Zero or more statements or declarations. One that is faulty is reported and left out. */
  protected items<Item>(rule: Rule<Item>): Item[] {
    return this.recoveringList(rule, (start, fault) => endOfItem(this.tokens, start, fault));
  }

  protected designUnits<Item>(rule: Rule<Item>): Item[] {
    const next = (start: number, fault: number): number => startOfNextUnit(this.tokens, Math.max(start + 1, fault));
    return this.recoveringList(rule, next, () => !this.sees(1, EOF));
  }

  private recoveringList<Item>(
    rule: Rule<Item>,
    resume: (start: number, fault: number) => number | undefined,
    more?: () => boolean,
  ): Item[] {
    const list: Item[] = [];
    const item = (): void => {
      const start = this.currIdx + 1;
      try {
        list.push(this.nested(() => this.SUBRULE(rule)));
      } catch (error) {
        if (!(error instanceof Error && isRecognitionException(error))) throw error;
        const next = resume(start, this.currIdx + 1);
        if (next === undefined) throw error;
        this.report(error.message, this.spanOf(this.LA(1)));
        this.currIdx = next - 1;
      }
    };
    if (more && !this.RECORDING_PHASE) while (more()) item();
    else this.MANY(item);
    return list;
  }

  /** One or more, with a separator between them. */
  protected separated<Item>(index: number, separator: TokenType, rule: Rule<Item>): Item[] {
    const list = [this.subrule(10 + index, rule)];
    this.many(10 + index, () => {
      this.consume(10 + index, separator);
      list.push(this.subrule(20 + index, rule));
    });
    return list;
  }

  /** `[ keyword rule ]` */
  protected clause<Item>(index: number, keyword: TokenType, rule: Rule<Item>): Item | undefined {
    return this.option(30 + index, () => {
      this.consume(30 + index, keyword);
      return this.subrule(30 + index, rule);
    });
  }

  /** `[ token ]`, in lower case. */
  protected optional(index: number, type: TokenType): string | undefined {
    return this.option(40 + index, () => this.consume(40 + index, type).image.toLowerCase());
  }

  protected newName(index = 0): Identifier {
    return this.identifierOf(this.consume(50 + index, T.identifier));
  }
}
