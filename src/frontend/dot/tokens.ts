import { fail } from '../../support/diagnostic.ts';
import type { SourceFile, Span } from '../../support/source.ts';

export interface Token {
  /** `id` for a name, a number or a string; else the keyword in lower case, the mark, or nothing at the end. */
  readonly kind: string;
  /** Of an `id`, without its quotes. */
  readonly text: string;
  readonly span: Span;
}

const KEYWORDS = new Set(['strict', 'graph', 'digraph', 'subgraph', 'node', 'edge']);
const BLANK = /[ \t\n\f\v\u00a0]+|(?:\/\/|#)[^\n]*|\/\*[^]*?\*\//y;
const BARE = /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*|-?(?:\d+\.?\d*|\.\d+)/y;
const MARK = /->|--|[^]|$/y;

/** The tokens of Graphviz's DOT language, one at a time. */
export class Tokens {
  next: Token;
  private at = 0;

  constructor(private readonly file: SourceFile) {
    this.next = this.scan();
  }

  take(kind: string): Token | undefined {
    const token = this.next;
    if (token.kind !== kind) return undefined;
    this.next = this.scan();
    return token;
  }

  expect(kind: string, what = `\`${kind}\``): Token {
    return this.take(kind) ?? invalid(`expected ${what}`, this.next.span);
  }

  private scan(): Token {
    while (this.match(BLANK));
    const start = this.at;
    const token = (kind: string, text: string): Token => ({ kind, text, span: this.spanFrom(start) });
    if (this.file.text[start] === '"') return token('id', this.quoted());
    if (this.file.text[start] === '<') return token('id', this.bracketed());
    const word = this.match(BARE);
    if (word) return token(KEYWORDS.has(word.toLowerCase()) ? word.toLowerCase() : 'id', word);
    return token(this.match(MARK), '');
  }

  /** A backslash hides a quote or a line end, and otherwise stays. */
  private quoted(): string {
    const { text } = this.file;
    const start = this.at++;
    while (text[this.at] !== '"') {
      if (this.at >= text.length) invalid('this string has no closing quote', this.spanFrom(start));
      this.at += text[this.at] === '\\' ? 2 : 1;
    }
    return text
      .slice(start + 1, this.at++)
      .replaceAll('\\\n', '')
      .replaceAll('\\"', '"');
  }

  /** An HTML string, whose angle brackets pair up. */
  private bracketed(): string {
    const { text } = this.file;
    const start = this.at++;
    for (let depth = 1; depth > 0; this.at++) {
      if (this.at >= text.length) invalid('this string has no closing `>`', this.spanFrom(start));
      depth += Number(text[this.at] === '<') - Number(text[this.at] === '>');
    }
    return text.slice(start + 1, this.at - 1);
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.file.text)?.[0] ?? '';
    this.at += text.length;
    return text;
  }

  private spanFrom(start: number): Span {
    return { file: this.file, start, end: this.at };
  }
}

function invalid(reason: string, span: Span): never {
  fail('input', `this is not valid DOT: ${reason}`, { span });
}
