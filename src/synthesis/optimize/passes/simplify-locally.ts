import type { Builder } from '../../../ir/builder.ts';
import type { Graph } from '../../../ir/graph.ts';
import { constantOf, isLeaf, isWiring, type Node } from '../../../ir/node.ts';
import { piecesOf } from '../../../ir/pieces.ts';
import { isPowerOfTwo, mask, trailingZeros } from '../../../support/bits.ts';
import { mapBlocks, rewriteBlock } from '../rewrite.ts';

/** Identities that look two operations deep, which is too far for the builder. */
export function simplifyLocally(graph: Graph, build: Builder): Graph {
  return mapBlocks(graph, (block) =>
    rewriteBlock(block, build, (old, operands) => {
      if (isLeaf(old) || isWiring(old) || old.kind === 'opaque') return undefined;
      return intoConstantArms(build, old, operands) ?? simplified(build, old, operands);
    }),
  );
}

function simplified(build: Builder, node: Node, operands: readonly Node[]): Node | undefined {
  const [a, b, c] = operands;
  switch (node.kind) {
    case 'add':
      return c ? undefined : combineSteps(build, a, b, 1n);
    case 'sub':
      return combineSteps(build, a, b, -1n);
    case 'eq':
      return simplifyEquality(build, a, b);
    case 'lt':
      return compareByBits(build, a, b, node.signed);
    case 'select':
      return passCommonBits(build, a, b, c);
    case 'and':
    case 'or':
      return node.width === 1 ? simplifyGate(build, node.kind, a, b) : undefined;
    default:
      return undefined;
  }
}

/** An operation on a choice between two constants, and on constants, is a choice between two constants. */
function intoConstantArms(build: Builder, node: Node, operands: readonly Node[]): Node | undefined {
  const [choice, ...others] = operands.filter(({ kind }) => kind !== 'constant');
  if (others.length > 0 || choice?.kind !== 'select' || node.kind === 'pick') return undefined;
  const [condition, ...arms] = choice.operands;
  if (arms.some(({ kind }) => kind !== 'constant')) return undefined;
  const operandsWith = (arm: Node): Node[] => operands.map((operand) => (operand === choice ? arm : operand));
  const [ifTrue, ifFalse] = arms.map((arm) => build.make(node, node.width, operandsWith(arm)));
  return build.select(condition, ifTrue, ifFalse);
}

/** A node as another plus a constant. */
function stepOf({ kind, operands }: Node): { base: Node; step: bigint } | undefined {
  const step = (kind === 'add' || kind === 'sub') && operands.length === 2 ? constantOf(operands[1]) : undefined;
  return step === undefined ? undefined : { base: operands[0], step: kind === 'add' ? step : -step };
}

/** The counter of an unrolled loop need not wait for its earlier values. */
function combineSteps(build: Builder, a: Node, b: Node, sign: bigint): Node | undefined {
  const inner = b.kind === 'constant' && stepOf(a);
  return inner ? build.add(inner.base, build.constant(inner.step + sign * b.value, a.width)) : undefined;
}

/** The test then need not wait for the adder. */
function simplifyEquality(build: Builder, a: Node, b: Node): Node | undefined {
  if (b.kind !== 'constant') return undefined;
  const stepped = stepOf(a);
  if (stepped) return build.eq(stepped.base, build.constant(b.value - stepped.step, a.width));
  return b.value === 0n && (a.kind === 'sub' || a.kind === 'xor') ? build.eq(a.operands[0], a.operands[1]) : undefined;
}

/** Comparing with a power of two, or with either end of the range, needs no carry chain. */
function compareByBits(build: Builder, a: Node, b: Node, signed: boolean): Node | undefined {
  const { width } = a;
  if (a.kind === 'constant') {
    if (b.kind === 'constant' || a.value === mask(signed ? width - 1 : width)) return undefined;
    // k < x is the opposite of x < k + 1.
    const opposite = compareByBits(build, b, build.constant(a.value + 1n, width), signed);
    return opposite && build.not(opposite);
  }
  if (b.kind !== 'constant') return undefined;
  if (!signed) return belowByBits(build, a, b.value);
  const sign = build.bit(a, width - 1);
  if (b.value === 0n) return sign;
  // Within one sign, the other bits order as unsigned.
  const bound = BigInt.asUintN(width - 1, b.value);
  const isBelow = bound > 0n && belowByBits(build, build.slice(a, 0, width - 1), bound);
  if (!isBelow) return undefined;
  return bound === b.value ? build.or(sign, isBelow) : build.and(sign, isBelow);
}

function belowByBits(build: Builder, value: Node, bound: bigint): Node | undefined {
  if (bound === 0n) return undefined;
  const places = trailingZeros(bound);
  const upper = build.slice(value, places, value.width - places);
  if (isPowerOfTwo(bound)) return build.eq(upper, build.constant(0, upper.width));
  return bound >> BigInt(places) === mask(upper.width)
    ? build.not(build.eq(upper, build.ones(upper.width)))
    : undefined;
}

/** Bits that both arms take from the same place need no select, as when one element of an array is assigned. */
function passCommonBits(build: Builder, condition: Node, ifTrue: Node, ifFalse: Node): Node | undefined {
  if (ifTrue.kind !== 'concat' && ifFalse.kind !== 'concat') return undefined;
  const starts = new Set([ifTrue, ifFalse].flatMap(piecesOf).flatMap(({ at, width }) => [at, at + width]));
  const cuts = [...starts.add(0).add(ifTrue.width)].sort((a, b) => a - b);
  const between = (low: number, high: number): Node[] =>
    [ifTrue, ifFalse].map((arm) => build.slice(arm, low, high - low));
  const isCommon = cuts.slice(1).map((high, index) => new Set(between(cuts[index], high)).size === 1);
  if (!isCommon.includes(true)) return undefined;
  const ends = cuts.filter((_, index) => isCommon[index - 1] !== isCommon[index]);
  const parts = ends
    .slice(1)
    .map((high, index) =>
      build.make({ kind: 'select' }, high - ends[index], [condition, ...between(ends[index], high)]),
    );
  return build.concat(parts.reverse());
}

/** What is left of an `if` without an `else` on one bit, or of the ways into a point where branches meet. */
function simplifyGate(build: Builder, kind: 'and' | 'or', a: Node, b: Node): Node | undefined {
  const areOpposite = (x: Node, y: Node): boolean =>
    (x.kind === 'not' && x.operands[0] === y) || (y.kind === 'not' && y.operands[0] === x);
  const dual = kind === 'and' ? 'or' : 'and';
  const ordersOf = (x: Node, y: Node): Node[][] => [
    [x, y],
    [y, x],
  ];
  for (const [x, gate] of ordersOf(a, b)) {
    if (gate.kind !== 'and' && gate.kind !== 'or') continue;
    for (const [p, q] of ordersOf(gate.operands[0], gate.operands[1])) {
      if (areOpposite(x, p)) return gate.kind === kind ? build.truth(kind === 'or') : build[kind](x, q);
      const isSplit =
        gate.kind === dual && x.kind === dual && x.operands.includes(p) && x.operands.some((r) => areOpposite(r, q));
      if (isSplit) return p;
    }
  }
  return undefined;
}
