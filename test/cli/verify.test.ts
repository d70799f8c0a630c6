import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hasTools, inScratchFolder, runTool } from '../judges.ts';
import { hlsc } from './hlsc.ts';

const HEAD = 'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;';

const DIVIDER = `${HEAD}
  entity divide is port (a : in integer range -100 to 100; b : in integer range 0 to 3; q : out integer range -100 to 100); end;
  architecture behaviour of divide is begin q <= a / b; end;`;

const RECORDS = `${HEAD}
  package kinds is
    type colour is (red, green, blue);
    type pair is array (1 to 2) of unsigned(3 downto 0);
    type job is record hue : colour; data : pair; twice : boolean; end record;
  end;
  ${HEAD} use work.kinds.all;
  entity paint is port (j : in job; mask : in std_logic_vector(3 downto 0); hue : out colour; y : out unsigned(3 downto 0)); end;
  architecture behaviour of paint is begin
    hue <= j.hue when j.twice else blue;
    y <= (j.data(1) - j.data(2)) and unsigned(mask);
  end;`;

const ACCENTS = `
  package maße is
    type farbe is (rot, grün, weiß);
    type größe is record höhe : integer range 0 to 3; ton : farbe range grün to weiß; end record;
  end;
  use work.maße.all;
  entity accents is port (maß : in größe; \\é b\\ : in bit; über : out integer range 0 to 4; ton : out farbe); end;
  architecture behaviour of accents is begin
    über <= maß.höhe + 1 when \\é b\\ = '1' else 0;
    ton <= maß.ton;
  end;`;

/** A register that the reset misses; with `x` for the feed it is soon loaded, and with `total + x` never known. */
const unreset = (feed: string) => `${HEAD}
  entity late is port (clk, rst : in std_logic; x : in unsigned(3 downto 0); y : out unsigned(3 downto 0)); end;
  architecture rtl of late is signal total : unsigned(3 downto 0) := "0101"; begin
    process (clk) begin
      if rising_edge(clk) then
        if rst = '1' then y <= "0000"; else y <= total; total <= ${feed}; end if;
      end if;
    end process;
  end;`;

async function verifyIn(folder: string, source: string, args: string[], vectors?: string | Buffer) {
  writeFileSync(join(folder, 'design.vhd'), source);
  if (vectors !== undefined) writeFileSync(join(folder, 'vectors.csv'), vectors);
  const given = vectors === undefined ? [] : ['--vectors', join(folder, 'vectors.csv')];
  const { code, stdout, stderr } = await hlsc(
    'verify',
    ...args,
    join(folder, 'design.vhd'),
    '--effort',
    'low',
    '-o',
    folder,
    ...given,
  );
  return { code, out: stdout, err: stderr };
}

function verifying(source: string, args: string[], vectors?: string | Buffer) {
  return inScratchFolder((folder) => verifyIn(folder, source, args, vectors));
}

