/** What the world outside can do to a run. These start the built program, since they are about its process. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  linkSync,
  mkdirSync,
  openSync,
  existsSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { inScratchFolder } from '../judges.ts';
import { hlsc } from './hlsc.ts';

const MAIN = resolve('dist/cli/main.js');
const GCD = resolve('examples/gcd.vhd');
const BUILD = [GCD, '--effort', 'low', '-o', 'out'];
const EARLIER = { 'gcd.v': 'earlier', 'report.json': 'earlier' };

const contentsOf = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

interface Mishap {
  readonly args?: string[];
  /** One of node:fs's functions, and code that runs before each call of it, with the `count` of calls. */
  readonly before?: [string, string];
  readonly stdout?: number | 'closed';
  readonly prepare?: (out: string) => void;
}

/** Runs hlsc where an earlier run has left files. */
function runInto({ args = BUILD, before, stdout, prepare }: Mishap) {
  return inScratchFolder(async (cwd) => {
    const out = join(cwd, 'out');
    mkdirSync(out);
    for (const [name, text] of Object.entries(EARLIER)) writeFileSync(join(out, name), text);
    prepare?.(out);
    const hook =
      before &&
      `const fs = require('node:fs'), real = fs.${before[0]}; let count = 0;
      fs.${before[0]} = (...args) => { count++; ${before[1]}; return real(...args); };`;
    writeFileSync(join(cwd, 'hook.cjs'), hook ?? '');
    const stdio = ['ignore' as const, typeof stdout === 'number' ? stdout : ('pipe' as const), 'pipe' as const];
    const child = spawn(process.execPath, ['--require', './hook.cjs', MAIN, ...args], { cwd, stdio });
    if (stdout === 'closed') child.stdout!.destroy();
    else child.stdout?.resume();
    let stderr = '';
    child.stderr!.on('data', (text) => (stderr += text));
    const [code, signal] = await once(child, 'close');
    chmodSync(out, 0o755);
    return { end: code ?? signal, stderr, files: contentsOf(out) };
  });
}

const BUILT = expect.objectContaining({
  'gcd.v': expect.stringContaining('endmodule'),
  'report.json': expect.stringContaining('"top": "gcd"'),
  'report.html': expect.stringContaining('</html>'),
});

describe.skipIf(process.platform === 'win32')('earlier outputs stay whole', () => {
  it('in a folder that cannot be written to', async () => {
    const asNobody = 'if (process.geteuid() === 0) process.seteuid(65534)';
    expect(await runInto({ prepare: (out) => chmodSync(out, 0o555), before: ['mkdtempSync', asNobody] })).toEqual({
      end: 1,
      stderr: 'error: cannot write to out: permission is denied\n',
      files: EARLIER,
    });
  });

  it.runIf(existsSync('/dev/full'))('when the disk fills up after some files', async () => {
    expect(await runInto({ before: ['writeFileSync', "if (count === 3) args[0] = '/dev/full'"] })).toEqual({
      end: 1,
      stderr: 'error: cannot write to out: the disk is full\n',
      files: EARLIER,
    });
  });

  it('at a Ctrl-C before the writing', async () => {
    const interrupt = "if (String(args[0]).endsWith('gcd.vhd')) process.kill(process.pid, 'SIGINT')";
    expect(await runInto({ before: ['openSync', interrupt] })).toEqual({ end: 'SIGINT', stderr: '', files: EARLIER });
  });

  it.each(['SIGINT', 'SIGTERM'])('or are all replaced, at a %s in the midst of the writing', async (signal) => {
    const result = await runInto({ before: ['renameSync', `if (count === 2) process.kill(process.pid, '${signal}')`] });
    expect(result).toEqual({ end: signal, stderr: '', files: BUILT });
  });
});

