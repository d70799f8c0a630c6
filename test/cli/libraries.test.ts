import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, expect, it, vi } from 'vitest';
import { loadLibrary, locateLibrary } from '../../src/cli/libraries.ts';
import { hasSuite, inScratchFolder, suitePath } from '../judges.ts';

const generic = locateLibrary();

afterEach(() => vi.unstubAllEnvs());

it('reads gzipped files, by themselves and through a descriptor', () =>
  inScratchFolder((folder) => {
    const [lef, liberty, lib] = ['a.lef.gz', 'a.lib.gz', 'mine.json'].map((name) => join(folder, name));
    writeFileSync(lef, gzipSync(readFileSync(generic.lef[0])));
    writeFileSync(liberty, gzipSync(readFileSync(generic.liberty)));
    writeFileSync(
      lib,
      JSON.stringify({ format: 1, name: 'mine', lef: ['a.lef'], liberty: 'a.lib', dontUse: ['INV_X1'] }),
    );
    expect(loadLibrary({ lef: [lef], liberty }).inverters[0].name).toBe('INV_X1');
    expect(loadLibrary({ lib })).toMatchObject({ name: 'mine', inverters: { 0: { name: 'INV_X2' } } });

    writeFileSync(liberty, readFileSync(liberty).subarray(0, 100));
    expect(() => loadLibrary({ lib })).toThrow(/cannot read .*a.lib.gz/);
    writeFileSync(lib, JSON.stringify({ format: 2, name: 'mine', lef: ['a.lef'] }));
    expect(() => loadLibrary({ lib })).toThrow(/`format`[^]*`liberty`/);
  }));

it.runIf(hasSuite('pdk/sg13g2'))('finds sg13g2 through PDK_ROOT', () =>
  inScratchFolder((root) => {
    const folder = join(root, 'ihp-sg13g2/libs.ref/sg13g2_stdcell');
    mkdirSync(folder, { recursive: true });
    for (const kind of ['lef', 'lib', 'gds']) symlinkSync(resolve(suitePath('pdk/sg13g2')), join(folder, kind));
    vi.stubEnv('PDK_ROOT', root);
    const { name, gds, gdsLayers } = loadLibrary({ lib: 'sg13g2' });
    expect([name, gds !== undefined, gdsLayers.get('Metal1')]).toEqual(['sg13g2', true, { layer: 8, datatype: 0 }]);
  }),
);

it.each([
  [{ lib: 'sg13g2' }, /not installed[^]*set PDK_ROOT/],
  [{ lib: 'tsmc' }, /no library named `tsmc`[^]*generic, osu018/],
  [{ lef: generic.lef }, /needed together/],
  [{ lib: 'generic', liberty: generic.liberty }, /cannot be combined/],
  [{ lef: generic.lef, liberty: 'absent.lib' }, /absent.lib/],
  [{ lef: generic.lef, liberty: generic.lef[0] }, /not valid Liberty/],
])('says what is wrong with %o', (options, message) => {
  vi.stubEnv('PDK_ROOT', '');
  expect(() => loadLibrary(options)).toThrow(message);
});
