import { wholeDelay } from '../../estimate/arrival.ts';
import type { Estimate } from '../../estimate/estimate.ts';
import type { GivenUnit, ModuleFile } from '../../estimate/module-file.ts';
import { channelChipAreaUm2 } from '../../estimate/wire-area.ts';
import { wireDelayNs } from '../../estimate/wire-delay.ts';
import { SMALLEST } from '../../rtl/rtl.ts';
import { entryOf, groupBy, maxOf, sumBy } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import type { BindingPrices } from '../bind/binding.ts';
import { censusOf } from '../bind/census.ts';
import type { Kind } from '../clock/paths.ts';
import { roundedUp, stepFor } from '../clock/rounding.ts';
import type { Dataflow, Op } from '../dataflow.ts';
import { cyclesFor, type Option, type Pool, type Resources } from '../schedule/resources.ts';
import { finishOf, type Schedule } from '../schedule/schedule.ts';
import { operationName, unitClassOf } from '../units/classes.ts';
import { failForWantOf, type Catalog, type Draft, type Group, type Size, type UnitLimits } from './catalog.ts';

/** A module file has no cells to measure, so a near wire is taken to span this many tracks. */
const NEAR_WIRE_PITCHES = 8;

/** A subtractor compares too, if nothing else does. */
const COMPARISONS = ['lt', 'les', 'cmp'];

/** Names under which a file may list an operation that it does not name exactly. */
const ALIASES = new Map([
  ['rem', ['div']],
  ...COMPARISONS.map((name) => [name, COMPARISONS] as [string, string[]]),
  ['shl', ['shift']],
  ['shr', ['shift']],
]);

interface Way {
  readonly unit: GivenUnit;
  readonly delayNs: number;
}

/** The units of a `--modules` file. `wireNs` is added to every operation's delay. */
export class GivenCatalog implements Catalog {
  readonly groups: readonly Group[];
  readonly prices: BindingPrices;
  readonly floorNs: number;
  readonly stepNs: number;
  readonly delaysAreExact = true;
  /** By operation, the quickest first. Selections, and logic that no unit does, have none and take no time. */
  private readonly ways: readonly (readonly Way[])[];

  constructor(
    readonly dataflow: Dataflow,
    private readonly file: ModuleFile,
    limits: UnitLimits,
    private readonly wireNs: number,
  ) {
    const known = new Map<string, Way[]>();
    this.ways = dataflow.ops.map((op) =>
      entryOf(known, `${op.node.kind} ${operationName(op.node)}`, () => waysOf(op, file, limits)),
    );
    this.groups = file.units.flatMap((unit): Group[] => {
      const ops = dataflow.ops.filter(({ id }) => this.ways[id].some((way) => way.unit === unit));
      const least = Number(ops.some(({ id }) => this.ways[id].length === 1));
      const most = Math.min(ops.length, limits.get(unit.name) ?? Infinity);
      const styles = [{ form: unit.pipelined ? ('retimed' as const) : ('plain' as const), architecture: SMALLEST }];
      return ops.length > 0 ? [{ key: unit.name, name: unit.name, ops, least, most, styles }] : [];
    });
    const delays = file.units.flatMap(({ delayNs }) => Object.values(delayNs));
    this.stepNs = periodStepOf(file);
    this.floorNs = Math.max(this.stepNs, Math.min(...delays) / 3);
    const wireBitUm2 = file.wire ? (file.wire.pitchUm * Math.sqrt(sumBy(file.units, ({ areaUm2 }) => areaUm2))) / 3 : 0;
    this.prices = {
      registerBitUm2: file.registerBitUm2,
      muxInputBitUm2: file.muxInputBitUm2,
      selectUm2: 0,
      wireBitUm2,
    };
  }

  resources(periodNs: number, sizes: readonly Size[]): Resources | undefined {
    const pools = this.groups.map(({ name, most }, index): Pool => {
      const { areaUm2 } = this.unitNamed(name);
      return { name, ...sizes[index], limit: most, areaUm2: () => areaUm2 };
    });
    const free: Option[] = [{ cycles: 1, busy: 1, holds: 1, delay: wholeDelay(0), readyNs: 0 }];
    const known = new Map<readonly Way[], Option[]>();
    const options = this.ways.map((ways) =>
      ways.length === 0 ? free : entryOf(known, ways, () => ways.flatMap((way) => this.optionOf(way, pools, periodNs))),
    );
    if (options.some((ways) => ways.length === 0)) return undefined;
    return { periodNs, budgetNs: periodNs, nsPerBit: 0, timesFalsePaths: false, pools, options };
  }

  kinds(): (op: Op) => Kind | undefined {
    const kinds = new Map<readonly Way[], Kind>();
    return ({ id, work }) => {
      const ways = this.ways[id];
      if (!unitClassOf(work)) return undefined;
      return entryOf(kinds, ways, () => ({ delaysNs: ways.map(({ delayNs }) => delayNs + this.wireNs) }));
    };
  }

  /** The wires' delay is known to a finer step than the units'. */
  periodFor(minPeriodNs: number): number {
    return roundedUp(minPeriodNs, this.file.wire ? this.stepNs / 100 : this.stepNs);
  }

