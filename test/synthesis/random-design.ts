import { readModuleFile } from '../../src/estimate/module-file.ts';
import { ModuleCosts } from '../../src/estimate/modules.ts';
import { checkRtl } from '../../src/rtl/check.ts';
import { Failure } from '../../src/support/diagnostic.ts';
import { Random } from '../../src/support/random.ts';
import { checkBinding } from '../../src/synthesis/bind/check.ts';
import { GeneratedCatalog } from '../../src/synthesis/catalog/generated.ts';
import { GivenCatalog } from '../../src/synthesis/catalog/given.ts';
import { dataflowOf } from '../../src/synthesis/dataflow.ts';
import { optimize } from '../../src/synthesis/optimize/pipeline.ts';
import { checkSchedule } from '../../src/synthesis/schedule/check.ts';
import { designOf, isPlan, planAt } from '../../src/synthesis/search/design.ts';
import type { Goals } from '../../src/synthesis/search/goals.ts';
import type { Library } from '../../src/technology/library.ts';
import { verify } from '../../src/verify/verify.ts';
import { randomGraph } from './optimize/random-graph.ts';

function randomModules(random: Random) {
  const delay = () => 1 + random.below(9);
  const units = [
    { name: 'any', areaUm2: 9, delayNs: { '*': delay(), add: delay() }, pipelined: random.chance(0.3) },
    { name: 'mul', areaUm2: 20, delayNs: { mul: delay(), div: delay() }, pipelined: random.chance(0.3) },
    { name: 'add', areaUm2: 3, delayNs: { add: delay(), sub: delay() } },
  ];
  const text = JSON.stringify({ chaining: random.chance(0.7), muxInputBitUm2: random.below(2), units });
  return readModuleFile({ name: 'modules.json', text });
}

/**
 * A random graph at a random point of its design space, which the search would mostly pass over: any clock, any count
 * and style of units, any controller. None if the point has no schedule.
 */
export function randomDesign(seed: number, library: Library) {
  const source = randomGraph(3 * seed + 1 + (seed % 2));
  const random = new Random(seed);
  const choices = {
    constantMultiplication: random.pick(['shift-add', 'multiplier'] as const),
    constantDivision: random.pick(['reciprocal', 'divider'] as const),
    balanceTrees: random.chance(0.5),
    shareExclusive: random.chance(0.5),
  };
  const dataflow = dataflowOf(optimize(source, choices));
  const limited = random.chance(0.6) ? ['alu', 'mul', 'div', 'shift'] : [];
  const goals: Goals = {
    alpha: 0.5,
    units: new Map(limited.map((name) => [name, 1 + random.below(2)])),
    interval:
      dataflow.blocks.length === 1 && random.chance(0.7) ? 1 + random.below(random.pick([2, 6, 20])) : undefined,
    controller: random.pick(['fsm', 'fsm', 'microcode']),
    interconnect: random.pick(['mux', 'mux', 'bus']),
    effort: 'low',
    seed,
  };
  const catalog = random.chance(0.2)
    ? new GivenCatalog(dataflow, randomModules(random), new Map(), 0)
    : new GeneratedCatalog(dataflow, ModuleCosts.of(library), { limits: goals.units, bySize: random.chance(0.5) });
  const sizes = catalog.groups.map(({ least, most, styles }) => ({
    count: Math.min(most, Math.max(1, least) + random.pick([0, 0, 0, 1, 2, most])),
    style: random.chance(0.5) ? styles[0] : random.pick(styles),
  }));
  const targetNs = catalog.floorNs * 20 ** random.fraction();
  const { controller, interconnect, interval } = goals;
  const variant = { choices, unroll: new Map() };
  const care = { attempt: 0, encoding: random.pick(['one-hot', 'binary'] as const) };
  const point = { variant, bySize: true, catalog, sizes, targetNs, controller, interconnect, interval };
  const plan = planAt(point, goals, care);
  return isPlan(plan) ? { source, design: designOf(plan, goals, care) } : undefined;
}

/** What the checkers and a simulation against the unoptimised graph find. */
export function faultsOf({ source, design }: NonNullable<ReturnType<typeof randomDesign>>) {
  const rtl = design.rtl();
  const faults = [
    ...checkSchedule(design.dataflow, design.resources, design.schedule),
    ...checkBinding(design.scheduled(), design.bound().binding),
    ...checkRtl(rtl),
  ];
  if (faults.length > 0) return faults;
  try {
    const { mismatch } = verify({ source, rtl, periodNs: design.periodNs }, { seed: 1, stimuli: 24 });
    return mismatch ? [mismatch.what] : [];
  } catch (error) {
    // Every stimulus of some random graphs is an error.
    if (error instanceof Failure) return [];
    throw error;
  }
}
