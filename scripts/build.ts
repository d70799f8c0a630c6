// Bundles the command line into dist/cli/. Parts that are imported on demand stay chunks of their own, and packages
// made of many small modules are bundled too, since loading those one by one would take longer than most runs.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: ['src/cli/main.ts'],
  outdir: 'dist/cli',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: ['commander', 'highs'],
  logLevel: 'warning',
});
