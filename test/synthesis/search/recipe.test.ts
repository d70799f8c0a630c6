import { describe, expect, it } from 'vitest';
import { readSource } from '../../../src/cli/files.ts';
import { readModuleFile } from '../../../src/estimate/module-file.ts';
import type { SynthesisOptions } from '../../../src/flow/high-level/synthesis.ts';
import { synthesize } from '../../../src/flow/high-level/synthesize.ts';
import { writeVerilog } from '../../../src/rtl/verilog.ts';
import { hlsc } from '../../cli/hlsc.ts';
import { libraryNamed } from '../../libraries.ts';

const units = [
  { name: "any: 'odd'-one", areaUm2: 900, delayNs: { '*': 7 } },
  { name: 'aim', areaUm2: 2000, delayNs: { mul: 20 } },
];
const wire = { driverOhm: 1000, loadPf: 0.05, ohmPerUm: 0.04, femtofaradPerUm: 0.09, pitchUm: 3 };
const modules = readModuleFile({ name: 'modules.json', text: JSON.stringify({ units, wire }) });

describe('a recipe', () => {
  it.each<[string, SynthesisOptions]>([
    ['matvec', { alpha: 0, effort: 'low' }],
    ['facet', { clockNs: 3.3, controller: 'microcode', seed: 7 }],
    ['facet', { interval: 2, interconnect: 'bus', effort: 'low' }],
    ['facet', { modules, alpha: 0.2 }],
    ['fir_rtl', { alpha: 1, effort: 'low' }],
  ])('makes the same hardware as the search that chose it: %s, case %#', async (name, options) => {
    const build = (more: SynthesisOptions) =>
      synthesize([readSource(`examples/${name}.vhd`)], libraryNamed('generic'), { ...options, ...more });
    const searched = await build({});
    const pinned = await build({ design: searched.design });
    expect(searched.design).toMatch(/^[\w%.,:=-]+$/);
    expect(pinned).toMatchObject({ design: searched.design, evaluated: 1, periodNs: searched.periodNs });
    expect(pinned.estimate.areaUm2).toBe(searched.estimate.areaUm2);
    expect(writeVerilog(pinned.rtl)).toBe(writeVerilog(searched.rtl));
  });

  it('can be written by hand', async () => {
    const recipe = '1xmul:array:iterative4,loop29=2,constants=multiplier';
    const { code, stdout } = await hlsc('verify', 'examples/filter.vhd', '--design', recipe, '--count', '20', '--json');
    expect(code).toBe(0);
    expect(JSON.parse(stdout).datapath.units.mul).toBe(1);
  });

  it.each([
    ['alu', 2, /neither units/],
    ['2xdiv', 2, /no units `div`[^]*it has .*alu/],
    ['0xalu', 2, /at least one `alu`/],
    ['2xalu:tree', 2, /choose among ripple, carry-select, prefix/],
    ['loop3=1', 2, /no setting `loop3`[^]*loop29/],
    ['loop29=9', 2, /from 1 to 8/],
    ['sums=fast', 2, /trees, chains/],
    ['aim=1e-9', 2, /shortest period/],
    ['1xalu --pipeline 1', 3, /cannot do the work within --pipeline 1/],
    ['1xalu --timing exact', 2, /a unit of its own/],
  ])('is refused with what would do: %s', async (words, code, message) => {
    const file = words.includes('exact') ? 'examples/fir_rtl.vhd' : 'examples/filter.vhd';
    expect(await hlsc('estimate', file, '--design', ...words.split(' '))).toMatchObject({
      code,
      stderr: expect.stringMatching(message),
    });
  });
});
