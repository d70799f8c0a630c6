import { describe, expect, it } from 'vitest';
import { modelOf } from '../../src/estimate/model.ts';
import { channelChipAreaUm2, dieAreaUm2, farWiresOf } from '../../src/estimate/wire-area.ts';
import { dominantPoleDelayNs, sakuraiDelayNs, wireDelayNs } from '../../src/estimate/wire-delay.ts';
import { libraryNamed } from '../libraries.ts';

describe('wire delay', () => {
  const model = { driverOhm: 1000, loadPf: 0.05, ohmPerUm: 0.04, femtofaradPerUm: 0.09 };

  it.each([
    [1, 115.3, 110.7],
    [10, 117.2, 112.5],
    [100, 136.3, 130.9],
    [1000, 328.7, 317.5],
    [2000, 547.4, 531.8],
    [5000, 1236, 1219],
    [10000, 2498, 2511],
  ])("matches the thesis's table at %i um", (lengthUm, polePs, sakuraiPs) => {
    expect(Number((1000 * dominantPoleDelayNs(model, lengthUm)).toPrecision(4))).toBe(polePs);
    expect(Number((1000 * sakuraiDelayNs(model, lengthUm)).toPrecision(4))).toBe(sakuraiPs);
  });

  it("takes Sakurai's formula only where the wire dominates", () => {
    expect(wireDelayNs(model, 5000)).toBeCloseTo(1.236, 3);
    expect(wireDelayNs(model, 10000)).toBeCloseTo(2.511, 3);
  });
});

describe('wire area', () => {
  it('counts a net of one sink as one far wire, and none as more than a row', () => {
    expect(farWiresOf(1)).toBeCloseTo(1);
    expect(farWiresOf(2)).toBeCloseTo(5 / 3);
    expect(farWiresOf(500)).toBeCloseTo(3);
  });

  it('has the fixed point that iteration finds', () => {
    const chip = { cellAreaUm2: 2e6, nearWires: 900, farWires: 1400, nearUm: 25, pitchUm: 3 };
    let areaUm2 = chip.cellAreaUm2;
    for (let round = 0; round < 200; round++) areaUm2 = 2e6 + (900 * 25 + (1400 * Math.sqrt(areaUm2)) / 3) * 3;
    expect(channelChipAreaUm2(chip)).toBeCloseTo(areaUm2, 3);
  });

  it('needs channels on two layers that more layers make unnecessary', () => {
    const circuit = { cellAreaUm2: 300_000, nearWires: 1200, farWires: 500 };
    const [two, all] = [2, undefined].map((layers) => dieAreaUm2(circuit, modelOf(libraryNamed('generic'), layers)));
    expect(all).toBeGreaterThan(circuit.cellAreaUm2);
    expect(two).toBeGreaterThan(1.3 * all);
  });
});
