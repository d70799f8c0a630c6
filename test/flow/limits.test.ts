import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { build, type BuildOptions } from '../../src/flow/build.ts';
import { writeNetlist } from '../../src/gates/verilog/write.ts';
import { Random } from '../../src/support/random.ts';
import { hlsc } from '../cli/hlsc.ts';
import { inScratchFolder } from '../judges.ts';
import { libraryNamed } from '../libraries.ts';
import { chainOf } from '../synthesis/toys.ts';
import { randomDesign } from '../timing/designs.ts';

const estimate = (...args: string[]) => hlsc('estimate', ...args, '--effort', 'low', '--json');
const reportOf = async (...args: string[]) => JSON.parse((await estimate(...args)).stdout);
type Report = Awaited<ReturnType<typeof reportOf>>;
const timeOf = ({ clock, schedule }: Report) => clock.periodNs * schedule.intervalCycles;

const ACCUMULATOR = `library ieee; use ieee.numeric_std.all;
entity e is port (x : in unsigned(7 downto 0); y : out unsigned(7 downto 0)); end;
architecture a of e is begin
  process (x)
    variable total : unsigned(7 downto 0) := x"01";
  begin
    total := resize(total * x, 8) + x;
    y <= total;
  end process;
end;
`;

describe('goals', () => {
  it('are not refused for want of effort', async () => {
    const goal = ['examples/diffeq.vhd', '--prefer', '0'];
    const known = JSON.parse((await hlsc('estimate', ...goal, '--json')).stdout);
    const limits = ['--max-area', `${1.02 * known.estimate.areaUm2}`, '--max-time', `${1.02 * timeOf(known)}`];
    expect(await estimate(...goal, ...limits)).toMatchObject({ code: 0 });
  });

  it('trade area for time', async () => {
    const [small, fast] = [
      await reportOf('examples/matvec.vhd', '--prefer', 'area'),
      await reportOf('examples/matvec.vhd', '--prefer', 'speed'),
    ];
    expect(small.estimate.areaUm2).toBeLessThan(0.6 * fast.estimate.areaUm2);
    expect(timeOf(fast)).toBeLessThan(0.5 * timeOf(small));
  });

  it('keep to unit counts, and no unit does two things at once', async () => {
    const { datapath, schedule } = await reportOf('examples/diffeq.vhd', '--units', 'mul=2,alu=1', '--prefer', 'speed');
    expect(datapath.units).toEqual({ mul: expect.toBeOneOf([1, 2]), alu: 1 });
    const starts = schedule.operations.map(({ unit, step }: Report) => `${unit} ${step}`);
    expect(new Set(starts).size).toBe(starts.length);
  });

  it.each([
    ['--max-area', '1000', (report: Report) => report.estimate.areaUm2, /largest part/],
    ['--max-time', '1', timeOf, /limiting path/],
    ['--clock', '0.2', (report: Report) => report.estimate.minPeriodNs, /limiting path/],
  ])('that %s cannot meet come with a value that works', async (flag, value, figureOf, cause) => {
    const { code, stderr } = await estimate('examples/facet.vhd', flag, value);
    expect({ code, stderr }).toEqual({ code: 3, stderr: expect.stringMatching(cause) });
    const nearest = stderr.split(`the nearest that works is ${flag} `)[1].trim();
    expect(figureOf(await reportOf('examples/facet.vhd', flag, nearest))).toBeLessThanOrEqual(Number(nearest) + 1e-6);
  });

  it('that a quick search misses come with the advice to search harder', async () => {
    const { stderr } = await estimate('examples/gcd.vhd', '--max-area', '1000', '--effort', 'low');
    expect(stderr).toMatch(/try a greater --effort; or else the nearest that works/);
  });

  it('name the units that are too few for the cycles', async () => {
    const { code, stderr } = await estimate('examples/matvec.vhd', '--units', 'mul=1', '--max-cycles', '3');
    expect({ code, stderr }).toEqual({ code: 3, stderr: expect.stringMatching(/--units mul=1[^]*--max-cycles 9\n/) });
  });

  it('cannot share units under exact timing', async () => {
    const { code, stderr } = await estimate('examples/fir_rtl.vhd', '--units', 'mul=1');
    expect({ code, stderr }).toEqual({ code: 3, stderr: expect.stringMatching(/--units mul=4, or add --timing free/) });
  });

  it('hold for the die that is laid out', () =>
    inScratchFolder(async (folder) => {
      const { areaUm2 } = (await reportOf('examples/isqrt.vhd')).estimate;
      const { stdout } = await hlsc(
        'examples/isqrt.vhd',
        '--target',
        'stdcell',
        '--prefer',
        '1',
        '--max-area',
        String(1.2 * areaUm2),
        '--json',
        '-o',
        folder,
      );
      expect(JSON.parse(stdout).layout.areaUm2).toBeLessThanOrEqual(1.2 * areaUm2);
    }));
});

