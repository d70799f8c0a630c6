// Bundles each HTML page's browser code into one script and one style sheet in dist/pages/. A script opens with the
// licences of the packages in it, since every page that hlsc writes is a copy of them.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { noticesOf } from './notices.ts';

const PAGES = ['report', 'explore'];

export async function buildPages(): Promise<void> {
  const { outputFiles, metafile } = await build({
    entryPoints: PAGES.map((page) => ({ in: `src/report/browser/${page}/main.tsx`, out: page })),
    outdir: 'dist/pages',
    bundle: true,
    minify: true,
    format: 'iife',
    target: ['chrome123', 'firefox121', 'safari17.5'],
    legalComments: 'none',
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  mkdirSync('dist/pages', { recursive: true });
  for (const { path, text } of outputFiles) {
    const [, { inputs }] = Object.entries(metafile.outputs).find(([name]) => path.endsWith(join(name)))!;
    const used = Object.keys(inputs).filter((input) => inputs[input].bytesInOutput > 0);
    writeFileSync(path, noticesOf(used) + text);
  }
}