  estimate(draft: Draft): Estimate {
    const { file } = this;
    const { slots, lengths, pipeline } = draft.schedule;
    const priced = file.wire || file.registerBitUm2 > 0 || file.muxInputBitUm2 > 0;
    const census = priced ? censusOf(draft.scheduled(), draft.bound().binding) : undefined;
    const unitOf = priced ? draft.bound().binding.unitOf : slots.map(({ unit }) => unit);
    const units = [...groupBy(slots.entries(), ([id]) => unitOf[id]).values()].map(([[, { option }]]) => option.pool);
    const parts = {
      units: sumBy(units, (pool) => (pool ? this.unitNamed(pool.name).areaUm2 : 0)),
      registers: (census?.registerBits ?? 0) * file.registerBitUm2,
      multiplexers: (census?.muxInputBits ?? 0) * file.muxInputBitUm2,
      controller: (pipeline?.interval ?? 1 + sumBy(lengths, (length) => length)) * file.controllerStateUm2,
    };
    const cellAreaUm2 = sumBy(Object.values(parts), (part) => part);
    const wiring = file.wire &&
      census && { ...census, pitchUm: file.wire.pitchUm, nearUm: NEAR_WIRE_PITCHES * file.wire.pitchUm };
    const areaUm2 = wiring ? channelChipAreaUm2({ ...wiring, cellAreaUm2 }) : cellAreaUm2;
    const chain = this.criticalChain(draft.schedule, operationWireNs(file, areaUm2));
    return { areaUm2, cellAreaUm2, parts, ...chain, calibrated: false, band: { area: 0, period: 0 } };
  }

  private unitNamed(name: string): GivenUnit {
    return this.file.units.find((unit) => unit.name === name)!;
  }

  /** Without chaining, an operation fills its last cycle. */
  private optionOf({ unit, delayNs }: Way, pools: readonly Pool[], periodNs: number): Option[] {
    const pool = pools.find(({ name }) => name === unit.name)!;
    const totalNs = delayNs + this.wireNs;
    const cycles = cyclesFor(totalNs, periodNs);
    const delay = wholeDelay(this.file.chaining ? Math.min(periodNs, totalNs - (cycles - 1) * periodNs) : periodNs);
    const busy = unit.pipelined ? 1 : cycles;
    return pool.count > 0 ? [{ pool, cycles, busy, holds: busy, delay, readyNs: 0 }] : [];
  }

  /** A chain has as many cycles as the operation at its head. */
  private criticalChain({ slots }: Schedule, wireNs: number): Pick<Estimate, 'minPeriodNs' | 'criticalPath'> {
    type Chain = { cycles: number; path: Estimate['criticalPath'] };
    const lengthNs = ({ path }: Chain): number => path.at(-1)?.arrivalNs ?? 0;
    const chains: Chain[][] = [];
    let worst: Chain = { cycles: 1, path: [] };
    for (const op of this.dataflow.ops) {
      const { step, option } = slots[op.id];
      const way = this.ways[op.id].find(({ unit }) => unit.name === option.pool?.name);
      const heads = op.inputs.flatMap(({ from }) => (finishOf(slots[from.id]) === step ? chains[from.id] : []));
      const byCycles = groupBy([{ cycles: option.cycles, path: [] }, ...heads], ({ cycles }) => cycles);
      chains[op.id] = [...byCycles.values()].map((alike) => {
        const longest = alike.reduce((a, b) => (lengthNs(b) > lengthNs(a) ? b : a));
        if (!way) return longest;
        const point = { name: way.unit.name, span: op.node.span, arrivalNs: lengthNs(longest) + way.delayNs + wireNs };
        return { cycles: longest.cycles, path: [...longest.path, point] };
      });
      for (const chain of chains[op.id])
        if (lengthNs(chain) / chain.cycles > lengthNs(worst) / worst.cycles) worst = chain;
    }
    return { minPeriodNs: lengthNs(worst) / worst.cycles, criticalPath: worst.path };
  }
}

/** An operation crosses two near wires, and two that may be as long as half the chip's perimeter. */
export function operationWireNs({ wire }: ModuleFile, areaUm2: number): number {
  return wire
    ? 2 * wireDelayNs(wire, NEAR_WIRE_PITCHES * wire.pitchUm) + 2 * wireDelayNs(wire, 2 * Math.sqrt(areaUm2))
    : 0;
}

/** Periods are whole nanoseconds if all delays are. */
export function periodStepOf({ units }: ModuleFile): number {
  const delays = units.flatMap(({ delayNs }) => Object.values(delayNs));
  return delays.every(Number.isInteger) ? 1 : stepFor(maxOf(delays, (delayNs) => delayNs));
}

function waysOf(op: Op, { units }: ModuleFile, limits: UnitLimits): Way[] {
  const { kind, span } = op.node;
  if (kind === 'select' || kind === 'pick') return [];
  const name = operationName(op.node);
  const waysFor = (key: string): Way[] =>
    units.flatMap((unit) =>
      Object.entries(unit.delayNs).flatMap(([named, delayNs]) =>
        named.toLowerCase() === key ? { unit, delayNs } : [],
      ),
    );
  const keys = [name, ...(ALIASES.get(name) ?? []), '*', ...(COMPARISONS.includes(name) ? ['sub'] : [])];
  const ways = keys.map(waysFor).find((found) => found.length > 0) ?? [];
  if (ways.length === 0 && unitClassOf(op.work)) {
    fail('input', `no unit of the module file can do \`${name}\``, {
      span,
      help: `add "${name}" or "*" to a unit's delayNs`,
    });
  }
  const allowed = ways.filter(({ unit }) => limits.get(unit.name) !== 0);
  if (allowed.length === 0 && ways.length > 0) failForWantOf(ways[0].unit.name, op);
  return allowed.sort((a, b) => a.delayNs - b.delayNs);
}
