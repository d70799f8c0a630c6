/**
 * Coefficients from a library's own data alone: chains of each kind of gate are mapped to its cells, and measured.
 * The ratios that are applied to those measures are typical of fits to the named libraries.
 */
import { Network, not, type Literal } from '../gates/logic/network.ts';
import { mapCircuit } from '../gates/map/map.ts';
import { range, sumBy } from '../support/collections.ts';
import { cellOf, type Library } from '../technology/library.ts';
import { analyzeTiming } from '../timing/analyze.ts';
import { environmentOf, neighbourRegister } from '../timing/environment.ts';
import { typicalRates } from '../timing/wire-rates.ts';
import type { Coefficients, Routing } from './model.ts';

export const TYPICAL_ROUTING: Record<'overCells' | 'inChannels', Routing> = {
  overCells: {
    wires: { near: 0.35, guess: 1.1, far: 1.05, multiSink: 1.22, growth: 0.3 },
    die: { rowSpare: 0.007, marginRows: 0.14, trackFill: 0.73, columnFill: 1.05, channelPitch: 0.4 },
    band: { area: 0.1, period: 0.08 },
  },
  inChannels: {
    wires: { near: 1.25, guess: 1.1, far: 1.02, multiSink: 1.32, growth: 0.3 },
    die: { rowSpare: 0.12, marginRows: 0.08, trackFill: 0.7, columnFill: 0.8, channelPitch: 1.12 },
    band: { area: 0.25, period: 0.08 },
  },
};

/** One more stage of a chain, from the stage before and two fresh inputs: its output, and any other that it has. */
type Stage = (network: Network, last: Literal, a: Literal, b: Literal) => Literal[];

const [SHORT, LONG] = [4, 12];

export function uncalibrated(library: Library): Omit<Coefficients, keyof Routing> {
  const and = measureStage(library, (network, last, a) => [not(network.and(last, a))]);
  const xor = measureStage(library, (network, last, a) => [network.xor(last, a)]);
  const mux = measureStage(library, (network, last, a, b) => [network.mux(a, last, b)]);
  const majority = measureStage(library, (network, last, a, b) => [network.majority(last, a, b)]);
  const adder = measureStage(library, (network, last, a, b) => {
    const { sum, carry } = network.add(last, a, b);
    return [carry, sum];
  });
  const { fanOutOfFourNs, clockSlewNs, unitLoadPf } = environmentOf(library);
  const { clockToOutputNs, setupNs } = neighbourRegister(library, clockSlewNs);
  const inverterUm2 = library.inverters[0].areaUm2;
  const plainUm2 = library.flipFlops.at(0)?.areaUm2 ?? adder.areaUm2;
  const cleared = library.flipFlops.find(({ flipFlop }) => flipFlop!.clear ?? flipFlop!.preset);
  const wirePfPerMm = 1000 * typicalRates(library).pfPerDbu * library.lef.dbuPerUm;
  return {
    cellsUm2: {
      flipFlop: plainUm2 + 0.6 * inverterUm2,
      clearedFlipFlop: (cleared?.areaUm2 ?? plainUm2) + 0.6 * inverterUm2,
      and: 0.82 * and.areaUm2,
      innerAnd: 0.47 * and.areaUm2,
      xor: 1.03 * xor.areaUm2,
      sharedXor: 0.82 * xor.areaUm2,
      mux: 0.73 * mux.areaUm2,
      holdingMux: 0.92 * mux.areaUm2,
      majority: 0.98 * majority.areaUm2,
      fullAdder: 1.02 * adder.areaUm2,
      halfAdder: 0.64 * (xor.areaUm2 + and.areaUm2),
      branch: 0.08 * inverterUm2,
      sink: 0.04 * inverterUm2,
    },
    delaysNs: {
      register: 1.07 * (clockToOutputNs + setupNs) || fanOutOfFourNs,
      clear: 0.3 * fanOutOfFourNs,
      and: 1.47 * and.delayNs,
      innerAnd: 0.6 * and.delayNs,
      xor: 0.93 * xor.delayNs,
      mux: 0.9 * mux.delayNs,
      majority: 1.77 * and.delayNs,
      halfCarry: 0.81 * and.delayNs,
      carry: 1.48 * and.delayNs,
      sum: 1.65 * xor.delayNs,
      earlyCarry: 1.02 * and.delayNs,
      earlySum: 0.94 * xor.delayNs,
      fanOut: 0.31 * fanOutOfFourNs,
      heavyPins: 0.2 * fanOutOfFourNs,
      wire: (0.15 * fanOutOfFourNs * wirePfPerMm) / unitLoadPf,
    },
    slowerNs: {
      and: 0.33 * and.delayNs,
      innerAnd: 1.23 * and.delayNs,
      xor: 0.2 * xor.delayNs,
      mux: 0.28 * mux.delayNs,
      majority: 0.8 * and.delayNs,
      halfCarry: 1.87 * and.delayNs,
      carry: Math.max(0.5 * and.delayNs, 0.8 * adder.delayNs - 1.2 * and.delayNs),
      sum: 0.19 * xor.delayNs,
      fanOut: 0.41 * fanOutOfFourNs,
    },
    worthUm2PerNs: {
      gate: (1.4 * inverterUm2) / fanOutOfFourNs,
      adder: (2.4 * inverterUm2) / fanOutOfFourNs,
      load: (0.75 * inverterUm2) / fanOutOfFourNs,
    },
  };
}

function measureStage(library: Library, stage: Stage): { areaUm2: number; delayNs: number } {
  const [short, long] = [SHORT, LONG].map((stages) => {
    const network = new Network();
    const inputs = range(2 * stages + 1).map(() => network.source());
    let outputs = [inputs[0]];
    for (const index of range(stages)) {
      outputs = [...stage(network, outputs[0], inputs[2 * index + 1], inputs[2 * index + 2]), ...outputs.slice(1)];
    }
    const ports = [
      { name: 'a', direction: 'in' as const, bits: inputs },
      { name: 'y', direction: 'out' as const, bits: outputs },
    ];
    const circuit = { network, ports, flops: [], multicycle: new Map() };
    const { netlist } = mapCircuit('chain', circuit, library, { periodNs: Infinity, areaPerPeriod: 0, sweeps: 8 });
    return {
      areaUm2: sumBy(netlist.instances, ({ cell }) => cellOf(library, cell).areaUm2),
      delayNs: analyzeTiming({ netlist, multicycle: [], clock: 'ideal' }, library).minPeriodNs,
    };
  });
  return {
    areaUm2: (long.areaUm2 - short.areaUm2) / (LONG - SHORT),
    delayNs: (long.delayNs - short.delayNs) / (LONG - SHORT),
  };
}
