import { describe, expect, it } from 'vitest';
import { loadLibrary } from '../../src/cli/libraries.ts';
import { ModuleCosts } from '../../src/estimate/modules.ts';
import { buildGates } from '../../src/flow/back-end/gates.ts';
import { analyseVhdl, lowerVhdl } from '../../src/frontend/vhdl/compile.ts';
import type { Instance } from '../../src/gates/netlist.ts';
import { Random } from '../../src/support/random.ts';
import { bind } from '../../src/synthesis/bind/bind.ts';
import type { Binding } from '../../src/synthesis/bind/binding.ts';
import { storageOf } from '../../src/synthesis/bind/lifetimes.ts';
import { GeneratedCatalog } from '../../src/synthesis/catalog/generated.ts';
import { constructRtl } from '../../src/synthesis/construct.ts';
import type { Schedule } from '../../src/synthesis/schedule/schedule.ts';
import type { Goals } from '../../src/synthesis/search/goals.ts';
import { search } from '../../src/synthesis/search/search.ts';
import { Graphs } from '../../src/synthesis/search/variants.ts';
import { verify } from '../../src/verify/verify.ts';

const text = `
  library ieee; use ieee.numeric_std.all;
  entity mix is port (a, b, c, d : in unsigned(7 downto 0); y : out unsigned(7 downto 0)); end;
  architecture behaviour of mix is begin
    y <= resize(resize(a * b, 8) * resize(c * d, 8), 8) - resize(a * d, 8);
  end;`;

const library = loadLibrary();
const { graph: source } = lowerVhdl(analyseVhdl([{ name: 'mix.vhd', text }]));
const units = new Map([['mul', 1]]);
const goals: Goals = { alpha: 0.5, units, controller: 'fsm', interconnect: 'mux', effort: 'low', seed: 1, clockNs: 2 };
const design = search(
  new Graphs({ graph: source, loops: [], lower: () => source }),
  (dataflow, bySize) => new GeneratedCatalog(dataflow, ModuleCosts.of(library), { limits: units, bySize }),
  goals,
).design!;
const { dataflow, schedule, periodNs } = design;
const { binding } = design.bound();
const rtl = design.rtl();
const options = { seed: 1, stimuli: 200 };
const products = dataflow.ops
  .filter(({ work }) => work.kind === 'mul')
  .sort((a, b) => schedule.slots[a.id].step - schedule.slots[b.id].step);

function mismatchWithSchedule(planted: Schedule) {
  const scheduled = { ...design.scheduled(), schedule: planted, storage: storageOf(dataflow, planted) };
  const rebound = { ...bind(scheduled, design.point.catalog.prices, 0, new Random(1)).binding, unitOf: binding.unitOf };
  return verify({ source, periodNs, rtl: constructRtl(scheduled, rebound, goals).rtl }, options).mismatch;
}

function mismatchWithBinding(planted: Binding) {
  return verify({ source, periodNs, rtl: constructRtl(design.scheduled(), planted, goals).rtl }, options).mismatch;
}

describe('a fault planted in a schedule', () => {
  it('is absent from the schedule as it was made', () => {
    expect(mismatchWithSchedule(schedule)).toBeUndefined();
  });

  it('is caught when two products overlap on one multiplier', () => {
    const slot = schedule.slots[products[1].id];
    const slots = schedule.slots.with(products[1].id, { ...slot, step: slot.step - 1 });
    expect(mismatchWithSchedule({ ...schedule, slots })?.what).toBe('the outputs are wrong');
  });

  it('is caught when the multiplier needs a cycle more than it is given', () => {
    const slower = rtl.units.map((unit) => (unit.name.startsWith('mul') ? { ...unit, cycles: unit.cycles + 1 } : unit));
    const { mismatch } = verify({ source, periodNs, rtl: { ...rtl, units: slower } }, options);
    expect(mismatch?.outputs[0].actual.unknown).toBe(0xffn);
  });
});

describe('a fault planted in a binding', () => {
  it('is absent from the binding as it was made', () => {
    expect(mismatchWithBinding(binding)).toBeUndefined();
  });

  it('is caught when two registers are merged', () => {
    const [kept, merged] = new Set(binding.registerOf);
    const registerOf = binding.registerOf.map((register) => (register === merged ? kept : register));
    expect(mismatchWithBinding({ ...binding, registerOf })?.what).toBe('the outputs are wrong');
  });

  it("is caught when a subtraction's operands are swapped", () => {
    const { id } = dataflow.ops.find(({ work }) => work.kind === 'sub')!;
    expect(mismatchWithBinding({ ...binding, swapped: binding.swapped.with(id, true) })?.what).toBe(
      'the outputs are wrong',
    );
  });
});

describe('a fault planted in a netlist', () => {
  const { netlist, multicycle } = buildGates(rtl, library, { periodNs, effort: 'low' });
  const verdictWith = (index: number, change: Partial<Instance>) => {
    const instances = netlist.instances.with(index, { ...netlist.instances[index], ...change });
    return verify(
      { source, rtl, periodNs, gates: { library, multicycle, netlist: { ...netlist, instances } } },
      options,
    );
  };
  const indexesOf = (wanted: (instance: Instance) => boolean) =>
    [...netlist.instances.keys()].filter((index) => wanted(netlist.instances[index]));

  it('is absent from the netlist as it was made', () => {
    expect(verdictWith(0, {})).toMatchObject({ level: 'gates', mismatch: undefined });
  });

  it('is caught when an inverter becomes a buffer', () => {
    const inverters = indexesOf(({ cell }) => library.inverters.some(({ name }) => name === cell)).slice(0, 8);
    const verdicts = inverters.map((index) => verdictWith(index, { cell: library.buffers[0].name }));
    expect(new Set(verdicts.map(({ level, mismatch }) => mismatch && level))).toEqual(new Set(['gates']));
  });

  it('is caught when the constraints give a path a cycle more than it has', () => {
    const generous = multicycle.map(({ cycles, nets }) => ({ cycles: cycles + 1, nets }));
    const verdict = verify({ source, rtl, periodNs, gates: { library, netlist, multicycle: generous } }, options);
    expect(verdict).toMatchObject({ level: 'gates', mismatch: { what: 'the outputs are wrong' } });
  });

  it('is caught when a flip-flop loses its clock', () => {
    const [index] = indexesOf(({ cell }) => library.cells.get(cell)!.kind === 'flip-flop');
    const { cell, pins } = netlist.instances[index];
    const { clock } = library.cells.get(cell)!.flipFlop!;
    const unclocked = Object.fromEntries(Object.entries(pins).filter(([pin]) => pin !== clock));
    expect(verdictWith(index, { pins: unclocked }).mismatch).toBeDefined();
  });
});
