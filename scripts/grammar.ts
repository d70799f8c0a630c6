// Writes grammar/vhdl.ebnf from the parser: npm run grammar

import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import {
  Alternation,
  NonTerminal,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  Terminal,
  type IProduction,
  type TokenType,
} from 'chevrotain';
import { T, TOKEN_CLASSES } from '../src/frontend/vhdl/syntax/tokens.ts';
import { VhdlParser } from '../src/frontend/vhdl/syntax/units.ts';
import { postOrder } from '../src/ir/order.ts';

export const GRAMMAR_PATH = fileURLToPath(new URL('../grammar/vhdl.ebnf', import.meta.url));

const LINE_WIDTH = 100;
const LEXICAL = [T.identifier, T.abstract_literal, T.character_literal, T.string_literal, T.bit_string_literal];

const HEADER = `(* The syntax that hlsc reads, generated from its parser by \`npm run grammar\`.
   [ x ] is optional, and { x } repeats any number of times. Letter case does not matter.
   These are as in IEEE 1076: ${LEXICAL.map(({ name }) => name).join(', ')}.
   docs/language.md says which constructs become hardware. *)`;

function quoted(spelling: string): string {
  return `"${spelling}"`;
}

function terminal(type: TokenType): string {
  return LEXICAL.includes(type) || type.name in TOKEN_CLASSES ? type.name : quoted(type.name);
}

function sequence(parts: readonly IProduction[]): string {
  return parts.map(production).join(' ');
}

function production(part: IProduction): string {
  if (part instanceof Terminal) return terminal(part.terminalType);
  if (part instanceof NonTerminal) return part.nonTerminalName;
  if (part instanceof Alternation) return `( ${alternatives(part).join(' | ')} )`;
  if (part instanceof Option) return `[ ${sequence(part.definition)} ]`;
  if (part instanceof Repetition) return `{ ${sequence(part.definition)} }`;
  if (part instanceof RepetitionMandatory) return `${sequence(part.definition)} { ${sequence(part.definition)} }`;
  if (part instanceof RepetitionMandatoryWithSeparator) {
    return `${sequence(part.definition)} { ${terminal(part.separator)} ${sequence(part.definition)} }`;
  }
  throw new Error(`no notation for ${part.constructor.name}`);
}

function alternatives({ definition }: Alternation): string[] {
  return definition.map((alternative) => sequence(alternative.definition));
}

function rule(name: string, body: string): string {
  const lines = [`${name} =`];
  for (const word of `${body} ;`.split(' ')) {
    if (lines.at(-1)!.length + word.length >= LINE_WIDTH) lines.push('   ');
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join('\n');
}

/** The rules from `design_file` down, then the classes of tokens. */
export function grammarText(): string {
  const rules = new VhdlParser(true).getGAstProductions();
  const bodies = new Map(
    Object.values(rules).map(({ name, definition }) => {
      const [first] = definition;
      return [
        name,
        definition.length === 1 && first instanceof Alternation
          ? alternatives(first).join(' | ')
          : sequence(definition),
      ];
    }),
  );
  const used = (name: string): string[] =>
    bodies
      .get(name)!
      .split(' ')
      .filter((word) => bodies.has(word))
      .reverse();
  const syntax = postOrder(['design_file'], used)
    .reverse()
    .map((name) => rule(name, bodies.get(name)!));
  const classes = Object.entries(TOKEN_CLASSES).map(([name, spellings]) =>
    rule(name, spellings.map(quoted).join(' | ')),
  );
  return `${[HEADER, ...syntax, ...classes].join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(GRAMMAR_PATH, grammarText());
