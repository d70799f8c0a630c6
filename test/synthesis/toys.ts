import { readModuleFile } from '../../src/estimate/module-file.ts';
import { readDot } from '../../src/frontend/dot/read.ts';
import { range } from '../../src/support/collections.ts';
import type { Random } from '../../src/support/random.ts';
import { GivenCatalog } from '../../src/synthesis/catalog/given.ts';
import { dataflowOf } from '../../src/synthesis/dataflow.ts';

/** A DOT file whose node i has the i-th label. */
export function dotOf(labels: readonly string[], edges: readonly (readonly number[])[]) {
  const lines = [
    ...labels.map((label, index) => `v${index} [label=${label}];`),
    ...edges.map(([from, to]) => `v${from} -> v${to};`),
  ];
  return { name: 'toy.dot', text: `digraph toy {\n${lines.join('\n')}\n}\n` };
}

export function chainOf(...labels: string[]) {
  return dotOf(
    labels,
    range(labels.length - 1).map((index) => [index, index + 1]),
  );
}

export function randomDot(random: Random, size: number, labels: readonly string[]) {
  const edges = range(size).flatMap((to) =>
    [...new Set(range(2).map(() => random.below(to + 2)))].filter((from) => from < to).map((from) => [from, to]),
  );
  return dotOf(
    range(size).map(() => random.pick(labels)),
    edges,
  );
}

export function modulesOf(file: object) {
  return readModuleFile({ name: 'modules.json', text: JSON.stringify(file) });
}

/** A graph on a module file's units, with the given number of each. */
export function toyProblem(
  dot: { name: string; text: string },
  file: object,
  periodNs: number,
  counts: Record<string, number>,
) {
  const dataflow = dataflowOf(readDot(dot));
  const catalog = new GivenCatalog(dataflow, modulesOf(file), new Map(Object.entries(counts)), 0);
  const sizes = catalog.groups.map(({ most, styles }) => ({ count: most, style: styles[0] }));
  return { dataflow, catalog, sizes, resources: catalog.resources(periodNs, sizes)! };
}

export const TWO_UNITS = {
  chaining: false,
  units: [
    { name: 'mul', areaUm2: 8, delayNs: { mul: 2 } },
    { name: 'alu', areaUm2: 1, delayNs: { '*': 1 } },
  ],
};