describe('standard output', () => {
  it('may be closed by its reader', async () => {
    expect(await runInto({ args: [...BUILD, '--json'], stdout: 'closed' })).toEqual({
      end: 0,
      stderr: '',
      files: BUILT,
    });
  });

  it.runIf(existsSync('/dev/full'))('is an error if it goes to a full disk', async () => {
    expect(await runInto({ args: ['example'], stdout: openSync('/dev/full', 'w') })).toEqual({
      end: 1,
      stderr: 'error: cannot write to standard output: the disk is full\n',
      files: EARLIER,
    });
  });
});

describe('no input is overwritten', () => {
  it.each([
    ['a symbolic link', symlinkSync],
    ['a hard link', linkSync],
  ])('when it is given as %s to an output', (_, link) =>
    inScratchFolder(async (folder) => {
      const source = readFileSync(GCD, 'utf8');
      writeFileSync(join(folder, 'gcd_rtl.vhd'), source);
      link(join(folder, 'gcd_rtl.vhd'), join(folder, 'source.vhd'));
      const { code, stderr } = await hlsc(join(folder, 'source.vhd'), '--effort', 'low', '-o', folder);
      expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining('gcd_rtl.vhd is an input') });
      expect(contentsOf(folder)).toEqual({ 'gcd_rtl.vhd': source, 'source.vhd': source });
    }),
  );

  it('when it is a file that a descriptor names', () =>
    inScratchFolder(async (folder) => {
      const [lef, liberty] = ['lef', 'lib'].map((suffix) => resolve(`libraries/generic/generic.${suffix}`));
      writeFileSync(join(folder, 'gcd.v'), 'models');
      writeFileSync(
        join(folder, 'own.json'),
        JSON.stringify({ format: 1, name: 'own', lef: [lef], liberty, verilog: 'gcd.v' }),
      );
      const { stderr } = await hlsc(GCD, '--effort', 'low', '--lib', join(folder, 'own.json'), '-o', folder);
      expect(stderr).toContain('gcd.v is an input');
    }));
});

describe('nothing is written outside the output folder', () => {
  const filesUnder = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const vhdl = (name: string) =>
    `entity ${name} is port (a : in bit; y : out bit); end; architecture r of ${name} is begin y <= not a; end;`;

  it.each([
    ['an entity', 'e.vhd', vhdl('\\../../../up\\'), []],
    ['an entity of dots alone', 'e.vhd', vhdl('\\..\\'), []],
    ['a graph', 'e.dot', 'digraph "../../../up" { a [label=add] }', ['explore', '--jobs', '1']],
    ['a module', 'e.v', 'module \\../../../up (input a, output y); assign y = a; endmodule', ['--target', 'stdcell']],
  ])('by the name of %s', (_, name, text, args) =>
    inScratchFolder(async (folder) => {
      const cwd = join(folder, 'a', 'b');
      mkdirSync(cwd, { recursive: true });
      writeFileSync(join(cwd, name), text);
      const [code] = await once(
        spawn(process.execPath, [MAIN, ...args, name, '--effort', 'low'], { cwd, stdio: 'ignore' }),
        'close',
      );
      const written = filesUnder(folder).filter((path) => /\.\w+$/.test(path) && path !== join('a', 'b', name));
      expect([code, written.length > 0]).toEqual(name === 'e.v' ? [1, false] : [0, true]);
      expect(written.filter((path) => !/^a\/b\/build\/\w+\/[\w.]+$/.test(path.replaceAll('\\', '/')))).toEqual([]);
    }),
  );

  it('through a link that lies in it', () =>
    inScratchFolder(async (folder) => {
      mkdirSync(join(folder, 'out'));
      writeFileSync(join(folder, 'elsewhere'), 'kept');
      symlinkSync(join(folder, 'elsewhere'), join(folder, 'out', 'gcd.v'));
      expect((await hlsc(GCD, '--effort', 'low', '-o', join(folder, 'out'))).code).toBe(0);
      expect(readFileSync(join(folder, 'elsewhere'), 'utf8')).toBe('kept');
    }));
});

it.runIf(existsSync('/dev/zero'))('an input that never ends is refused', async () => {
  expect(await hlsc('channel', '/dev/zero')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('passes the limit'),
  });
});
