import { FALSE, type Literal, type Network, type Word } from '../logic/network.ts';

/** A logarithmic shifter toward the low bits. `fill` enters at the top. */
export function shiftRight(network: Network, value: Word, amount: Word, fill: Literal): Word {
  const stages = Math.ceil(Math.log2(value.length));
  // The longest shift comes first, so that a reader of few result bits leaves most of the later stages unreached.
  const shifted = amount
    .slice(0, stages)
    .reduceRight(
      (word, select, stage) => word.map((bit, index) => network.mux(select, word[index + 2 ** stage] ?? fill, bit)),
      value,
    );
  const tooFar = network.any(amount.slice(stages));
  return shifted.map((bit) => network.mux(tooFar, fill, bit));
}

export function shiftLeft(network: Network, value: Word, amount: Word): Word {
  return shiftRight(network, value.toReversed(), amount, FALSE).toReversed();
}
