import { expect, it } from 'vitest';
import { readSource } from '../../../src/cli/files.ts';
import { loadLibrary } from '../../../src/cli/libraries.ts';
import { readModuleFile } from '../../../src/estimate/module-file.ts';
import type { SynthesisOptions } from '../../../src/flow/high-level/synthesis.ts';
import { synthesize } from '../../../src/flow/high-level/synthesize.ts';
import { timetableOf } from '../../../src/report/timetable/from-design.ts';
import { placesIn } from '../../../src/report/timetable/source-lines.ts';
import { range } from '../../../src/support/collections.ts';
import type { SourceFile } from '../../../src/support/source.ts';

const library = loadLibrary({});
const units = [
  { name: 'alu', areaUm2: 1, delayNs: { '*': 1 } },
  { name: 'mul', areaUm2: 100, delayNs: { mul: 6 } },
];
const modules = readModuleFile({ name: 'modules.json', text: JSON.stringify({ units }) });

async function tabulate(file: SourceFile, options: SynthesisOptions) {
  return timetableOf(await synthesize([file], library, { effort: 'low', ...options }), [file]);
}

it('times a chain within its step, and keeps its result until the last use', async () => {
  const text = 'digraph { a [label=add];\n b [label=add];\n m [label=mul];\n a -> b; b -> m }';
  const { operations, registers } = await tabulate({ name: 'in/chain.dot', text }, { modules, clockNs: 4 });
  expect(operations).toMatchObject([
    { name: 'a', place: 'chain.dot:1', inputs: [], slot: { step: 0, cycles: 1, begins: 0, ends: 0.25 } },
    { name: 'b', place: 'chain.dot:2', inputs: [0], slot: { step: 0, cycles: 1, begins: 0.25, ends: 0.5 } },
    { name: 'm', unit: 'mul0', inputs: [1], slot: { step: 1, cycles: 2, begins: 0, ends: 1.5 } },
  ]);
  const results = registers.flatMap(({ lifetimes }) => lifetimes).filter(({ producers }) => producers.length > 0);
  expect(results.sort((a, b) => a.first - b.first)).toMatchObject([
    { producers: [1], first: 1, last: 2 },
    { producers: [2], first: 3, last: 3 },
  ]);
});

it.each([
  ['ewf', { units: new Map([['alu', 2]]) }],
  ['diffeq', {}],
  ['facet', { interval: 2 }],
])('never has two values in a register of %s at once, and loads each when it is ready', async (name, options) => {
  const {
    operations,
    registers,
    interval = Infinity,
  } = await tabulate(readSource(`examples/${name}.vhd`), { ...options, modules, clockNs: 4 });
  expect(registers.length).toBeGreaterThan(2);
  for (const { lifetimes } of registers) {
    const steps = lifetimes.flatMap(({ first, last }) => range(last + 1).slice(first)).map((step) => step % interval);
    expect(steps.length).toBeGreaterThan(0);
    expect(new Set(steps).size).toBe(steps.length);
    for (const { first, producers } of lifetimes) {
      for (const { slot } of producers.map((index) => operations[index])) expect(slot!.step + slot!.cycles).toBe(first);
    }
  }
});

it('keeps the folders of files that have the same name', () => {
  const files = ['a/x.vhd', 'b/x.vhd', 'b/y.vhd'].map((name) => ({ name, text: '\n\n' }));
  const places = files.map((file) => placesIn(files)({ file, start: 1, end: 1 }));
  expect(places).toEqual(['a/x.vhd:2', 'b/x.vhd:2', 'y.vhd:2']);
});
