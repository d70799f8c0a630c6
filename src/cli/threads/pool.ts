import { Tinypool } from 'tinypool';
import { serialQueue } from '../../flow/concurrency.ts';
import { Failure } from '../../support/diagnostic.ts';
import type { Reply } from '../worker.ts';
import type { Request, TaskName, Tasks } from './tasks.ts';

/** Runs one of the `Tasks` on the next free thread. It throws what the task throws. */
export type Workers = <Name extends TaskName>(name: Name, ...args: Parameters<Tasks[Name]>) => ReturnType<Tasks[Name]>;

/** A thread of Node 20 cannot load TypeScript, so a run from the source tree keeps to one thread. */
const IS_BUNDLED = import.meta.url.endsWith('.js');

/**
 * Lends `jobs` threads to some work; with one, that is this thread. They are threads and not processes, so none can
 * outlive an interrupted run, and they write no files, so none can leave one half written.
 */
export async function withWorkers<T>(jobs: number, work: (workers: Workers) => Promise<T>): Promise<T> {
  const lend = (run: (request: Request) => Promise<unknown>): Promise<T> =>
    work((name, ...args) => run({ name, args }) as ReturnType<Tasks[typeof name]>);
  if (jobs <= 1 || !IS_BUNDLED) {
    const { perform, Tasks } = await import('./tasks.ts');
    const [tasks, queue] = [new Tasks(), serialQueue()];
    return lend((request) => queue(() => perform(tasks, request)));
  }
  const filename = new URL('worker.js', import.meta.url).href;
  const pool = new Tinypool({ filename, minThreads: jobs, maxThreads: jobs });
  // The pool would leave its tasks waiting for ever if its threads could not start.
  const broken = new Promise<never>((_, reject) => pool.on('error', reject));
  const run = async (request: Request): Promise<unknown> => {
    const reply = (await pool.run(request)) as Reply;
    if ('kind' in reply) throw new Failure(reply.kind, reply.diagnostics);
    return reply.value;
  };
  try {
    return await Promise.race([lend(run), broken]);
  } finally {
    await pool.destroy();
  }
}
