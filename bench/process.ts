/** What a Node program costs, measured in a process of its own. */
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const HLSC = process.env.HLSC_BIN ?? fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

const PROBE = fileURLToPath(new URL('probe.cjs', import.meta.url));

export interface Cost {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
  readonly wallS: number;
  /** Of all threads. */
  readonly cpuS: number;
  readonly peakMb: number;
}

export function costOf(args: readonly string[], patienceS = 600): Cost {
  // Extra certificates cost every Node process more than all of hlsc's own start.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const start = performance.now();
  const { status, stdout, stderr, output } = spawnSync(process.execPath, ['--require', PROBE, ...args], {
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    timeout: 1000 * patienceS,
    maxBuffer: 1 << 28,
  });
  const [cpuS = NaN, peakMb = NaN] = JSON.parse(output[3] || '[]') as number[];
  return { code: status, stdout, stderr, wallS: (performance.now() - start) / 1000, cpuS, peakMb };
}
