import { setFlagsFromString } from 'node:v8';

/**
 * A run is short and passes through much code once, so with its defaults V8 spends more time optimising than hlsc
 * spends running. These settings optimise later and inline less, and let the young generation reach its full size at
 * once. They change no result. `bench/start-up.ts` measures them.
 */
const FLAGS = [
  '--interrupt-budget=300000',
  '--max-inlined-bytecode-size-cumulative=200',
  '--semi-space-growth-factor=16',
];

/** That of Node 20. Others have other flags, and complain of one that they do not know. */
const TUNED_VERSION = '11.3.';

/** A flag that Node was started with keeps its value. */
export function tuneEngine(): void {
  if (!process.versions.v8.startsWith(TUNED_VERSION)) return;
  for (const flag of FLAGS) {
    const [name] = flag.split('=');
    if (!process.execArgv.some((given) => given.startsWith(name))) setFlagsFromString(flag);
  }
}
