import { Random } from '../../support/random.ts';
import type { SourceFile } from '../../support/source.ts';
import type { SynthesisOptions } from '../high-level/synthesis.ts';
import { dataflowSource, lanesSource, loopSource, machineSource, pipelineSource } from './sources.ts';
import type { Mix } from './statements.ts';

/** A generated design, and the goals to build it for. */
export interface Sample {
  readonly file: SourceFile;
  readonly options: SynthesisOptions & { readonly alpha: number };
}

const SUMS: Mix = { add: 3, scale: 1 };
const PRODUCTS: Mix = { add: 3, multiply: 2 };
const MIXED: Mix = { add: 5, scale: 1, multiply: 1, compare: 2, choose: 1, shift: 1 };
const DECISIONS: Mix = { add: 2, compare: 3, choose: 2, logic: 1 };
const BITS: Mix = { logic: 4, choose: 1, shift: 1, 'look up': 1 };

const ONE_MULTIPLIER = new Map([['mul', 1]]);
const FEW_UNITS = new Map([...ONE_MULTIPLIER, ['alu', 2]]);

/** Each with the operations that make about a thousand cells at 16 bits. Their number is prime to those of the lists below. */
const KINDS: readonly [typeof dataflowSource, Mix, number, SynthesisOptions][] = [
  [dataflowSource, SUMS, 14, {}],
  [machineSource, DECISIONS, 7, {}],
  [dataflowSource, PRODUCTS, 8, { units: ONE_MULTIPLIER }],
  [pipelineSource, MIXED, 8, {}],
  [loopSource, DECISIONS, 7, {}],
  [dataflowSource, MIXED, 12, { units: FEW_UNITS }],
  [pipelineSource, BITS, 12, {}],
  [dataflowSource, PRODUCTS, 5, { interval: 3 }],
  [loopSource, MIXED, 6, {}],
  [pipelineSource, PRODUCTS, 4, {}],
  [machineSource, BITS, 9, { timing: 'free' }],
  [lanesSource, DECISIONS, 16, {}],
  [lanesSource, MIXED, 14, { timing: 'free' }],
];
const ALPHAS = [0.5, 0.1, 0.9];
const SIZES = [0.6, 1.5, 1, 2.5, 0.8];
const WIDTHS = [12, 16, 10, 20, 14, 24, 16];

/** The samples, in one order for every library. Any run of them covers all kinds, sizes and goals about evenly. */
export function sampleAt(index: number): Sample {
  const [source, mix, typical, options] = KINDS[index % KINDS.length];
  const operations = Math.round(typical * SIZES[index % SIZES.length]);
  const text = source(new Random(index), { bits: WIDTHS[index % WIDTHS.length], operations, mix });
  return {
    file: { name: `sample${index}.vhd`, text },
    options: { ...options, alpha: ALPHAS[index % ALPHAS.length] },
  };
}
