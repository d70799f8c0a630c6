/** Many independent tasks, whose results do not depend on which of them ends first. */
import { setImmediate } from 'node:timers/promises';

export type Queue = <T>(task: () => Promise<T>) => Promise<T>;

/** Runs tasks on this thread one after another. The event loop turns between two, so each result is dealt with at once. */
export function serialQueue(): Queue {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const result = last.then(() => setImmediate()).then(task);
    last = Promise.allSettled([result]);
    return result;
  };
}

/** Starts all tasks at once, and counts them as they end. Of those that fail, it throws the first in order, not in time. */
export async function withProgress<Task, Result>(
  stage: string,
  { progress }: { readonly progress?: (stage: string) => void },
  tasks: readonly Task[],
  run: (task: Task) => Promise<Result>,
): Promise<Result[]> {
  let done = 0;
  const tell = (): void => progress?.(`${stage}, ${done} of ${tasks.length}`);
  const count = (): void => {
    done++;
    tell();
  };
  tell();
  const outcomes = await Promise.allSettled(tasks.map((task) => run(task).finally(count)));
  return outcomes.map((outcome) => {
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value;
  });
}
