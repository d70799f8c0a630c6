import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { hlsc } from './hlsc.ts';

/** The folders of src/ and the packages that an entry point loads before it runs. */
async function loadedAtOnce(entry: string) {
  const { metafile } = await build({
    entryPoints: [entry],
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    metafile: true,
    write: false,
  });
  const loaded = new Set([entry]);
  for (const file of loaded) {
    for (const { path, kind } of metafile.inputs[file]?.imports ?? []) if (kind !== 'dynamic-import') loaded.add(path);
  }
  const parts = [...loaded].filter(
    (path) => !path.startsWith('node:') && (path in metafile.inputs || !path.startsWith('.')),
  );
  return new Set(parts.map((path) => /^src\/(\w+)/.exec(path)?.[1] ?? path));
}

it('the command line loads no stage until a command needs it', async () => {
  expect(await loadedAtOnce('src/cli/main.ts')).toEqual(new Set(['cli', 'support', 'commander']));
});

it('--version and --help answer on standard output', async () => {
  expect(await hlsc('--version')).toEqual({ code: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/), stderr: '' });
  expect(await hlsc('--help')).toEqual({
    code: 0,
    stdout: expect.stringMatching(/explore[^]*--target[^]*Exit codes/),
    stderr: '',
  });
});
