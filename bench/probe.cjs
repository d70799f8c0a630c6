// Loaded before a program, to tell bench/process.ts its processor time and its peak memory.
/* eslint-disable no-undef, @typescript-eslint/no-require-imports -- `--require` takes only CommonJS */
process.on('exit', () => {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  if (require('node:worker_threads').isMainThread) {
    require('node:fs').writeSync(3, JSON.stringify([(userCPUTime + systemCPUTime) / 1e6, maxRSS / 1024]));
  }
});
