import type { Diagnostic } from '../../../support/diagnostic.ts';
import { checkLength, rejectErrors, withinStack } from '../../../support/limits.ts';
import type { SourceFile } from '../../../support/source.ts';
import { tokenize } from './lexer.ts';
import type { Expression, Unit } from './tree.ts';
import { VhdlParser } from './units.ts';

let shared: VhdlParser | undefined;

/** The design units of all files. It fails with the syntax errors of all of them. */
export function parseFiles(files: readonly SourceFile[]): Unit[] {
  checkLength(files);
  const results = files.map((file) => parse(file, (parser) => parser.designFile()));
  rejectErrors(results.flatMap(({ errors }) => errors));
  return results.flatMap(({ tree }) => tree ?? []);
}

/** A file that holds one expression, such as the value of a generic from the command line. */
export function parseExpression(file: SourceFile): Expression {
  const { tree, errors } = parse(file, (parser) => parser.expression());
  rejectErrors(errors);
  return tree!;
}

function parse<Tree>(file: SourceFile, rule: (parser: VhdlParser) => Tree): { tree?: Tree; errors: Diagnostic[] } {
  const { tokens, errors } = tokenize(file);
  if (errors.length > 0) return { errors };
  const parser = (shared ??= new VhdlParser());
  parser.begin(file, tokens);
  const tree = withinStack(
    () => ({ file, start: 0, end: 1 }),
    () => rule(parser),
  );
  const unrecovered = parser.problems.length > 0 ? [] : parser.errors;
  const fatal = unrecovered.map(({ message, token }): Diagnostic => ({
    severity: 'error',
    message,
    span: parser.spanOf(token),
  }));
  return { tree, errors: [...parser.problems, ...fatal] };
}
