import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { inScratchFolder, runTool } from '../judges.ts';
import { hlsc } from './hlsc.ts';

const QUICK = ['--effort', 'low'];

function entityWith(statement: string) {
  return `entity e is
  port (a, b : in integer range 0 to 15; y : out integer range 0 to 255);
end;
architecture x of e is begin
  process (a, b) begin
    ${statement}
  end process;
end;
`;
}

const contentsOf = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]));

describe('a build', () => {
  it("writes the contract's files and report, the same bytes every time", () =>
    inScratchFolder(async (folder) => {
      const runs = [];
      for (const out of ['one', 'two'])
        runs.push(await hlsc('examples/gcd.vhd', '--target', 'stdcell', '--json', '-o', join(folder, out)));
      const files = contentsOf(join(folder, 'one'));
      expect(contentsOf(join(folder, 'two'))).toEqual(files);
      const suffixes = ['.def', '.gates.v', '.gds', '.lef', '.sdc', '.spef', '.svg', '.v', '_rtl.vhd'];
      expect(Object.keys(files).sort()).toEqual([
        ...suffixes.map((suffix) => `gcd${suffix}`),
        'report.html',
        'report.json',
      ]);
      expect(runs[0].stdout).toBe(files['report.json']);

      const report = JSON.parse(runs[0].stdout);
      const handshake = {
        timing: 'free',
        clock: 'clk',
        reset: 'rst',
        resetActive: 1,
        start: 'start',
        ready: 'ready',
        done: 'done',
      };
      expect(report).toMatchObject({ format: 1, top: 'gcd', library: 'generic', interface: handshake });
      const [, dbuPerUm] = /DISTANCE MICRONS (\d+)/.exec(files['gcd.def'])!.map(Number);
      const [, x1, y1, x2, y2] = /DIEAREA \( (\S+) (\S+) \) \( (\S+) (\S+) \)/.exec(files['gcd.def'])!.map(Number);
      expect(report.layout.areaUm2).toBeCloseTo(((x2 - x1) * (y2 - y1)) / dbuPerUm ** 2, 3);
      expect(report.layout.minPeriodNs).toBeLessThanOrEqual(report.clock.periodNs);
      expect(report.estimate).toEqual(
        JSON.parse((await hlsc('estimate', 'examples/gcd.vhd', '--json')).stdout).estimate,
      );
    }));

  it('runs from the built program, in any folder', () =>
    inScratchFolder(async (folder) => {
      const { code, stdout } = await runTool(
        'node',
        [join(process.cwd(), 'dist/cli/main.js'), join(process.cwd(), 'examples/facet.vhd')],
        folder,
      );
      expect({ code, stdout }).toEqual({
        code: 0,
        stdout: expect.stringMatching(/facet on generic[^]*clock[^]*die area[^]*facet_rtl\.vhd/),
      });
      expect(readdirSync(join(folder, 'build/facet'))).toContain('facet.v');
    }));

  it('notes the files of an earlier, further run, which it leaves', () =>
    inScratchFolder(async (folder) => {
      writeFileSync(join(folder, 'gcd.def'), 'earlier');
      expect((await hlsc('examples/gcd.vhd', '-o', folder, ...QUICK)).stderr).toMatch(
        /note: left from an earlier run .*: gcd\.def\n/,
      );
      expect(contentsOf(folder)['gcd.def']).toBe('earlier');
    }));

  it('prefixes the ports that it adds if the source has their names', () =>
    inScratchFolder(async (folder) => {
      writeFileSync(
        join(folder, 'e.vhd'),
        entityWith('y <= a * b;').replace(/\ba\b/g, 'start').replace(/\by\b/g, 'DONE'),
      );
      const report = JSON.parse((await hlsc('estimate', join(folder, 'e.vhd'), '--json', ...QUICK)).stdout);
      expect(report.interface).toMatchObject({ start: 'hls_start', ready: 'ready', done: 'hls_done' });
    }));

  it('explains each decision beside its alternatives', async () => {
    const { stdout } = await hlsc('estimate', 'examples/facet.vhd', '--explain', ...QUICK);
    expect(stdout).toMatch(/\nclock\n {2}\* scheduled for .* cost 1\.000\n {4}scheduled for .* cost \d/);
    expect(stdout).toMatch(/\nmul architecture\n/);
  });
});

describe('a failure', () => {
  it.each([
    ['a syntax error', 'y <= a + ;', [], 1, /e\.vhd:6:14: error: .*\n +6 \| +y <= a \+ ;\n +\| +\^/],
    ['a type error', "y <= a + '1';", [], 1, /e\.vhd:6:\d+: error: /],
    ['an unsupported construct', "y <= a'delayed(1 ns);", [], 1, /e\.vhd:6:\d+: error: .*delayed/],
    [
      'an impossible --units',
      'y <= a * b;',
      ['--units', 'mul=0'],
      3,
      /e\.vhd:6:\d+: error: --units mul=0[^]*--units mul=1/,
    ],
    ['an unknown unit class', 'y <= a;', ['--units', 'fpu=1'], 2, /no unit `fpu`[^]*alu, mul, div, shift/],
    ['a malformed option', 'y <= a;', ['--clock', 'fast'], 2, /--clock.*a number above 0/],
    ['a long name for --lib', 'y <= a;', ['--library', 'generic'], 2, /mean --lib\?/],
    ['an unknown option', 'y <= a;', ['--clok', '1'], 2, /unknown option[^]*--clock/],
  ])('of %s is told clearly, and leaves earlier output alone', (_, statement, args, code, message) =>
    inScratchFolder(async (folder) => {
      const out = join(folder, 'out');
      mkdirSync(out);
      writeFileSync(join(out, 'e.v'), 'earlier');
      writeFileSync(join(folder, 'e.vhd'), entityWith(statement));
      expect(await hlsc(join(folder, 'e.vhd'), '-o', out, ...args)).toEqual({
        code,
        stdout: '',
        stderr: expect.stringMatching(message),
      });
      expect(contentsOf(out)).toEqual({ 'e.v': 'earlier' });
    }),
  );

  it('names a missing file', async () => {
    expect(await hlsc('nowhere.vhd')).toEqual({
      code: 1,
      stdout: '',
      stderr: 'error: cannot read nowhere.vhd: there is no such file\n',
    });
  });

  it('keeps an input from being overwritten', () =>
    inScratchFolder(async (folder) => {
      const source = entityWith('y <= a;');
      writeFileSync(join(folder, 'e_rtl.vhd'), source);
      expect((await hlsc(join(folder, 'e_rtl.vhd'), '-o', folder)).stderr).toMatch(/is an input/);
      expect(contentsOf(folder)).toEqual({ 'e_rtl.vhd': source });
    }));

  it('names the key of a mistake in a module file', () =>
    inScratchFolder(async (folder) => {
      writeFileSync(
        join(folder, 'm.json'),
        '{ "units": [{ "name": "alu", "areaUm2": "big", "delayNs": { "*": 1 } }] }',
      );
      const { code, stderr } = await hlsc('estimate', 'examples/gcd.vhd', '--modules', join(folder, 'm.json'));
      expect({ code, stderr }).toEqual({
        code: 1,
        stderr: expect.stringMatching(/m\.json:1:\d+: error: `units\[0\]\.areaUm2`/),
      });
    }));
});
