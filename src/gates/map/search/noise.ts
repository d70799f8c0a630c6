import { Random } from '../../../support/random.ts';

const SIZE = 4096;
const GUMBEL = (() => {
  const random = new Random(1);
  return Float64Array.from({ length: SIZE }, () => Math.log(-Math.log(0.001 + 0.998 * random.fraction())));
})();

/** Gumbel noise. With it added to each cost, the least is drawn as from the Boltzmann distribution. */
export class Noise {
  /** In inverters. */
  temperature = 0;
  private state = 1;

  next(): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return this.temperature * GUMBEL[(this.state >>> 16) % SIZE];
  }
}
