/** hlsc as a new user gets it. These need git and npm's registry, so they run only with HLSC_TEST_INSTALL=1. */
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { inScratchFolder } from '../judges.ts';

/** Without what `npm test` tells its children of this package. */
const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/i.test(name)),
);

function run(cwd: string, program: string, args: string[], env = ENVIRONMENT) {
  return execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
}

function newFolder(...path: string[]) {
  mkdirSync(join(...path));
  return join(...path);
}

/** The files that a commit would hold now, so that no build touches the dist/ that other tests run. */
function copyOfProject(scratch: string) {
  const copy = newFolder(scratch, 'project');
  const files = run('.', 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
  for (const file of files.filter(existsSync)) cpSync(file, join(copy, file));
  return copy;
}

function tarballOf(project: string) {
  symlinkSync(resolve('node_modules'), join(project, 'node_modules'));
  return join(project, run(project, 'npm', ['pack', '--silent']).trim().split('\n').at(-1)!);
}

function gitUrlOf(project: string) {
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'all']]) run(project, 'git', [...author, ...args]);
  return `git+${pathToFileURL(project)}`;
}

function stateOf(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => [
    path,
    lstatSync(join(folder, path)).mtimeMs,
  ]);
}

const CLIENT = `import { estimate, type Report } from 'hlsc';
const source = 'entity e is port (a : in bit; y : out bit); end; architecture r of e is begin y <= not a; end;';
const result = await estimate({ 'e.vhd': source });
const report: Report | undefined = result.ok ? result.report : undefined;
// @ts-expect-error The declarations know the report's keys.
report?.estimate?.area;
console.log(report?.top);
`;

describe.runIf(process.env.HLSC_TEST_INSTALL === '1')('installed into an empty folder', () => {
  it.each([
    ['a tarball', tarballOf],
    ['a git URL', gitUrlOf],
  ])('from %s, it works from anywhere with nothing but Node, and leaves itself as it is', (_, specifierOf) =>
    inScratchFolder((scratch) => {
      const [home, elsewhere] = [newFolder(scratch, 'a home'), newFolder(scratch, 'elsewhere')];
      writeFileSync(join(home, 'package.json'), '{ "type": "module" }');
      run(home, 'npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', specifierOf(copyOfProject(scratch))]);
      const installed = stateOf(join(home, 'node_modules'));

      const onlyNode = newFolder(scratch, 'bin');
      symlinkSync(process.execPath, join(onlyNode, 'node'));
      const hlsc = (...args: string[]) =>
        run(elsewhere, join(home, 'node_modules/.bin/hlsc'), args, { PATH: onlyNode });
      expect(hlsc('--version').trim()).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
      hlsc('example', 'gcd');
      const report = JSON.parse(hlsc('gcd.vhd', '--target', 'stdcell', '--json'));
      expect(report).toMatchObject({ estimate: { calibrated: true }, layout: { cells: expect.any(Number) } });
      expect(readdirSync(join(elsewhere, 'build/gcd'))).toEqual(expect.arrayContaining(['gcd.gds', 'report.html']));
      expect(JSON.parse(hlsc('explore', 'gcd.vhd', '--effort', 'low', '--jobs', '2', '--json')).front).not.toEqual([]);

      writeFileSync(join(home, 'client.ts'), CLIENT);
      const strictly = ['--strict', '--target', 'es2022', '--module', 'nodenext'];
      run(home, process.execPath, [resolve('node_modules/typescript/bin/tsc'), ...strictly, 'client.ts']);
      expect(run(home, process.execPath, ['client.js'])).toBe('e\n');
      expect(stateOf(join(home, 'node_modules'))).toEqual(installed);
    }),
  );
});
