import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { inScratchFolder, runTool } from '../judges.ts';

it("runs the tutorial's commands, and gets every file that it names", async () => {
  const tutorial = readFileSync('docs/tutorial.md', 'utf8');
  const blocks = [...tutorial.matchAll(/^```sh\n([^]*?)^```/gm)].map(([, block]) => block);
  const script = [`hlsc() { "$0" "${resolve('dist/cli/main.js')}" "$@"; }`, ...blocks].join('\n');
  const named = [...tutorial.matchAll(/`(build\/[^`]+)`/g)].map(([, path]) => path);
  expect(named).toContain('build/filter/filter.gds');
  await inScratchFolder(async (folder) => {
    const { code, stderr } = await runTool('sh', ['-ec', script, process.execPath], folder);
    expect(code, stderr).toBe(0);
    expect(named.filter((path) => !existsSync(join(folder, path)))).toEqual([]);
  });
});
