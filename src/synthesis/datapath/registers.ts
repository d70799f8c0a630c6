import type { Builder } from '../../ir/builder.ts';
import type { Node, Variable } from '../../ir/node.ts';
import type { Register } from '../../rtl/rtl.ts';
import { flatten, groupBy, maxOf } from '../../support/collections.ts';
import { listed } from '../../support/words.ts';
import type { Binding, Scheduled } from '../bind/binding.ts';
import { IDLE } from '../bind/states.ts';
import { resetValueOf, valueName, type Load, type Value } from '../bind/storage.ts';
import { overBuses } from './buses.ts';
import type { DatapathKit } from './kit.ts';
import { merged, type Way } from './multiplexers.ts';

/** A register, and the values that take turns in it. */
export interface Shelf {
  readonly variable: Variable;
  readonly values: readonly Value[];
}

/** By register number. A register is named after what waits in it, or else after its first named value. */
export function shelvesOf({ storage }: Scheduled, { registerOf }: Binding): Map<number, Shelf> {
  const shelves = new Map<number, Shelf>();
  const copies = new Map<string, number>();
  const unique = (stem: string): string => {
    let name = stem;
    while (copies.has(name)) {
      const copy = copies.get(stem)! + 1;
      copies.set(stem, copy);
      name = `${stem}_${copy}`;
    }
    copies.set(name, 1);
    return name;
  };
  for (const [number, values] of groupBy(storage.values, ({ id }) => registerOf[id])) {
    const named =
      values.find((value) => resetValueOf(value) !== undefined) ?? values.find(({ variable }) => variable) ?? values[0];
    const width = maxOf(values, ({ window }) => window.width);
    shelves.set(number, { variable: { name: unique(valueName(named)), width }, values });
  }
  return shelves;
}

/** The registers that hold values, each with its loads. `valid` tells, in a pipeline, whether a step has a transaction. */
export function valueRegisters(
  kit: DatapathKit,
  shelves: ReadonlyMap<number, Shelf>,
  valid?: (step: number) => Node,
): Register[] {
  const { build, wires, scheduled, binding, clocking } = kit;
  const { storage } = scheduled;
  const loadsOf = groupBy(storage.loads, ({ value }) => binding.registerOf[value.id]);
  const takers = [...shelves].map(([number, shelf]) => {
    const loads = loadsOf.get(number) ?? [];
    const ways = loads.flatMap((load): Way[] => {
      const { value, feed, block, step } = load;
      const bits = build.slice(wires.of(feed), value.window.low, value.window.width);
      if (bits === wires.stored(value)) return [];
      return [
        {
          value: build.resize(bits, shelf.variable.width, false),
          states: [storage.states.at(block, step)],
          relevantBits: bits.width,
        },
      ];
    });
    const holds = shelf.values.some((value) => value.holds) || ways.length < loads.length;
    return { shelf, loads, ways, holds, steady: false };
  });
  const routed = kit.interconnect === 'bus' ? overBuses('result', takers, build, kit.multiplexers) : undefined;

  return takers.map((taker) => {
    const { variable, values } = taker.shelf;
    const ways = routed?.get(taker) ?? taker.ways;
    const loads = taker.holds
      ? enabledLoads(kit, taker.shelf, ways, valid && gateOf(taker.loads, valid))
      : [{ when: build.ones(1), value: kit.multiplexers.choose(variable.name, ways) }];
    const names = [...new Set(values.map(valueName))];
    const comment = names.length > 1 ? `holds ${listed(names)} in turn` : undefined;
    const resetValue = values.map(resetValueOf).find((value) => value !== undefined);
    return clocking.register({ variable, loads, role: 'datapath', comment }, resetValue);
  });
}

/** In a pipeline a state variable has a register of its own and one load, which an empty stage must not make. */
function gateOf(loads: readonly Load[], valid: (step: number) => Node): Node | undefined {
  return loads[0]?.value.variable && valid(loads[0].step);
}

function enabledLoads(
  kit: DatapathKit,
  { variable, values }: Shelf,
  choices: readonly Way[],
  gate?: Node,
): Register['loads'] {
  const { build, table, start } = kit;
  const waits = !kit.scheduled.schedule.pipeline && values.some((value) => value.waits);
  const needed = new Set(flatten([...values.map(({ slots }) => slots.members()), waits ? [IDLE] : []]));
  const ways = merged(build, choices);
  kit.multiplexers.count(ways);
  return ways.map(({ value, states }, index) => {
    const name = `${variable.name}_load${ways.length > 1 ? `_${index}` : ''}`;
    // What waits in the register is overwritten only when a transaction really starts.
    const accepts = waits && states.includes(IDLE);
    const signal = table.signal({ name, high: states.filter((state) => !accepts || state !== IDLE), needed });
    const when = accepts ? build.or(signal, build.and(kit.idle, start)) : signal;
    return withEnable(build, variable, gate ? build.and(when, gate) : when, value);
  });
}

/** A load that chooses between a new value and the register's own is a load with an enable. */
export function withEnable(build: Builder, variable: Variable, when: Node, value: Node): { when: Node; value: Node } {
  const own = build.read(variable);
  while (value.kind === 'select' && value.operands.slice(1).includes(own)) {
    const [condition, ifTrue, ifFalse] = value.operands;
    when = build.and(when, ifFalse === own ? condition : build.not(condition));
    value = ifFalse === own ? ifTrue : ifFalse;
  }
  return { when, value };
}
