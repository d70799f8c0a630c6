import { describe, expect, it } from 'vitest';
import { range } from '../../../src/support/collections.ts';
import { Random } from '../../../src/support/random.ts';
import { bind } from '../../../src/synthesis/bind/bind.ts';
import type { Binding, Scheduled } from '../../../src/synthesis/bind/binding.ts';
import { censusOf } from '../../../src/synthesis/bind/census.ts';
import { checkBinding } from '../../../src/synthesis/bind/check.ts';
import { storageOf } from '../../../src/synthesis/bind/lifetimes.ts';
import { shortestSchedule } from '../../../src/synthesis/schedule/shortest.ts';
import { dotOf, randomDot, toyProblem } from '../toys.ts';
import { leftEdgeBinding } from './baseline.ts';

const ADDER_UM2 = 100;
const PRICES = { registerBitUm2: 4, muxInputBitUm2: 1, selectUm2: 0, wireBitUm2: 0 };

function scheduledOf(dot: ReturnType<typeof dotOf>, adders: number, areaUm2 = ADDER_UM2): Scheduled {
  const units = [{ name: 'alu', areaUm2, delayNs: { '*': 1 } }];
  const { dataflow, resources } = toyProblem(dot, { chaining: false, units }, 1, { alu: adders });
  const { schedule } = shortestSchedule(dataflow, resources, { rounds: 4, random: new Random(1) });
  return { dataflow, resources, schedule, storage: storageOf(dataflow, schedule) };
}

/** The area of a binding of 16-bit words, counted from its connections alone. */
function areaOf({ dataflow, storage }: Scheduled, { unitOf, swapped, registerOf }: Binding) {
  const ways = new Map<string, Set<string>>();
  const connect = (sink: string, source: string) => ways.set(sink, (ways.get(sink) ?? new Set()).add(source));
  const sourceOf = ({ node, sources }: (typeof storage.loads)[0]['feed']) => {
    const source = sources.get(node)!;
    if (source.kind === 'port') return `port ${node.id}`;
    return source.kind === 'unit' ? `unit ${unitOf[source.op.id]}` : `register ${registerOf[source.value.id]}`;
  };
  for (const { id } of dataflow.ops) {
    storage.operands[id].forEach((feed, port) =>
      connect(`unit ${unitOf[id]} ${port ^ Number(swapped[id])}`, sourceOf(feed)),
    );
  }
  for (const { value, feed } of storage.loads) {
    connect(`register ${registerOf[value.id]}`, sourceOf(feed));
    if (value.holds) connect(`register ${registerOf[value.id]}`, 'itself');
  }
  const muxInputs = [...ways.values()].reduce((total, { size }) => total + (size > 1 ? size : 0), 0);
  return ADDER_UM2 * new Set(unitOf).size + 16 * (PRICES.registerBitUm2 * new Set(registerOf).size + muxInputs);
}

/** Every way to sort items into groups, with no two that clash in one. */
function* partitions(
  count: number,
  clash: (a: number, b: number) => boolean,
  groups: number[] = [],
): Generator<number[]> {
  if (groups.length === count) return yield groups;
  for (const group of range(Math.max(-1, ...groups) + 2)) {
    if (!groups.some((other, item) => other === group && clash(item, groups.length)))
      yield* partitions(count, clash, [...groups, group]);
  }
}

function leastArea(scheduled: Scheduled, adders: number) {
  const { dataflow, schedule, storage } = scheduled;
  const { ops } = dataflow;
  const units = [...partitions(ops.length, (a, b) => schedule.slots[a].step === schedule.slots[b].step)];
  let least = Infinity;
  for (const registerOf of partitions(storage.values.length, (a, b) =>
    storage.values[a].slots.intersects(storage.values[b].slots),
  )) {
    for (const unitOf of units.filter((groups) => Math.max(...groups) < adders)) {
      for (const swaps of range(2 ** ops.length)) {
        const swapped = ops.map(({ id, work }) => work.kind === 'add' && ((swaps >> id) & 1) === 1);
        least = Math.min(least, areaOf(scheduled, { unitOf, swapped, registerOf }));
      }
    }
  }
  return least;
}

describe('the binder', () => {
  it.each(range(10))('equals brute force on tiny graph %i', (seed) => {
    const scheduled = scheduledOf(randomDot(new Random(seed), 4, ['add', 'add', 'sub']), 2);
    const { binding, areaUm2 } = bind(scheduled, PRICES, 1600, new Random(1));
    expect(checkBinding(scheduled, binding)).toEqual([]);
    expect(areaUm2).toBeCloseTo(areaOf(scheduled, binding));
    expect(areaOf(scheduled, binding)).toBe(leastArea(scheduled, 2));
  });

  it('needs far fewer multiplexer inputs than left-edge registers on first-fit units', () => {
    const scheduled = scheduledOf(randomDot(new Random(7), 40, ['add']), 3);
    const { binding } = bind(scheduled, PRICES, 16_000, new Random(1));
    expect(censusOf(scheduled, binding).muxInputBits).toBeLessThan(
      0.8 * censusOf(scheduled, leftEdgeBinding(scheduled)).muxInputBits,
    );
  });

  it('shares a unit only if that is cheaper than its multiplexers', () => {
    const dot = dotOf(['sub', 'sub'], [[0, 1]]);
    const unitsAt = (areaUm2: number) =>
      new Set(bind(scheduledOf(dot, 2, areaUm2), PRICES, 1000, new Random(1)).binding.unitOf).size;
    expect([unitsAt(1), unitsAt(1000)]).toEqual([2, 1]);
  });
});

describe('the binding checker', () => {
  const scheduled = scheduledOf(
    dotOf(
      ['add', 'add', 'sub'],
      [
        [0, 2],
        [1, 2],
      ],
    ),
    2,
  );
  const sound = leftEdgeBinding(scheduled);
  const faultsWith = (change: Partial<Binding>) => checkBinding(scheduled, { ...sound, ...change }).join();

  it('catches each kind of fault', () => {
    expect(faultsWith({})).toBe('');
    expect(faultsWith({ unitOf: [7, 7, 7] })).toMatch(/already busy/);
    expect(faultsWith({ unitOf: [7, 8, 9] })).toMatch(/pass the limit of 2/);
    expect(faultsWith({ swapped: [false, false, true] })).toMatch(/operands swapped/);
    expect(faultsWith({ registerOf: sound.registerOf.map(() => 0) })).toMatch(/loaded twice.*overwrites/);
  });
});
