import type { ZodType } from 'zod';
import { fail, Failure } from './diagnostic.ts';
import type { SourceFile } from './source.ts';

/** Reads a JSON file of a known shape. A syntax error is reported at its place, and any other mistake by its key. */
export function parseJsonFile<T>(file: SourceFile, schema: ZodType<T>): T {
  const result = schema.safeParse(parseJson(file));
  if (result.success) return result.data;
  const diagnostics = result.error.issues.map(({ path, message }) => {
    const key = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part)}`)).join('');
    return {
      severity: 'error' as const,
      message: `${file.name}: ${key ? `\`${key.replace(/^\./, '')}\`: ` : ''}${message}`,
    };
  });
  throw new Failure('input', diagnostics);
}

function parseJson(file: SourceFile): unknown {
  try {
    return JSON.parse(file.text);
  } catch (error) {
    const [, reason, position] = /^(.*?)(?: in JSON at position (\d+).*)?$/s.exec((error as Error).message)!;
    const span = position === undefined ? undefined : { file, start: Number(position), end: Number(position) + 1 };
    fail('input', `${file.name} is not valid JSON: ${reason}`, { span });
  }
}
