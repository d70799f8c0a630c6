import type { Edge } from '../ir/interface.ts';
import type { Unit } from '../rtl/rtl.ts';
import { flatten } from '../support/collections.ts';
import type { Literal, Network, Origin, Word } from './logic/network.ts';

/** A design as single bits, before it meets a library. */
export interface Circuit {
  readonly network: Network;
  readonly ports: readonly CircuitPort[];
  readonly flops: readonly Flop[];
  readonly clock?: Literal;
  /** The multicycle units, by their scope in the network. */
  readonly multicycle: ReadonlyMap<number, Pick<Unit, 'cycles'>>;
}

export interface CircuitPort {
  readonly name: string;
  readonly direction: 'in' | 'out';
  readonly bits: Word;
}

/** One stored bit. */
export interface Flop {
  readonly name: string;
  /** A source of the network. */
  readonly output: Literal;
  readonly data: Literal;
  readonly edge: Edge;
  readonly asynchronous?: { readonly condition: Literal; readonly value: 0 | 1 };
  /** A value that the bit may be taken to start with. Gates promise none, so any would be right. */
  readonly initial: 0 | 1;
  readonly origin: Origin;
}

/** What the outside and the flip-flops read of the network. */
export function rootsOf({ ports, flops }: Circuit): Word {
  const roots = flatten(ports.map(({ direction, bits }) => (direction === 'out' ? bits : [])));
  for (const flop of flops) for (const input of inputsOf(flop)) roots.push(input);
  return roots;
}

export function inputsOf({ data, asynchronous }: Flop): Word {
  return asynchronous ? [data, asynchronous.condition] : [data];
}
