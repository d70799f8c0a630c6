// Exploration: npx tsx bench/explore.ts [size|exhaustive|verify] [NAME...]
// size: the designs weighed, the front and the time of a default run, with the built command line (npm run build).
// exhaustive: the front's hypervolume against that of brute force.
// verify: each point of a front is rebuilt from its args and verified, and plain builds are held against the front.
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { tuneEngine } from '../src/cli/engine.ts';
import { readSource } from '../src/cli/files.ts';
import { loadLibrary } from '../src/cli/libraries.ts';
import { explore } from '../src/flow/explore/explore.ts';
import type { Exploration } from '../src/flow/explore/result.ts';
import { range } from '../src/support/collections.ts';
import { exhaustiveFront, hypervolumeShare, SMALL_DESIGNS } from '../test/flow/explore/exhaustive.ts';
import { faultsOfPoint, plainGain } from '../test/flow/explore/judge.ts';
import { costOf, HLSC } from './process.ts';

tuneEngine();
const [part, ...names] = process.argv.slice(2);
const chosen = (all: string[]) => (names.length > 0 ? names : all);
const print = (...cells: (string | number)[]) =>
  console.log(
    cells
      .map((cell) => String(cell).padEnd(14))
      .join('')
      .trimEnd(),
  );
const library = loadLibrary();

if (!part || part === 'size') {
  print('design', 'evaluated', 'front', 'area span', 'time span', 'CPU s', 'wall s');
  const folder = mkdtempSync(join(tmpdir(), 'hlsc-explore-'));
  for (const name of chosen(['ewf', 'dct', 'filter', 'fir_rtl'])) {
    const { stdout, cpuS, wallS } = costOf([
      HLSC,
      'explore',
      `examples/${name}.vhd`,
      '--json',
      '-j',
      '2',
      '-o',
      folder,
    ]);
    const { evaluated, front } = JSON.parse(stdout) as Exploration;
    const [small, fast] = [front[0], front[front.length - 1]];
    const spans = [fast.areaUm2 / small.areaUm2, small.timeNs / fast.timeNs].map((span) => span.toFixed(2));
    print(name, evaluated, front.length, ...spans, cpuS.toFixed(1), wallS.toFixed(1));
  }
  rmSync(folder, { recursive: true });
}

if (!part || part === 'exhaustive') {
  print('design', 'all designs', 'evaluated', 'hypervolume');
  const designs: Record<string, (typeof SMALL_DESIGNS)['sum']> = {
    ...SMALL_DESIGNS,
    gcd: readSource('examples/gcd.vhd'),
  };
  for (const name of chosen(Object.keys(designs))) {
    const all = await exhaustiveFront(designs[name], library, {});
    const { evaluated, front } = (await explore([designs[name]], library)).exploration;
    print(name, all.designs, evaluated, `${(100 * hypervolumeShare(front, all.front)).toFixed(1)}%`);
  }
}

if (!part || part === 'verify') {
  print('design', 'points', 'faulty', 'most that --prefer 0, 0.1, ... 1 gains on the front');
  for (const name of chosen(
    readdirSync('examples')
      .filter((file) => file.endsWith('.vhd'))
      .map((file) => basename(file, '.vhd')),
  )) {
    const { exploration } = await explore([readSource(`examples/${name}.vhd`)], library);
    const { front, reference } = exploration;
    const faults: string[] = [];
    for (const point of reference ? [...front, reference] : front)
      faults.push(...(await faultsOfPoint(exploration, point, 200)));
    const gains: number[] = [];
    for (const step of range(11)) gains.push(await plainGain(exploration, library, step / 10));
    print(name, front.length, faults.length, `${(100 * Math.max(0, ...gains)).toFixed(1)}%`);
    for (const fault of faults) console.log(`  ${fault}`);
    if (faults.length > 0) process.exitCode = 1;
  }
}
