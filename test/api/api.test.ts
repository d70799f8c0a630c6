import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import * as api from '../../src/index.ts';
import { hlsc } from '../cli/hlsc.ts';
import { runTool } from '../judges.ts';

const text = (path: string) => readFileSync(path, 'utf8');
const gcd = { 'examples/gcd.vhd': text('examples/gcd.vhd') };

it('exports three functions', () => expect(Object.keys(api).sort()).toEqual(['build', 'estimate', 'explore']));

const examples = [...text('docs/api.md').matchAll(/^```js\n([^]*?)^```/gm)].map(([, code]) => code);

it.each(examples)("the manual's example %# prints what it says, from the built package", async (code) => {
  const stdout = `${/\); \/\/ (.*)\n$/.exec(code)![1]}\n`;
  expect(await runTool(process.execPath, ['--input-type=module', '--eval', code])).toEqual({
    code: 0,
    stdout,
    stderr: '',
  });
});

it("gives the command line's report for the same options", async () => {
  const stages: string[] = [];
  const result = await api.estimate(gcd, {
    generics: { largest: 1023 },
    units: { alu: 1 },
    prefer: 'area',
    clockNs: 9,
    controller: 'microcode',
    args: ['--effort', 'low', '--clock', '7'],
    onProgress: (stage) => stages.push(stage),
  });
  const args = '-g largest=1023 --units alu=1 --prefer area --clock 9 --controller microcode --effort low --json';
  const { stdout } = await hlsc('estimate', 'examples/gcd.vhd', ...args.split(' '));
  expect(result).toStrictEqual({ ok: true, report: JSON.parse(stdout), diagnostics: [] });
  expect(stages).toContain('reading the source');
});

it('lets an option that is false override the args', async () => {
  const sources = {
    'hold.vhd': `entity hold is port (clk, rst, d : in bit; p, q : out bit); end;
      architecture a of hold is begin process (clk) begin
        if rising_edge(clk) then p <= d and not rst; q <= d; end if;
      end process; end;`,
  };
  const verilog = async (options: api.BuildOptions) => {
    const result = await api.build(sources, { effort: 'low', ...options });
    return result.ok ? result.files['hold.v'] : result.reason;
  };
  const plain = await verilog({});
  expect(await verilog({ args: ['--reset-all'] })).not.toBe(plain);
  expect(await verilog({ args: ['--reset-all'], resetAll: false })).toBe(plain);
});

it('lays out in a library that is given as strings, with CRLF line ends', async () => {
  const [lef, liberty] = ['lef', 'lib'].map((suffix) =>
    text(`libraries/generic/generic.${suffix}`).replaceAll('\n', '\r\n'),
  );
  const result = await api.build(gcd, {
    library: { lef: [lef], liberty },
    target: 'stdcell',
    effort: 'low',
    pins: 'a left',
  });
  expect(result).toMatchObject({
    report: { estimate: { calibrated: true }, layout: { cells: expect.any(Number) } },
    files: { 'gcd.def': expect.stringContaining('END DESIGN'), 'gcd.gds': expect.any(Uint8Array) },
    diagnostics: [{ severity: 'warning', message: expect.stringContaining('no cell GDSII') }],
  });
});

describe('a refusal is a value', () => {
  it.each<[string, api.Sources, object, string, RegExp]>([
    ['no sources', {}, {}, 'usage', /no sources/],
    ['a name with no suffix', { gcd: '' }, {}, 'input', /cannot tell what gcd holds/],
    ['a misspelt option', gcd, { clock: 5 }, 'usage', /no key `clock`/],
    ['an option of the wrong type', gcd, { units: { mul: 'two' } }, 'usage', /`options.units.mul`/],
    ['a value out of range', gcd, { clockNs: -1 }, 'usage', /--clock.*above 0/],
    ['`--help` among the args', gcd, { args: ['--help'] }, 'usage', /unknown option/],
    ['an unknown library', gcd, { library: 'tsmc' }, 'usage', /no library named/],
    ['a faulty module file', gcd, { modules: '{ "units": 1 }' }, 'input', /^modules:1:12: error: `units`/],
    ['an impossible limit', gcd, { maxAreaUm2: 1, effort: 'low' }, 'constraint', /--max-area/],
  ])('for %s', async (_, sources, options, reason, words) => {
    const { diagnostics, ...rest } = await api.estimate(sources, options);
    expect({ ...rest, text: diagnostics[0].text }).toEqual({ ok: false, reason, text: expect.stringMatching(words) });
  });

  it('with the place of the fault', async () => {
    const source = 'entity e is port (y : out bit); end;\narchitecture r of e is begin y <= nothing; end;';
    const { diagnostics } = await api.build({ 'e.vhd': source });
    expect(diagnostics[0].location).toEqual({ file: 'e.vhd', line: 2, column: 35, endLine: 2, endColumn: 42 });
  });
});
