/** The entry point of a worker thread. */
import { Failure } from '../support/diagnostic.ts';
import { perform, Tasks, type Request } from './threads/tasks.ts';

/** A `Failure` would arrive as a bare `Error`, so it travels as data. */
export type Reply = { readonly value: unknown } | Pick<Failure, 'kind' | 'diagnostics'>;

const tasks = new Tasks();

export default async function answer(request: Request): Promise<Reply> {
  try {
    return { value: await perform(tasks, request) };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { kind: error.kind, diagnostics: error.diagnostics };
  }
}
