import { expect, it } from 'vitest';
import { AT_ONCE } from '../../../src/estimate/arrival.ts';
import { ModuleCosts } from '../../../src/estimate/modules.ts';
import { Builder } from '../../../src/ir/builder.ts';
import { range } from '../../../src/support/collections.ts';
import { GeneratedCatalog } from '../../../src/synthesis/catalog/generated.ts';
import { dataflowOf } from '../../../src/synthesis/dataflow.ts';
import { arrivalAfter } from '../../../src/synthesis/schedule/chains.ts';
import { block, graphOf, port, returning } from '../../ir/graphs.ts';
import { libraryNamed } from '../../libraries.ts';

it.each([1, 2, 8])('gives a shared %i-bit unit enough cycles at every period', (width) => {
  const build = new Builder();
  const ports = ['a', 'b', 'c'].map((name) => port(name, 'in', width));
  const [a, b, c] = ports.map(({ name }) => build.input(name, width));
  const graph = graphOf(ports, [block([], returning({ y: build.sub(build.sub(a, b), c) }))]);
  const options = { limits: new Map([['alu', 1]]), bySize: false };
  const catalog = new GeneratedCatalog(dataflowOf(graph), ModuleCosts.of(libraryNamed('generic')), options);
  const sizes = catalog.groups.map(({ styles }) => ({ count: 1, style: styles[0] }));
  for (const step of range(300)) {
    const resources = catalog.resources(catalog.floorNs + step / 100, sizes)!;
    expect(arrivalAfter(resources.options[0][0], AT_ONCE).lastNs).toBeLessThanOrEqual(resources.budgetNs + 1e-9);
  }
});

it('offers no more wide multipliers than can be generated', () => {
  const mostFor = (width: number) => {
    const build = new Builder();
    const x = build.input('x', width);
    const y = range(40).reduce((product) => build.mul(build.not(product), x, false, width), x);
    const graph = graphOf([port('x', 'in', width)], [block([], returning({ y }))]);
    const options = { limits: new Map(), bySize: false };
    return new GeneratedCatalog(dataflowOf(graph), ModuleCosts.of(libraryNamed('generic')), options).groups[0].most;
  };
  expect(mostFor(32)).toBe(40);
  expect(mostFor(256)).toBeLessThan(10);
});
