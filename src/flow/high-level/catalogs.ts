import { ModuleCosts } from '../../estimate/modules.ts';
import { sizingFor } from '../../estimate/sizing.ts';
import { GeneratedCatalog } from '../../synthesis/catalog/generated.ts';
import { GivenCatalog, operationWireNs, periodStepOf } from '../../synthesis/catalog/given.ts';
import { roundedUp } from '../../synthesis/clock/rounding.ts';
import type { ExactScheduler } from '../../synthesis/schedule/shortest.ts';
import type { Goals } from '../../synthesis/search/goals.ts';
import { search } from '../../synthesis/search/search.ts';
import type { CatalogMaker } from '../../synthesis/search/space.ts';
import type { Graphs } from '../../synthesis/search/variants.ts';
import type { Library } from '../../technology/library.ts';
import type { SynthesisOptions } from './synthesis.ts';

/** What a free-timing design is built from. */
export interface Catalogs {
  readonly makeCatalog: CatalogMaker;
  /** What a module file's wires add to every operation. */
  readonly wireNs: number;
}

/**
 * Generated modules are timed with their wires. With a module file's wire model there are three phases: a first
 * design without wire delay gives an area; the delay of wires across that area, unless it is `known`, is added to every
 * operation for the real search; and each design's period then follows from its own area.
 */
export function catalogsFor(
  graphs: Graphs,
  library: Library,
  goals: Goals,
  { modules, layers }: SynthesisOptions,
  known?: Pick<Catalogs, 'wireNs'>,
): Catalogs {
  if (!modules) {
    const costs = ModuleCosts.of(library, sizingFor(goals));
    return {
      makeCatalog: (dataflow, bySize) => new GeneratedCatalog(dataflow, costs, { limits: goals.units, bySize, layers }),
      wireNs: 0,
    };
  }
  const given = (wireNs: number): Catalogs => ({
    makeCatalog: (dataflow) => new GivenCatalog(dataflow, modules, goals.units, wireNs),
    wireNs,
  });
  if (known) return given(known.wireNs);
  const first = modules.wire && search(graphs, given(0).makeCatalog, { ...goals, effort: 'low' }).design;
  return given(first ? roundedUp(operationWireNs(modules, 1.1 * first.areaUm2), periodStepOf(modules)) : 0);
}

/** HiGHS takes long to load, so only a high effort has it. */
export async function exactSchedulerFor({ effort }: Goals): Promise<ExactScheduler | undefined> {
  return effort === 'high' ? (await import('../../synthesis/schedule/exact.ts')).loadExactScheduler() : undefined;
}