describe('hlsc verify', () => {
  it('says how many stimuli were errors in VHDL, and where', async () => {
    const { code, out, err } = await verifying(DIVIDER, ['--count', '200', '--target', 'gates']);
    expect(code).toBe(0);
    expect(out).toMatch(/the RTL and the gates match the source in 200 transactions[^]*discarded +[1-9]/);
    expect(err).toMatch(/design.vhd:3:\d+: note: \d+ stimuli discarded: .*zero/);
  });

  it('fails if no stimulus is left', async () => {
    const { code, err } = await verifying(DIVIDER, [], 'a,b\n1,0\n2,0\n');
    expect([code, err]).toEqual([1, expect.stringContaining('nothing was verified')]);
  });

  it('fails if there is no output to compare', async () => {
    const { code, err } = await verifying(
      'entity sink is port (a : in bit); end; architecture a of sink is begin end;',
      [],
    );
    expect([code, err]).toEqual([1, expect.stringContaining('`sink` has no outputs to compare')]);
  });

  it('exits 4 with the first failing transaction', async () => {
    const { code, err } = await verifying(DIVIDER, [], 'a,b,q\n7,2,3\n-7,2,-4\n9,3,0\n');
    expect(code).toBe(4);
    expect(err).toMatch(
      /vectors.csv:3:1: error: mismatch in the source at transaction 2[^]*a = -7[^]*q = -3, expected -4/,
    );
  });

  it('leaves out only those outputs of gates that depend on the power-up', async () => {
    const flushed = await verifying(unreset('x'), ['--target', 'gates', '--count', '100']);
    expect([flushed.code, flushed.err]).toEqual([
      0,
      expect.stringMatching(/warning: 2 output values of the gates went unchecked/),
    ]);
    const reached = await verifying(unreset('total + x'), ['--target', 'gates', '--count', '100', '--reset-all']);
    expect([reached.code, reached.err]).toEqual([0, '']);
  });

  it('prints the verdict as JSON', async () => {
    const { out } = await verifying(DIVIDER, ['--json'], 'a,b\n1,0\n2,1\n');
    expect(JSON.parse(out)).toMatchObject({
      top: 'divide',
      verification: { mismatch: null, stimuli: 1, discarded: 1 },
    });
  });

  it('writes waveforms, and never over the source', () =>
    inScratchFolder(async (folder) => {
      expect((await verifyIn(folder, DIVIDER, ['--vcd'], 'a,b\n-7,2\n')).code).toBe(0);
      expect(readFileSync(join(folder, 'design.vhd'), 'utf8')).toBe(DIVIDER);
      const vcd = readFileSync(join(folder, 'divide.vcd'), 'utf8');
      const [, code] = /\$var wire 8 (\S+) q \[7:0\]/.exec(vcd)!;
      expect(vcd).toContain(`\nb11111101 ${code}\n`);
    }));

  it.runIf(hasTools('ghdl', 'iverilog'))('writes test benches that pass in GHDL and Icarus', () =>
    inScratchFolder(async (folder) => {
      expect((await verifyIn(folder, RECORDS, ['--testbench', '--count', '500'])).code).toBe(0);
      const ghdl = await runTool(
        'ghdl',
        ['-c', '--std=93', 'design.vhd', 'paint_rtl.vhd', 'paint_tb.vhd', '-r', 'paint_tb'],
        folder,
      );
      expect(ghdl.stdout + ghdl.stderr).toMatch(/^[^\n]*PASS: 500 rows\n$/);
      await runTool('iverilog', ['-o', 'bench', 'paint_tb.v', 'paint.v'], folder);
      expect((await runTool('vvp', ['-n', 'bench'], folder)).stdout).toContain('PASS: 500 rows');
    }),
  );

  it.runIf(hasTools('ghdl'))('writes names beyond ASCII in Latin-1, as GHDL reads them', () =>
    inScratchFolder(async (folder) => {
      expect((await verifyIn(folder, ACCENTS, ['--testbench', '--count', '20'])).code).toBe(0);
      writeFileSync(join(folder, 'design.vhd'), ACCENTS, 'latin1');
      const files = ['design.vhd', 'accents_rtl.vhd', 'accents_tb.vhd'];
      const { stdout, stderr } = await runTool('ghdl', ['-c', '--std=93', ...files, '-r', 'accents_tb'], folder);
      expect(stdout + stderr).toMatch(/^[^\n]*PASS: 20 rows\n$/);
    }),
  );

  it('refuses a name that Latin-1 cannot spell', async () => {
    const { code, err } = await verifying(ACCENTS.replaceAll('é b', 'a→b'), []);
    expect([code, err]).toEqual([1, expect.stringMatching(/design.vhd:\d+:\d+: error: .* not in Latin-1/)]);
  });
});

describe('--vectors', () => {
  it.each<[string, string | Buffer]>([
    ['plain', 'a,b,q\n-7,2,-3\n100,3,33\n'],
    ['with a mark, CRLF and semicolons', '\ufeffsep=;\r\nA;B;Q\r\n-7,00;2;-3\r\n;;\r\n1,00E+02;3;33\r\n'],
    ['in UTF-16 with tabs', Buffer.from('\ufeffa\tb\tq\n\u22127\t2\t(3)\n100\t3\t33', 'utf16le')],
    [
      'under a title, with a column of notes',
      'Tests of a, by hand\n\nq,note,b,a\n"-3","one, two",2,-7\n33,,0b11,0x64\n',
    ],
  ])('reads a table that is saved %s', async (_, vectors) => {
    const { code, out } = await verifying(DIVIDER, [], vectors);
    expect([code, out]).toEqual([0, expect.stringContaining('in 2 transactions')]);
  });

  it('reads fields, elements, literals and bit strings', async () => {
    const vectors =
      'j.hue,j.data(1),j.data[2],j.twice,mask,hue,y\nGreen,9,2,TRUE,0110,green,6\nred,1,2,false,1111,blue,x"F"\n';
    expect((await verifying(RECORDS, [], vectors)).code).toBe(0);
  });

  it.each([
    [DIVIDER, '1,2\n3,4\n', 'has no row of port names'],
    [DIVIDER, 'a,bb\n1,2\n', 'the column `bb` names no port'],
    [DIVIDER, 'a,b,a\n1,2,3\n', 'two columns give `a`'],
    [DIVIDER, 'a,b\n1,2\n101,2\n', ':3:1: error: 101 is outside the range of `a`, -100 to 100'],
    [DIVIDER, 'a,b\n1,\n', 'no value for `b`'],
    [DIVIDER, 'a;b\n1.000;2\n', '`1.000` is not a value of `a`'],
    [DIVIDER, 'a,b\n1.23457E+11,2\n', 'no separator or exponent'],
    [DIVIDER, 'a,b\n1,5,2\n', 'more cells than the header'],
    [DIVIDER, 'a,b\n"1,2\n', 'quotes'],
    [RECORDS, 'j,mask\n0,0011\n0,3\n', 'could be binary or decimal'],
    [RECORDS, 'j,mask\n0x7ff,3\n', '3 is outside the range of `j.hue`'],
  ])('refuses a faulty table, case %#', async (source, vectors, message) => {
    const { code, err } = await verifying(source, [], vectors);
    expect([code, err]).toEqual([1, expect.stringContaining(message)]);
  });
});
