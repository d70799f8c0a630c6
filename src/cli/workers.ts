import { Tinypool } from 'tinypool';
import { inTurn } from '../flow/in-turn.ts';
import { Failure } from '../support/diagnostic.ts';
import type { Request, TaskName, Tasks } from './tasks.ts';
import type { Reply } from './worker.ts';

/** Runs one of the `Tasks` on the next free thread. It throws what the task throws. */
export type Workers = <Name extends TaskName>(name: Name, ...args: Parameters<Tasks[Name]>) => ReturnType<Tasks[Name]>;

/**
 * Lends `jobs` threads to some work; with one, that is this thread. They are threads and not processes, so none can
 * outlive an interrupted run, and they write no files, so none can leave one half written.
 */
export async function withWorkers<T>(jobs: number, work: (workers: Workers) => Promise<T>): Promise<T> {
  const lend = (run: (request: Request) => Promise<unknown>): Promise<T> =>
    work((name, ...args) => run({ name, args }) as ReturnType<Tasks[typeof name]>);
  if (jobs <= 1) {
    const { perform, Tasks } = await import('./tasks.ts');
    const [tasks, queue] = [new Tasks(), inTurn()];
    return lend((request) => queue(() => perform(tasks, request)));
  }
  const pool = new Tinypool({ ...entryPoint(), minThreads: jobs, maxThreads: jobs });
  try {
    return await lend(async (request) => {
      const reply = (await pool.run(request)) as Reply;
      if ('kind' in reply) throw new Failure(reply.kind, reply.diagnostics);
      return reply.value;
    });
  } finally {
    await pool.destroy();
  }
}

/** Beside this module, in the bundle and in the source tree alike. A new thread must be taught TypeScript again. */
function entryPoint(): { filename: string; execArgv?: string[] } {
  if (!import.meta.url.endsWith('.ts')) return { filename: new URL('worker.js', import.meta.url).href };
  return { filename: new URL('worker.ts', import.meta.url).href, execArgv: ['--import', 'tsx'] };
}
