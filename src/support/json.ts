import { parse, type ValueNode } from '@humanwhocodes/momoa';
import type { core, ZodType } from 'zod';
import { fail, Failure, type Diagnostic } from './diagnostic.ts';
import { checkLength, LIMITS, type Limit } from './limits.ts';
import type { SourceFile, Span } from './source.ts';

/** Reads a JSON file of a known shape. A mistake is reported at its place and by its key. */
export function parseJsonFile<T>(file: SourceFile, schema: ZodType<T>, limit: Limit = 'jsonCharacters'): T {
  checkLength([file], limit);
  const value = parseJson(file);
  // By this key an editor finds the file's JSON Schema.
  if (value instanceof Object && '$schema' in value) delete value.$schema;
  const result = schema.safeParse(value, { error: describeIssue });
  if (result.success) return result.data;
  const tree = syntaxTree(file);
  const diagnostics = result.error.issues.slice(0, LIMITS.errors).map((issue): Diagnostic => {
    const path = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
    const key = keyOf(issue.path);
    return {
      severity: 'error',
      message: `${key && `\`${key}\`: `}${issue.message}`,
      span: tree ? spanAt(file, tree, path) : { file, start: 0, end: 1 },
    };
  });
  throw new Failure('input', diagnostics);
}

/** Plainer words for the commonest mistakes. The others keep the schema's. */
export function describeIssue(issue: core.$ZodRawIssue): string | undefined {
  if (issue.code === 'unrecognized_keys') return `there is no key \`${issue.keys[0]}\` here`;
  if (issue.code !== 'invalid_type') return undefined;
  const { input, expected } = issue;
  if (input === undefined) return 'this key is missing';
  const found = input === null ? 'null' : Array.isArray(input) ? 'array' : typeof input;
  return found === expected ? undefined : `expected ${expected}, found ${found}`;
}

/** A path into a value, as in `units[0].name`. */
export function keyOf(path: readonly PropertyKey[]): string {
  const parts = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part)}`));
  return parts.join('').replace(/^\./, '');
}

function parseJson(file: SourceFile): unknown {
  try {
    return JSON.parse(file.text);
  } catch (error) {
    // Node does not place every fault, and the other parser lets control characters pass.
    syntaxTree(file);
    const [, reason, position = 0] = /^(.*?)(?: in JSON at position (\d+).*)?$/s.exec((error as Error).message)!;
    return invalid(file, reason, Number(position));
  }
}

/** It takes some hundred bytes for each value, so a long file goes without. */
function syntaxTree(file: SourceFile): ValueNode | undefined {
  if (file.text.length > LIMITS.jsonCharacters) return undefined;
  try {
    return parse(file.text).body;
  } catch (error) {
    const { message, offset = 0 } = error as Error & { offset?: number };
    const reason =
      error instanceof RangeError ? 'it is nested too deeply' : message.replace(/( found)?\.? \(\d+:\d+\)$/, '');
    return invalid(file, reason, offset);
  }
}

function invalid(file: SourceFile, reason: string, start: number): never {
  const [before, rest] = [file.text.slice(0, start).trimEnd(), file.text.slice(start)];
  const help = /^\/[/*]/.test(rest)
    ? 'JSON has no comments'
    : before.endsWith(',') && /^[\]}]/.test(rest)
      ? 'the last item takes no comma'
      : undefined;
  fail('input', `this is not valid JSON: ${reason}`, { span: { file, start, end: start + 1 }, help });
}

/** The value at a path; or if that is missing, what should have held it. */
function spanAt(file: SourceFile, tree: ValueNode, path: readonly PropertyKey[]): Span {
  let node = tree;
  for (const part of path) {
    const inner =
      node.type === 'Object'
        ? node.members.findLast(({ name }) => name.type === 'String' && name.value === part)
        : node.type === 'Array' && node.elements[Number(part)];
    if (!inner) break;
    node = inner.value;
  }
  return { file, start: node.loc.start.offset, end: node.loc.end.offset };
}
