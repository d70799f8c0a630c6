import type { Node, Variable } from '../../ir/node.ts';
import type { Bitset } from '../../support/bitset.ts';
import { positionOf } from '../../support/source.ts';
import type { Op } from '../dataflow.ts';
import { operationName } from '../units/classes.ts';
import type { States } from './states.ts';

/** What a schedule needs to keep from one cycle to a later one, and every transfer of data that it makes. */
export interface Storage {
  readonly states: States;
  readonly values: readonly Value[];
  readonly loads: readonly Load[];
  /** By operation. */
  readonly operands: readonly (readonly Feed[])[];
  /** By block, for those that branch. */
  readonly conditions: ReadonlyMap<number, Feed>;
  readonly outputs: ReadonlyMap<string, Feed>;
}

/** Something that needs a register: a variable, an input, a result, or a copy that outlives one of these. */
export interface Value {
  readonly id: number;
  /** The node whose value it is, and the variable if it is one. */
  readonly base?: Node;
  readonly variable?: Variable;
  /** The bits of the node that anything reads. */
  readonly window: { readonly low: number; readonly width: number };
  /** The states at whose end it must be in its register. Values may share a register if these do not meet. */
  readonly slots: Bitset;
  /** It must survive a clock edge at which it is not loaded. */
  readonly holds: boolean;
  /** It must last for as long as the design waits between transactions. */
  readonly waits: boolean;
}

export interface Load {
  readonly value: Value;
  readonly feed: Feed;
  readonly block: number;
  readonly step: number;
}

/** Wiring, with the place where each of its leaves is to be found at the time. */
export interface Feed {
  readonly node: Node;
  readonly sources: ReadonlyMap<Node, Source>;
}

export type Source =
  | { readonly kind: 'register'; readonly value: Value }
  | { readonly kind: 'unit'; readonly op: Op }
  | { readonly kind: 'port' };

/** The value after reset, for state that a transaction may read before writing it. */
export function resetValueOf({ variable, waits }: Value): bigint | undefined {
  return waits ? variable?.initial : undefined;
}

export function valueName({ variable, base }: Value): string {
  if (variable || !base) return variable?.name ?? 'value';
  if (base.kind === 'input') return base.port;
  return base.name ?? `${operationName(base)}${base.span ? `_line${positionOf(base.span).line}` : ''}`;
}
