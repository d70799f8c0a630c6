import { fail } from '../../support/diagnostic.ts';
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
const WORD = /[^\s(){}:;,"\\]+/y;
const ARGUMENT = /[^\s(){};,"\\]+/y;
/** Files in the field leave semicolons out, so the end of the line ends a value too. */
const BARE_VALUE = /(?:[^;\n}/]|\/(?![*/]))+/y;

/** Parses Liberty's nested groups, whatever their names. Returns a group that stands for the whole file. */
export function parseLiberty(file: SourceFile): Group {
  const scanner = new Scanner(file);
  const root = newGroup('file', [], { file, start: 0, end: 0 });
  const open = [root];
  while (!scanner.atEnd()) {
    if (scanner.take(';')) continue;
    if (open.length > 1 && scanner.take('}')) {
      open.pop();
      continue;
    }
    const parent = open[open.length - 1];
    const start = scanner.at;
    const name = scanner.match(WORD, 'the name of an attribute or a group');
    const span = { file, start, end: scanner.at };
    if (scanner.take(':')) {
      parent.attributes.set(name, { values: [scanner.value(BARE_VALUE).trim()], span });
      continue;
    }
    const values = scanner.argumentList();
    if (scanner.take('{')) {
      const group = newGroup(name, values, span);
      parent.groups.push(group);
      open.push(group);
    } else {
      parent.attributes.set(name, { values, span });
    }
  }
  const unclosed = open[open.length - 1];
  if (unclosed !== root) fail('input', `the file ends inside this \`${unclosed.type}\` group`, { span: unclosed.span });
  return root;
}

function newGroup(type: string, names: string[], span: Span): Group {
  return { type, names, span, attributes: new Map(), groups: [] };
}

class Scanner {
  at = 0;

  constructor(private readonly file: SourceFile) {}

  atEnd(): boolean {
    this.skipBlank();
    return this.at >= this.file.text.length;
  }

  take(character: string): boolean {
    this.skipBlank();
    if (this.file.text[this.at] !== character) return false;
    this.at++;
    return true;
  }

  match(pattern: RegExp, what: string): string {
    pattern.lastIndex = this.at;
    if (!pattern.test(this.file.text)) this.expected(what);
    return this.file.text.slice(this.at, (this.at = pattern.lastIndex));
  }

  /** A string without its quotes, or else whatever `bare` matches. */
  value(bare: RegExp): string {
    if (!this.take('"')) return this.match(bare, 'a value');
    const { text } = this.file;
    let end = text.indexOf('"', this.at);
    while (end >= 0 && text[end - 1] === '\\') end = text.indexOf('"', end + 1);
    if (end < 0) this.expected('a closing quote for this string');
    const value = text.slice(this.at, end);
    this.at = end + 1;
    return value.includes('\\') ? value.replace(/\\[ \t]*\n/g, '') : value;
  }

  argumentList(): string[] {
    if (!this.take('(')) this.expected('`:` or `(`');
    const values = [];
    while (!this.take(')')) {
      values.push(this.value(ARGUMENT));
      this.take(',');
    }
    return values;
  }

  private skipBlank(): void {
    BLANK.lastIndex = this.at;
    BLANK.test(this.file.text);
    this.at = BLANK.lastIndex;
  }

  private expected(what: string): never {
    const span = { file: this.file, start: this.at, end: this.at + 1 };
    fail('input', `this is not valid Liberty: expected ${what}`, { span });
  }
}

export function groupsOf(group: Group, type: string): Group[] {
  return group.groups.filter((child) => child.type === type);
}

export function textOf(group: Group, name: string): string | undefined {
  return group.attributes.get(name)?.values[0];
}

/** Every number of an attribute, be they separate values or lists in strings. */
export function numbersOf(group: Group, name: string): number[] | undefined {
  const attribute = group.attributes.get(name);
  if (!attribute) return undefined;
  const words = attribute.values.join(' ').split(/[\s,]+/);
  const numbers = words.filter((word) => word !== '').map(Number);
  if (numbers.length === 0 || !numbers.every(Number.isFinite)) {
    fail('input', `\`${name}\` must hold numbers`, { span: attribute.span });
  }
  return numbers;
}

export function numberOf(group: Group, name: string): number | undefined {
  return numbersOf(group, name)?.[0];
}
