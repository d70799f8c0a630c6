import { fail } from '../../support/diagnostic.ts';
import { exceeded, LIMITS, withinStack } from '../../support/limits.ts';
import type { SourceFile, Span } from '../../support/source.ts';

/** `type (names) { ... }` */
export interface Group {
  readonly type: string;
  readonly names: readonly string[];
  readonly span: Span;
  readonly attributes: Map<string, Attribute>;
  readonly groups: Group[];
}

/** `name : value;` or `name (values);` */
export interface Attribute {
  readonly values: readonly string[];
  readonly span: Span;
}

const BLANK = /(?:\s+|\\[ \t]*\n|\/\*[^]*?\*\/|\/\/.*)*/y;
const WORD = /(?:[^\s(){}:;,"\\=/]|\/(?![*/]))+/y;
const ARGUMENT = /(?:[^\s(){};,"\\/]|\/(?![*/]))+/y;
const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"/y;
/** Files in the field leave semicolons out, so the end of the line ends a value too. */
const BARE_VALUE = /(?:[^;\n}/]|\/(?![*/]))+/y;
const UP_TO_BRACE = new RegExp(String.raw`(?:[^{}"/]+|${STRING.source}|/\*[^]*?\*/|//.*|/(?!\*))*`, 'y');

/**
 * Parses Liberty's nested groups, and returns one that stands for the whole file. Groups of a type that is not `wanted`
 * are left empty: power and current-source tables make up most of a file, and passing over them is far quicker.
 */
export function parseLiberty(file: SourceFile, wanted: ReadonlySet<string>): Group {
  const parser = new Parser(file, wanted);
  return withinStack(
    () => parser.here(),
    () => parser.body(newGroup('file', [], { file, start: 0, end: 0 }), 0),
  );
}

function newGroup(type: string, names: string[], span: Span): Group {
  return { type, names, span, attributes: new Map(), groups: [] };
}

class Parser {
  private at = 0;
  private words = 0;

  constructor(
    private readonly file: SourceFile,
    private readonly wanted: ReadonlySet<string>,
  ) {
    this.skipBlank();
  }

  here(): Span {
    return { file: this.file, start: this.at, end: this.at + 1 };
  }

  body(group: Group, depth: number): Group {
    if (depth > LIMITS.nesting) exceeded('nesting', 'levels of nesting', group.span);
    while (depth === 0 ? this.at < this.file.text.length : !this.take('}')) {
      if (this.at === this.file.text.length) unclosed(group);
      if (!this.take(';')) this.statement(group, depth);
    }
    return group;
  }

  private statement(parent: Group, depth: number): void {
    const start = this.at;
    const name = this.match(WORD, 'the name of an attribute or a group');
    const span = { file: this.file, start, end: start + name.length };
    if (name === 'include_file') {
      fail('input', '`include_file` is not supported', { span, help: 'join the files into one' });
    }
    const simple = this.take(':') || this.take('=');
    const values = simple ? [this.value(BARE_VALUE).trim()] : this.argumentList();
    if (simple || !this.take('{')) {
      parent.attributes.set(name, { values, span });
      return;
    }
    const group = newGroup(name, values, span);
    parent.groups.push(group);
    if (this.wanted.has(name)) this.body(group, depth + 1);
    else this.skipBody(group);
  }

  private argumentList(): string[] {
    if (!this.take('(')) this.expected('`:` or `(`');
    const values = [];
    while (!this.take(')')) {
      values.push(this.value(ARGUMENT));
      this.take(',');
    }
    return values;
  }

  /** A string without its quotes, or else whatever `bare` matches. */
  private value(bare: RegExp): string {
    if (this.file.text[this.at] !== '"') return this.match(bare, 'a value');
    const value = this.match(STRING, 'a closing quote for this string').slice(1, -1);
    return value.includes('\\') ? value.replace(/\\[ \t]*\n/g, '') : value;
  }

  private skipBody(group: Group): void {
    for (let depth = 1; depth > 0;) {
      this.pass(UP_TO_BRACE);
      if (this.take('{')) depth++;
      else if (this.take('}')) depth--;
      else unclosed(group);
      if (depth > LIMITS.nesting) exceeded('nesting', 'levels of nesting', this.here());
    }
  }

  private take(character: string): boolean {
    if (this.file.text[this.at] !== character) return false;
    this.at++;
    this.skipBlank();
    return true;
  }

  private match(pattern: RegExp, what: string): string {
    if (++this.words > LIMITS.words) exceeded('words', 'words in one file', this.here());
    const start = this.at;
    if (!this.pass(pattern)) this.expected(what);
    const text = this.file.text.slice(start, this.at);
    this.skipBlank();
    return text;
  }

  private skipBlank(): void {
    this.pass(BLANK);
  }

  private pass(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.file.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  private expected(what: string): never {
    fail('input', `this is not valid Liberty: expected ${what}`, { span: this.here() });
  }
}

function unclosed({ type, span }: Group): never {
  fail('input', `the file ends inside this \`${type}\` group`, { span });
}

export function groupsOf(group: Group, type: string): Group[] {
  return group.groups.filter((child) => child.type === type);
}

export function textOf(group: Group, name: string): string | undefined {
  return group.attributes.get(name)?.values[0];
}

export function isTrue(group: Group, name: string): boolean {
  return textOf(group, name)?.toLowerCase() === 'true';
}

/** Every number of an attribute, be they separate values or lists in strings. */
export function numbersOf(group: Group, name: string): number[] | undefined {
  const attribute = group.attributes.get(name);
  if (!attribute) return undefined;
  const numbers = (attribute.values.join(' ').match(/[^\s,]+/g) ?? []).map(Number);
  if (numbers.length === 0 || !numbers.every(Number.isFinite)) {
    fail('input', `\`${name}\` must hold numbers`, { span: attribute.span });
  }
  return numbers;
}

export function numberOf(group: Group, name: string): number | undefined {
  return numbersOf(group, name)?.[0];
}
