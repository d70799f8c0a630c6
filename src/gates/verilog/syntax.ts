/** The structural part of Verilog: modules of declarations, assignments and instances with named connections. */
import { fail } from '../../support/diagnostic.ts';
import { exceeded, LIMITS, withinStack } from '../../support/limits.ts';
import type { SourceFile, Span } from '../../support/source.ts';

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export interface Range {
  readonly left: number;
  readonly right: number;
}

/** A net or a part of one, or constant bits with the least significant first. */
export type Term =
  { readonly net: Name; readonly select?: Range } | { readonly bits: readonly (0 | 1)[]; readonly signed: boolean };

/** A concatenation, most significant term first. */
export type Expression = readonly Term[];

export interface Declaration {
  readonly name: Name;
  readonly kind: string;
  readonly signed: boolean;
  readonly range?: Range;
}

export interface Instantiation {
  readonly cell: Name;
  readonly name: Name;
  readonly connections: readonly { readonly pin: Name; readonly value: Expression }[];
}

export interface Module {
  readonly name: Name;
  readonly ports: Name[];
  readonly declarations: Declaration[];
  readonly assignments: { readonly target: Expression; readonly value: Expression; readonly span: Span }[];
  readonly instances: Instantiation[];
}

export const DIRECTIONS = ['input', 'output', 'inout'];
const NET_KINDS = ['wire', 'tri', 'supply0', 'supply1'];
const BEHAVIOURAL =
  /^(always\w*|initial|reg|logic|integer|parameter|localparam|function|task|generate|genvar|specify)$/;
const NETLISTS_ONLY = "hlsc reads Verilog only as a flat netlist of the library's cells";

/** What braces add: a concatenation is unsigned, even of signed parts. */
const UNSIGNED: Term = { bits: [], signed: false };

