/**
 * The normal form of wiring: a slice takes bits of a node that is not wiring, a concatenation is flat and has its
 * neighbouring parts joined, and leading zeros or copies of a sign are an extension.
 */
import { flatten } from '../support/collections.ts';
import type { Builder } from './builder.ts';
import { constantOf, type Node } from './node.ts';

export function simplifySlice(build: Builder, whole: Node, low: number, width: number): Node | undefined {
  if (width === whole.width) return whole;
  if (whole.kind === 'slice') return build.slice(whole.operands[0], whole.low + low, width);
  if (whole.kind === 'extend') {
    const [inner] = whole.operands;
    if (low >= inner.width && !whole.signed) return build.constant(0, width);
    const from = Math.min(low, inner.width - 1);
    return build.resize(build.slice(inner, from, Math.min(width, inner.width - from)), width, whole.signed);
  }
  if (whole.kind !== 'concat') return undefined;
  const parts: Node[] = [];
  let top = whole.width;
  for (const part of whole.operands) {
    const bottom = top - part.width;
    const from = Math.max(low, bottom);
    const to = Math.min(low + width, top);
    if (from < to) parts.push(build.slice(part, from - bottom, to - from));
    top = bottom;
  }
  return build.concat(parts);
}

export function simplifyExtend(build: Builder, inner: Node, width: number, signed: boolean): Node | undefined {
  if (width === inner.width) return inner;
  if (inner.kind !== 'extend' || (inner.signed && !signed)) return undefined;
  return build.resize(inner.operands[0], width, inner.signed);
}

export function simplifyConcat(build: Builder, parts: readonly Node[]): Node | undefined {
  if (parts.length === 1) return parts[0];
  const joined: Node[] = [];
  for (const part of flatten(parts.map((nested) => flatParts(build, nested)))) {
    const pair = joined.length > 0 ? join(build, joined[joined.length - 1], part) : undefined;
    if (pair) joined[joined.length - 1] = pair;
    else joined.push(part);
  }
  if (joined.length > 1 && constantOf(joined[0]) === 0n) {
    const low = build.concat(joined.slice(1));
    return build.resize(low, joined[0].width + low.width, false);
  }
  const unchanged = joined.length === parts.length && joined.every((part, index) => part === parts[index]);
  return unchanged ? undefined : build.concat(joined);
}

function flatParts(build: Builder, node: Node): readonly Node[] {
  if (node.kind === 'concat') return node.operands;
  if (node.kind !== 'extend' || node.signed) return [node];
  const [inner] = node.operands;
  return [build.constant(0, node.width - inner.width), ...flatParts(build, inner)];
}

function join(build: Builder, high: Node, low: Node): Node | undefined {
  const width = high.width + low.width;
  if (high.kind === 'constant' && low.kind === 'constant') {
    return build.constant((high.value << BigInt(low.width)) | low.value, width);
  }
  const upper = runOf(high);
  const lower = runOf(low);
  if (upper.base !== lower.base) return undefined;
  const isSign = upper.width === 1 && upper.low === lower.low + lower.width - 1;
  if (isSign) return build.resize(low, width, true);
  if (lower.width < low.width || upper.low !== lower.low + lower.width) return undefined;
  return build.resize(build.slice(lower.base, lower.low, lower.width + upper.width), width, true);
}

/** The neighbouring bits of one node that a part consists of, before any extension of their sign. */
function runOf(part: Node): { base: Node; low: number; width: number } {
  const run = part.kind === 'extend' && part.signed ? part.operands[0] : part;
  const { width } = run;
  return run.kind === 'slice' ? { base: run.operands[0], low: run.low, width } : { base: run, low: 0, width };
}
