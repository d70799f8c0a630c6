const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let holding = false;

/**
 * Does brief work that must not be cut in two. A signal that would end the process meanwhile ends it when the event
 * loop next turns. At all other times signals are left alone, since a listener could not run during a long computation.
 */
export function uninterrupted(work: () => void): void {
  if (!holding) {
    holding = true;
    for (const signal of SIGNALS) process.on(signal, deliver);
    // Signals are heard while the loop polls, and it surely does between these two.
    setImmediate(() => setImmediate(release));
  }
  work();
}

function release(): void {
  holding = false;
  for (const signal of SIGNALS) process.off(signal, deliver);
}

function deliver(signal: NodeJS.Signals): void {
  release();
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}
