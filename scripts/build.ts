// Makes dist/. The development dependencies that src/ uses are bundled, since loading their many small modules one by
// one would take longer than most runs; `dependencies` are those that need their own files. Parts that are imported on
// demand stay chunks of their own.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build, type BuildOptions } from 'esbuild';
import { apiDeclarations } from './declarations.ts';
import { noticesOf } from './notices.ts';
import { buildPages } from './pages.ts';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8')) as { dependencies: Record<string, string> };

/** Gives the files that went in. Each bundle is two folders below the package, as the code in src/cli/ expects. */
async function bundle(outdir: string, entryPoints: BuildOptions['entryPoints']): Promise<string[]> {
  rmSync(outdir, { recursive: true, force: true });
  const { metafile } = await build({
    entryPoints,
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: Object.keys(dependencies),
    // Commander is CommonJS, and asks for Node's own modules with `require`.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    // Names stay, so that HLSC_DEBUG=1 shows a stack that can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 120,
    legalComments: 'none',
    metafile: true,
    logLevel: 'warning',
  });
  return Object.keys(metafile.inputs);
}

const inputs = [
  ...(await bundle('dist/cli', ['src/cli/main.ts', 'src/cli/worker.ts'])),
  ...(await bundle('dist/api', ['src/index.ts'])),
];
writeFileSync('dist/api/index.d.ts', await apiDeclarations());
writeFileSync('dist/LICENSES.txt', noticesOf(inputs));
await buildPages();
