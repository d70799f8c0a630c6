import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { inScratchFolder, runTool } from '../judges.ts';

/** Runs a Python script in KLayout beside the given files, and returns the JSON that it prints. */
export function askKlayout(script: string, files: Record<string, string | Uint8Array>) {
  return inScratchFolder(async (folder) => {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    writeFileSync(join(folder, 'script.py'), `import json, pya\n${script}`);
    const { code, stdout, stderr } = await runTool('klayout', ['-b', '-r', 'script.py'], folder);
    expect(code, stderr + stdout).toBe(0);
    return JSON.parse(stdout);
  });
}
