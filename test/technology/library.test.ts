import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { genericFiles } from '../../scripts/generic-library/files.ts';
import { cellOf } from '../../src/technology/library.ts';
import { hasLibrary, libraryNamed } from '../libraries.ts';

it('has the generic files that scripts/generic-library.ts makes', () => {
  for (const [file, text] of genericFiles()) expect(readFileSync(file, 'utf8') === text, file.pathname).toBe(true);
});

describe.runIf(hasLibrary('osu035'))('osu035', () => {
  it('takes areas from the LEF, and leaves out pads, latches and three-state drivers', () => {
    const library = libraryNamed('osu035');
    expect(cellOf(library, 'OAI21X1').areaUm2).toBe(6.4 * 20);
    expect([...library.leftOut.keys()]).toEqual(expect.arrayContaining(['PADOUT', 'LATCH', 'TBUFX1']));
    expect(library.flipFlops.map((cell) => cell.name)).toEqual(['DFFPOSX1', 'DFFNEGX1', 'DFFSR']);
    expect(library.ties).toEqual([undefined, undefined]);
  });
});

describe.runIf(hasLibrary('sg13g2'))('sg13g2', () => {
  it('has tie cells, and can time a `dont_use` cell without ever choosing it', () => {
    const library = libraryNamed('sg13g2');
    expect(library.ties.map((cell) => cell?.name)).toEqual(['sg13g2_tielo', 'sg13g2_tiehi']);
    expect(library.usable).not.toContain(cellOf(library, 'sg13g2_sdfbbp_1'));
  });
});
