import { describe, expect, it } from 'vitest';
import { Random } from '../../src/support/random.ts';
import { analyzeTiming } from '../../src/timing/analyze.ts';
import { Circuit } from '../../src/timing/circuit.ts';
import { dissolve, isPlainBuffer } from '../../src/timing/optimize/buffering.ts';
import { buildClockTree, planClockTree } from '../../src/timing/optimize/clock-tree.ts';
import { Closure } from '../../src/timing/optimize/close.ts';
import { modelsOf } from '../../src/timing/optimize/models.ts';
import { Timer } from '../../src/timing/timer.ts';
import { libraryNamed } from '../libraries.ts';
import { randomDesign, scattered } from './designs.ts';

const generic = libraryNamed('generic');
const unplaced = randomDesign(generic, new Random(3), { gates: 200 });
const design = scattered(unplaced, generic, new Random(4), 12);

describe('a timer that follows edits', () => {
  const goal = { periodNs: 0.01, areaPerPeriod: 5, rounds: 12 };

  it('agrees with a fresh one, also after the cells have moved', () => {
    const closure = new Closure({ ...buildClockTree(design, generic), clock: 'propagated' }, generic).buyTime(goal);
    const closed = closure.toDesign();
    expect(closure.minPeriodNs / analyzeTiming(closed, generic).minPeriodNs).toBeCloseTo(1, 2);

    const moved = scattered(closed, generic, new Random(5), 40);
    const beforeNs = closure.minPeriodNs;
    closure.relocate(moved.locations!);
    expect(closure.minPeriodNs).toBeGreaterThan(1.05 * beforeNs);
    expect(closure.minPeriodNs / analyzeTiming(moved, generic).minPeriodNs).toBeCloseTo(1, 2);
  });

  it('goes back to a snapshot, whatever was added, removed or resized since', () => {
    const circuit = new Circuit(new Closure(design, generic).buyTime(goal).toDesign(), generic);
    const timer = new Timer(circuit);
    const [snapshot, { netlist }, { minPeriodNs }] = [circuit.snapshot(), circuit.toDesign(), timer];
    for (const gate of timer.dataGates) {
      const [output] = gate.outputs;
      const { model, sources } = modelsOf(generic).variantsOf(gate.cell).at(-1)!;
      if (isPlainBuffer(gate)) dissolve(circuit, gate);
      else if (gate.id % 2) circuit.replaceCell(gate, model.cell, sources);
      else if (output) circuit.insertRepeater(generic.buffers[0], output, output.sinks, gate.at, 'extra');
    }
    timer.update();
    expect(timer.minPeriodNs).toBeGreaterThan(1.1 * minPeriodNs);
    circuit.restore(snapshot);
    timer.update();
    expect(circuit.toDesign().netlist).toEqual(netlist);
    expect(timer.minPeriodNs / minPeriodNs).toBeCloseTo(1, 2);
  });

  it('sells slack for area, and keeps the period', () => {
    const closure = new Closure(design, generic).buyTime(goal);
    const { areaUm2, minPeriodNs } = closure;
    closure.sellSlack(1.15 * minPeriodNs);
    expect(closure.areaUm2).toBeLessThan(0.98 * areaUm2);
    expect(closure.minPeriodNs).toBeLessThanOrEqual(1.15 * minPeriodNs);
  });
});

it('plans a sharper and larger clock tree as time gets dearer', () => {
  const [free, dear] = [0, 1e6].map((um2PerNs) => planClockTree(generic, 100, um2PerNs));
  expect(dear.slewNs).toBeLessThan(free.slewNs / 2);
  expect(dear.areaUm2).toBeGreaterThan(2 * free.areaUm2);
});
