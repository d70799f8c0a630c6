import { setImmediate } from 'node:timers/promises';

export type Queue = <T>(task: () => Promise<T>) => Promise<T>;

/** Runs tasks on this thread one after another. The event loop turns between two, so each result is dealt with at once. */
export function inTurn(): Queue {
  let last: Promise<unknown> = Promise.resolve();
  return (task) => {
    const result = last.then(() => setImmediate()).then(task);
    last = Promise.allSettled([result]);
    return result;
  };
}