const BLANK =
  /(?:\s+|\/\/.*|\/\*[^]*?\*\/|\(\*[^)][^]*?\*\)|`(?:timescale|default_nettype|resetall|\w*celldefine).*)*/y;
const TOKEN = /[A-Za-z_][\w$]*|\\\S+|\d*\s*'[sS]?[bodhBODH]\s*[\da-fA-FxXzZ?_]+|\d+|\S/y;

export function parseVerilog(file: SourceFile): Module[] {
  const parser = new Parser(file);
  return withinStack(
    () => parser.span(),
    () => parser.modules(),
  );
}

class Parser {
  private token = '';
  private start = 0;
  private words = 0;
  /** The terms and constant bits that expressions hold. */
  private terms = 0;

  constructor(private readonly file: SourceFile) {}

  modules(): Module[] {
    const modules = [];
    for (this.advance(); this.token !== '';) modules.push(this.module());
    return modules;
  }

  private module(): Module {
    this.expect('module');
    const module: Module = { name: this.name(), ports: [], declarations: [], assignments: [], instances: [] };
    if (this.take('(')) this.portList(module);
    this.expect(';');
    while (!this.take('endmodule')) {
      if (this.take('assign')) this.list(() => this.assignment(module, this.expression()));
      else if ([...DIRECTIONS, ...NET_KINDS].includes(this.token)) this.declarations(module);
      else this.instances(module);
      this.expect(';');
    }
    return module;
  }

  private portList(module: Module): void {
    if (this.take(')')) return;
    let head: Omit<Declaration, 'name'> | undefined;
    this.list(() => {
      if (DIRECTIONS.includes(this.token)) head = this.declarationHead();
      const name = this.name();
      module.ports.push(name);
      if (head) module.declarations.push({ ...head, name });
    });
    this.expect(')');
  }

  private declarationHead(): Omit<Declaration, 'name'> {
    const kind = this.advance();
    this.take('wire');
    this.rejectBehaviour();
    return { kind, signed: this.take('signed'), range: this.range() };
  }

  private declarations(module: Module): void {
    const { kind, signed, range } = this.declarationHead();
    this.list(() => {
      const name = this.name();
      module.declarations.push({ name, kind, signed, range });
      if (this.token === '=') this.assignment(module, [{ net: name }]);
    });
  }

  private assignment(module: Module, target: Expression): void {
    const span = this.span();
    this.expect('=');
    module.assignments.push({ target, value: this.expression(), span });
  }

  private instances(module: Module): void {
    this.rejectBehaviour();
    const cell = this.name();
    this.list(() => {
      const name = this.name();
      const connections: Instantiation['connections'][number][] = [];
      this.expect('(');
      while (!this.take(')')) {
        if (connections.length > 0) this.expect(',');
        if (!this.take('.')) this.reject('expected a connection by name, such as `.A(net)`');
        const pin = this.name();
        this.expect('(');
        connections.push({ pin, value: this.token === ')' ? [] : this.expression() });
        this.expect(')');
      }
      if (module.instances.push({ cell, name, connections }) > LIMITS.cells) exceeded('cells', 'cells', name.span);
    });
  }

  private expression(depth = 0): Expression {
    if (depth > LIMITS.nesting) exceeded('nesting', 'levels of nesting', this.span());
    if (/^[\d']/.test(this.token)) return [this.constant()];
    if (!this.take('{')) return [{ net: this.name(), select: this.range() }];
    this.countTerms(1);
    const parts: Expression[] = [];
    if (/^\d+$/.test(this.token)) {
      const count = this.integer();
      const repeated = this.expression(depth + 1);
      this.countTerms(count * Math.max(1, repeated.length));
      for (let copy = 0; copy < count; copy++) parts.push(repeated);
    } else {
      this.list(() => parts.push(this.expression(depth + 1)));
    }
    this.expect('}');
    return [UNSIGNED, ...parts.flat()];
  }

  /** An unknown or floating bit may be anything, so it is 0. */
  private constant(): Term {
    const literal = this.token.toLowerCase().replace(/[\s_]/g, '');
    const [, size, sign, base = 'd', digits = literal] = /^(\d*)'(s?)(.)(.*)$/.exec(literal) ?? [];
    const text = (base === 'd' ? '' : base === 'h' ? '0x' : `0${base}`) + digits.replace(/[xz?]/g, '0');
    const width = Number(size || 32);
    if (Math.max(width, text.length) > LIMITS.vectorBits) exceeded('vectorBits', 'bits in a vector', this.span());
    if (Number.isNaN(Number(text)) || (base === 'd' && /\D/.test(text))) this.reject('this is not a valid number');
    this.countTerms(Math.max(width, text.length));
    this.advance();
    const binary = BigInt(text).toString(2);
    const bits = Array.from({ length: width }, (_, bit) => (binary[binary.length - 1 - bit] === '1' ? 1 : 0));
    return { bits, signed: sign === 's' };
  }

  private countTerms(count: number): void {
    this.terms += count;
    if (this.terms > LIMITS.netlistBits) exceeded('netlistBits', 'bits in a netlist', this.span());
  }

  private range(): Range | undefined {
    if (!this.take('[')) return undefined;
    const left = this.integer();
    const right = this.take(':') ? this.integer() : left;
    this.expect(']');
    return { left, right };
  }

  private integer(): number {
    const sign = this.take('-') ? -1 : 1;
    if (!/^\d+$/.test(this.token)) this.reject('expected a whole number');
    if (Number(this.token) > LIMITS.vectorBits) exceeded('vectorBits', 'bits in a vector', this.span());
    return sign * Number(this.advance());
  }

  private name(): Name {
    if (!/^([A-Za-z_]|\\.)/.test(this.token)) this.reject('expected a name');
    const span = this.span();
    if (this.token.length > LIMITS.nameLength) exceeded('nameLength', 'characters in a name', span);
    if (++this.words > LIMITS.words) exceeded('words', 'words in one file', span);
    return { text: this.advance().replace(/^\\/, ''), span };
  }

  private list(item: () => void): void {
    do item();
    while (this.take(','));
  }

  private take(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  private expect(token: string): void {
    if (!this.take(token)) this.reject(`expected \`${token}\``);
  }

  /** Returns the token that it leaves. */
  private advance(): string {
    const passed = this.token;
    BLANK.lastIndex = this.start + passed.length;
    BLANK.test(this.file.text);
    TOKEN.lastIndex = this.start = BLANK.lastIndex;
    this.token = TOKEN.exec(this.file.text)?.[0] ?? '';
    if (this.token === '`') this.reject('macros and conditional compilation are not supported');
    if (this.token === '(' && this.file.text[this.start + 1] === '*') this.reject('this attribute has no end');
    return passed;
  }

  span(): Span {
    return { file: this.file, start: this.start, end: this.start + this.token.length };
  }

  private rejectBehaviour(): void {
    if (BEHAVIOURAL.test(this.token)) this.reject(`\`${this.token}\` has no place in a gate-level netlist`);
  }

  private reject(message: string): never {
    fail('input', this.token === '' ? `the file ends too soon: ${message}` : message, {
      span: this.span(),
      help: NETLISTS_ONLY,
    });
  }
}
