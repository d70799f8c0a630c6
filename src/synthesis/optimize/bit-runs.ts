import type { Builder } from '../../ir/builder.ts';
import type { Node } from '../../ir/node.ts';

export interface Run {
  readonly low: number;
  readonly width: number;
  /** The value of the mask's bits in this run. */
  readonly set: boolean;
}

/** A mask of `width` bits as runs of equal bits, most significant first. */
export function runsOf(bits: bigint, width: number): Run[] {
  const runs = bits.toString(2).padStart(width, '0').matchAll(/0+|1+/g);
  return [...runs].map(({ 0: text, index }) => ({
    low: width - index - text.length,
    width: text.length,
    set: text[0] === '1',
  }));
}

/** The bits of `ifSet` where the mask has ones, and those of `ifClear` elsewhere. */
export function splice(build: Builder, bits: bigint, ifSet: Node, ifClear: Node): Node {
  return build.concat(
    runsOf(bits, ifSet.width).map(({ low, width, set }) => build.slice(set ? ifSet : ifClear, low, width)),
  );
}

/** A value with `places` zeros appended. */
export function shiftedLeft(build: Builder, node: Node, places: number): Node {
  return places === 0 ? node : build.concat([node, build.constant(0, places)]);
}
