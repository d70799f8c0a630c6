// The front of a small design by brute force: every form, count, style and interval, on a fine grid of periods.
import { strandsOf } from '../../../src/flow/explore/explore.ts';
import type { ExploreOptions } from '../../../src/flow/explore/surveyor.ts';
import { catalogsFor } from '../../../src/flow/high-level/catalogs.ts';
import { goalsOf, readBehaviour } from '../../../src/flow/high-level/synthesize.ts';
import { range } from '../../../src/support/collections.ts';
import type { SourceFile } from '../../../src/support/source.ts';
import type { Catalog, Size } from '../../../src/synthesis/catalog/catalog.ts';
import { QUICK } from '../../../src/synthesis/search/care.ts';
import { frontOf, hypervolumeOf, worstCornerOf, type Tradeoff } from '../../../src/synthesis/search/pareto/front.ts';
import { Space } from '../../../src/synthesis/search/space.ts';
import { Trials } from '../../../src/synthesis/search/trials.ts';
import { FIRST_VARIANT, otherRewrites, otherUnrollings, type Graphs } from '../../../src/synthesis/search/variants.ts';
import type { Library } from '../../../src/technology/library.ts';

const entity = (name: string, ports: string, body: string): SourceFile => ({
  name: `${name}.vhd`,
  text: `library ieee; use ieee.numeric_std.all;
    entity ${name} is port (${ports}); end;
    architecture behaviour of ${name} is begin ${body} end;`,
});

export const SMALL_DESIGNS = {
  sum: entity('sum', 'a, b, c, d : in unsigned(15 downto 0); y : out unsigned(15 downto 0)', 'y <= a + b + c - d;'),
  mac: entity(
    'mac',
    'a, b : in unsigned(5 downto 0); c : in unsigned(11 downto 0); y : out unsigned(11 downto 0)',
    'y <= a * b + c;',
  ),
};

const PERIOD_RATIO = 1.07;

export async function exhaustiveFront(file: SourceFile, library: Library, options: ExploreOptions) {
  const { graphs } = await readBehaviour([file], options);
  const structures = (options.controller ? [options.controller] : (['fsm', 'microcode'] as const)).flatMap(
    (controller) =>
      (options.interconnect ? [options.interconnect] : (['mux', 'bus'] as const)).map((interconnect) => ({
        controller,
        interconnect,
      })),
  );
  const designs = strandsOf(options).flatMap(({ weight }) => {
    const goals = goalsOf({ ...options, alpha: weight });
    const space = new Space(graphs, catalogsFor(graphs, library, goals, options).makeCatalog, goals);
    const trials = new Trials(goals, QUICK);
    for (const form of formsOf(graphs, space)) {
      for (const sizes of sizesOf(form.catalog)) {
        const longestNs = PERIOD_RATIO * Math.max(...space.periodsFor({ ...form, sizes }));
        for (let targetNs = form.catalog.floorNs; targetNs < longestNs; targetNs *= PERIOD_RATIO) {
          for (const structure of structures) {
            const point = { ...form, ...structure, sizes, targetNs };
            const plan = trials.planAt(point);
            const intervals = plan && plan.dataflow.blocks.length === 1 ? range(plan.cycles) : [];
            const pipelines = intervals.map((less) => trials.planAt({ ...point, interval: less + 1 }));
            for (const each of [plan, ...pipelines]) if (each) trials.designOf(each);
          }
        }
      }
    }
    return trials.designs.map(({ areaUm2, timeNs }) => ({ areaUm2, timeNs }));
  });
  return { designs: designs.length, front: frontOf(designs) };
}

/** One for each distinct catalog. */
function formsOf(graphs: Graphs, space: Space) {
  const variants = [FIRST_VARIANT];
  for (const variant of variants) {
    for (const { value } of [...otherRewrites(variant), ...otherUnrollings(variant, graphs.behaviour)]) {
      if (variants.every((known) => graphs.of(known) !== graphs.of(value))) variants.push(value);
    }
  }
  const forms = variants.flatMap((variant) =>
    [true, false].map((bySize) => ({ variant, bySize, catalog: space.catalogOf(variant, bySize)! })),
  );
  return [...new Map(forms.map((form) => [form.catalog, form])).values()];
}

function sizesOf({ groups }: Catalog): Size[][] {
  return groups.reduce<Size[][]>(
    (partial, { least, most, styles }) => {
      const sizes = range(most - least + 1).flatMap((more) => styles.map((style) => ({ count: least + more, style })));
      return partial.flatMap((earlier) => sizes.map((size) => [...earlier, size]));
    },
    [[]],
  );
}

/** On logarithmic axes, up to 10% beyond the exhaustive front's ends. */
export function hypervolumeShare(found: readonly Tradeoff[], exhaustive: readonly Tradeoff[]): number {
  const worst = worstCornerOf(exhaustive);
  return hypervolumeOf(found, worst) / hypervolumeOf(exhaustive, worst);
}