it.each([
  ['--clock', /use --clock (\S+)/],
  ['--max-time', /use --max-time (\S+),/],
])('lets the gates judge %s, and offers a value that they meet', (flag, offer) =>
  inScratchFolder(async (folder) => {
    const build = (value: string) => hlsc('examples/gcd.vhd', '--target', 'gates', flag, value, '-o', folder);
    const refused = await build('0.3');
    expect(refused.code).toBe(3);
    expect((await build(offer.exec(refused.stderr)![1])).code).toBe(0);
  }),
);

it('gives up speed to fit a netlist in --max-area, and offers an area that it meets', async () => {
  const library = libraryNamed('generic');
  const text = writeNetlist(randomDesign(library, new Random(2), { gates: 50, flipFlops: 12 }).netlist);
  const areaOf = async (options: BuildOptions) => {
    const { chip } = await build([{ name: 'block.v', text }], library, {
      target: 'stdcell',
      effort: 'low',
      ...options,
    });
    return chip!.figures.areaUm2;
  };
  const maxAreaUm2 = Math.ceil(await areaOf({ alpha: 0 }));
  expect(await areaOf({ alpha: 0.9 })).toBeGreaterThan(maxAreaUm2);
  expect(await areaOf({ alpha: 0.9, maxAreaUm2 })).toBeLessThanOrEqual(maxAreaUm2);
  await expect(areaOf({ alpha: 0.9, maxAreaUm2: 10 })).rejects.toThrow(`this netlist takes ${maxAreaUm2} µm²`);
});

describe('a pipeline', () => {
  it('names the recurrence that is too long, and the least interval', () =>
    inScratchFolder(async (folder) => {
      writeFileSync(join(folder, 'e.vhd'), ACCUMULATOR);
      const args = [join(folder, 'e.vhd'), '--modules', 'libraries/modules/fidias-1.json', '--clock', '25'];
      const { code, stderr } = await estimate(...args, '--pipeline', '2');
      expect({ code, stderr }).toEqual({
        code: 3,
        stderr: expect.stringMatching(/recurrence through `total`[^]*--pipeline 5/),
      });
      expect((await reportOf(...args, '--pipeline', '5')).schedule.intervalCycles).toBe(5);
    }));

  it('is refused at a loop that depends on data', async () => {
    const { code, stderr } = await estimate('examples/gcd.vhd', '--pipeline', '2');
    expect({ code, stderr }).toEqual({ code: 3, stderr: expect.stringMatching(/gcd\.vhd:\d+:\d+: error: a loop/) });
  });
});

it("adds a module file's wire delay to the period, by the design's own area", () =>
  inScratchFolder(async (folder) => {
    const wire = { driverOhm: 1000, loadPf: 0.05, ohmPerUm: 0.04, femtofaradPerUm: 0.09, pitchUm: 0 };
    const units = [{ name: 'mul', areaUm2: 2500 ** 2, delayNs: { mul: 138 } }];
    writeFileSync(join(folder, 'm.json'), JSON.stringify({ chaining: false, wire, units }));
    writeFileSync(join(folder, 'g.dot'), chainOf('mul', 'mul').text);
    const { clock, schedule } = await reportOf(
      join(folder, 'g.dot'),
      '--modules',
      join(folder, 'm.json'),
      '--prefer',
      '0',
    );
    // Two wires of no length at 0.115 ns, and two of half the perimeter, 5 mm, at 1.236 ns.
    expect(clock.periodNs * schedule.operations[0].cycles).toBeCloseTo(138 + 2 * 0.115 + 2 * 1.236, 1);
    expect(clock.candidates[0].periodNs).toBe(141);
  }));
