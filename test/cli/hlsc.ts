import { run } from '../../src/cli/run.ts';

/** Runs a command line in this process. */
export async function hlsc(...args: string[]) {
  const result = { code: 0, stdout: '', stderr: '' };
  const io = {
    out: (text: string) => void (result.stdout += text),
    err: (text: string) => void (result.stderr += text),
    progress() {},
  };
  result.code = await run(args, io);
  return result;
}
