import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

const required = process.env.HLSC_REQUIRE_JUDGES === '1';

function present(found: boolean, what: string) {
  if (found) return true;
  if (required) throw new Error(`${what} is required, and missing`);
  console.warn(`skipped: tests that need ${what}`);
  return false;
}

export function toolPath(program: string) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, program)).find((path) => existsSync(path));
}

/** For `describe.runIf`: whether these programs are installed. Under HLSC_REQUIRE_JUDGES=1 a missing one fails. */
export function hasTools(...programs: string[]) {
  return programs.every((name) => present(toolPath(name) !== undefined, name));
}

/** A path inside the folder of public data that HLSC_SUITES names, such as `suites/express/hal.dot`. */
export function suitePath(path: string) {
  return join(process.env.HLSC_SUITES ?? '', path);
}

export function hasSuite(path: string) {
  return present(process.env.HLSC_SUITES !== undefined && existsSync(suitePath(path)), `${path} under HLSC_SUITES`);
}

/** The folder of one of Debian's OSU libraries. */
export function osuFolder(name: string) {
  return join('/usr/share/qflow/tech', name);
}

export function hasOsu(name: string) {
  return present(existsSync(osuFolder(name)), `qflow-tech-${name}`);
}

/** Runs a program to its end, whatever its exit code. */
export function runTool(program: string, args: string[], cwd?: string, timeout = 240_000) {
  return new Promise<{ code: number; stdout: string; stderr: string }>((resolve) => {
    const child = execFile(program, args, { cwd, timeout, maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code) || 1 : 0, stdout, stderr }),
    );
    child.stdin?.end();
  });
}

export async function inScratchFolder<T>(work: (folder: string) => T | Promise<T>) {
  const folder = mkdtempSync(join(tmpdir(), 'hlsc-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
