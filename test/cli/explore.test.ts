import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  watch,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { Exploration } from '../../src/flow/explore/result.ts';
import { SMALL_DESIGNS } from '../flow/explore/exhaustive.ts';
import { hasTools } from '../judges.ts';
import { hlsc } from './hlsc.ts';

const BUNDLE = resolve('dist/cli/main.js');
const FILES = ['explore.csv', 'explore.html', 'explore.json'];
const scratch = mkdtempSync(join(tmpdir(), 'hlsc-explore-'));
const source = join(scratch, "=it's a, sum.vhd");
writeFileSync(source, SMALL_DESIGNS.sum.text.replaceAll('15 downto', '7 downto'));
afterAll(() => rmSync(scratch, { recursive: true }));

const command = (folder: string, ...more: string[]) => [
  'explore',
  source,
  '--effort',
  'low',
  '-o',
  join(scratch, folder),
  ...more,
];
const explore = (folder: string, ...more: string[]) => hlsc(...command(folder, '--jobs', '1', ...more));
const read = (folder: string, name: string) => readFileSync(join(scratch, folder, name), 'utf8');
const outputsIn = (folder: string) => FILES.map((name) => read(folder, name));

let printed: string;
beforeAll(async () => void (printed = (await explore('whole')).stdout));

describe('hlsc explore', () => {
  it('prints the front with its knee and its commands, and writes three files', async () => {
    const { front, knee } = JSON.parse(read('whole', 'explore.json')) as Exploration;
    expect(readdirSync(join(scratch, 'whole')).sort()).toEqual(FILES);
    expect(printed).toMatch(new RegExp(`\\* ${knee + 1} +[\\d,]+ µm²`));
    expect(printed).toMatch(/\|[ .o]*\*/);
    for (const { args } of front) expect(printed).toContain(args.join(' '));
    expect((await explore('json', '--json')).stdout).toBe(read('whole', 'explore.json'));
  });

  it('gives commands that a shell runs, whatever the file is called', () => {
    const rows = parse<Record<string, string>>(read('whole', 'explore.csv'), { columns: true });
    const script = `hlsc() { "$0" "${BUNDLE}" estimate --json "$@"; }; ${rows[0].command}`;
    const report = JSON.parse(execFileSync('sh', ['-c', script, process.execPath], { encoding: 'utf8' }));
    expect(report.estimate.areaUm2).toBe(Number(rows[0].areaUm2));
  });

  it('gives the same files on several threads', () => {
    execFileSync(process.execPath, [BUNDLE, ...command('bundle', '--jobs', '3')]);
    expect(outputsIn('bundle')).toEqual(outputsIn('whole'));
  });

  it.each([
    [['--shard', '3/2'], 2, /K from 1 to N/],
    [['--design', 'aim=2'], 2, /unknown option/],
    [['--layout', '1', '--modules', 'libraries/modules/fidias-1.json'], 2, /--layout needs gates/],
    [['--max-time', '0.01'], 3, /--max-time 0.01 cannot be met/],
    [['--merge'], 1, /no shards/],
  ])('refuses %j, and writes nothing', async (args, code, message) => {
    expect(await explore('refused', ...args)).toMatchObject({ code, stderr: expect.stringMatching(message) });
    expect(existsSync(join(scratch, 'refused'))).toBe(false);
  });
});

it('warns of a layout that passes a limit which its estimate met', async () => {
  const layOut = () => explore('limited', '--layout', '1', '--max-area', '1000000');
  expect(await layOut()).toMatchObject({ code: 0, stderr: '' });
  // The kept layout is made to look larger than the limit.
  const [key] = readdirSync(join(scratch, 'limited', 'layouts'));
  const report = JSON.parse(read('limited', `layouts/${key}/report.json`));
  report.layout.areaUm2 = 2_000_000;
  writeFileSync(join(scratch, 'limited', 'layouts', key, 'report.json'), JSON.stringify(report));
  expect((await layOut()).stderr).toMatch(/point \d+ as laid out passes --max-area 1000000, with 2000000 µm²/);
});

describe('shards', () => {
  it.runIf(hasTools('parallel'))('that GNU parallel runs merge into the very files of one run', async () => {
    const shard = [process.execPath, BUNDLE, ...command('parallel', '--jobs', '1', '--shard', '{}/2')];
    execFileSync('parallel', ['--quote', ...shard, ':::', '1', '2']);
    expect((await explore('parallel', '--merge')).code).toBe(0);
    expect(outputsIn('parallel')).toEqual(outputsIn('whole'));
  });

  it('are refused if one is missing, foreign or damaged', async () => {
    await explore('half', '--shard', '2/2');
    const path = join(scratch, 'half', 'shard-2-of-2.json');
    expect((await explore('half', '--merge')).stderr).toMatch(/no result of shard 1\/2/);
    expect((await explore('half', '--merge', path, '--seed', '2')).stderr).toMatch(
      /other sources, options or libraries/,
    );
    writeFileSync(path, readFileSync(path, 'utf8').replace('"controller":"fsm"', '"controller":7'));
    expect(await explore('half', '--merge', path)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('`strands[0].designs[0].choice.controller`'),
    });
  });
});

it('keeps whole layouts through Ctrl-C, leaves no process, and goes on from them', async () => {
  const layouts = join(scratch, 'stopped', 'layouts');
  mkdirSync(layouts, { recursive: true });
  const watcher = watch(layouts);
  const args = [BUNDLE, ...command('stopped', '--layout', '3', '--jobs', '2')];
  const child = spawn(process.execPath, args, { detached: true, stdio: 'ignore' });
  const exit = once(child, 'exit');
  await Promise.race([once(watcher, 'change'), exit]);
  watcher.close();
  child.kill('SIGINT');
  expect(await exit).toEqual([null, 'SIGINT']);
  expect(() => process.kill(-child.pid!, 0)).toThrow(/ESRCH/);

  const kept = readdirSync(layouts);
  for (const name of kept)
    expect(readdirSync(join(layouts, name)).filter((file) => /^\.|\.gds$|^report.json$/.test(file))).toEqual([
      'report.json',
      'sum.gds',
    ]);
  const born = () => kept.map((name) => statSync(join(layouts, name, 'report.json')).ino);
  const before = born();
  const { stdout } = await explore('stopped', '--layout', '3');
  expect(born()).toEqual(before);
  expect(stdout).toMatch(/estimated +laid out/);

  const { front, knee } = JSON.parse(read('stopped', 'explore.json')) as Exploration;
  expect(front.filter(({ layout }) => layout)).toHaveLength(3);
  const { layout, args: kneeArgs } = front[knee];
  await hlsc(source, ...kneeArgs, '--target', 'stdcell', '-o', join(scratch, 'by hand'));
  expect(read('by hand', 'sum.def')).toBe(read('stopped', `${(layout as { folder: string }).folder}/sum.def`));
});
