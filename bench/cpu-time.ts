/** The CPU time that this process has taken so far. On a busy machine it is far steadier than the clock. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
