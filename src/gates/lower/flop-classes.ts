/** Two ways to see what a circuit's logic comes to, supposing that its flip-flops fall into classes. */
import { Random } from '../../support/random.ts';
import type { Circuit } from '../circuit.ts';
import { FALSE, Network, TRUE, nodeOf, not, type Literal } from '../logic/network.ts';

/** By flip-flop, the index of the first member of its class. All of a class differ from their initial values at once. */
export type Classes = readonly number[];
/** The class of those that keep their initial values. */
export const CONSTANT = -1;

export interface View {
  /** In nodes simulated, since it was made. */
  readonly work: number;
  readonly suppose: (classes: Classes) => void;
  /** A number that stands for the literal's function, and is 0 for FALSE. */
  readonly of: (literal: Literal) => number;
}

/** Values under 32 random inputs. Literals whose numbers differ have different functions. */
export class Simulation implements View {
  work = 0;
  private readonly values: Int32Array;
  private readonly random = new Random(1);

  constructor(private readonly circuit: Circuit) {
    this.values = new Int32Array(circuit.network.size);
  }

  suppose(classes: Classes): void {
    const { values, random } = this;
    const { network, ports, flops } = this.circuit;
    for (const { direction, bits } of ports) {
      if (direction === 'in') for (const bit of bits) values[nodeOf(bit)] = random.uint32();
    }
    flops.forEach(({ output, initial }, index) => {
      const first = classes[index];
      const leader = first === CONSTANT ? FALSE : flops[first].output ^ flops[first].initial;
      values[nodeOf(output)] = first === index ? random.uint32() : this.of(leader ^ initial);
    });
    simulate(network, values);
    this.work += network.size;
  }

  of(literal: Literal): number {
    return this.values[literal >> 1] ^ -(literal & 1);
  }
}

function simulate({ kinds, fanins }: Network, values: Int32Array): void {
  for (let node = 1, pin = 3; node < values.length; node++, pin += 3) {
    const kind = kinds[node];
    const a = values[fanins[pin] >> 1] ^ -(fanins[pin] & 1);
    const b = values[fanins[pin + 1] >> 1] ^ -(fanins[pin + 1] & 1);
    if (kind === 'and') values[node] = a & b;
    else if (kind === 'xor' || kind === 'boundary') values[node] = a ^ b;
    else if (kind !== 'source') {
      const c = values[fanins[pin + 2] >> 1] ^ -(fanins[pin + 2] & 1);
      values[node] = kind === 'mux' ? (a & b) | (~a & c) : (a & b) | (c & (a | b));
    }
  }
}

/** Copying a node takes about as long as simulating so many. */
const COPY_WORK = 16;
const NOT_COPIED = -1;
const NO_FLOP = -1;

/**
 * A copy of the logic with one source for each class. Literals whose numbers are equal have the same function. Logic
 * is copied as it is asked for, and not behind an enable that is off.
 */
export class Copy implements View {
  work = 0;
  /** By literal. */
  private readonly copies: Int32Array;
  private readonly flopAt: Int32Array;
  /** The nodes that wait for a fan-in, each for the next. */
  private readonly path: number[] = [];
  private classes: Classes = [];
  private copy = new Network();

  constructor(private readonly circuit: Circuit) {
    const { network, flops } = circuit;
    this.copies = new Int32Array(2 * network.size);
    this.flopAt = new Int32Array(network.size).fill(NO_FLOP);
    flops.forEach(({ output }, index) => (this.flopAt[nodeOf(output)] = index));
  }

  suppose(classes: Classes): void {
    const { size } = this.circuit.network;
    this.classes = classes;
    // Earlier copies do no harm, as they have other sources, and are left until they take room.
    if (this.copy.size > size) this.copy = new Network();
    this.copies.fill(NOT_COPIED).set([FALSE, TRUE]);
    this.work += size >> 3;
  }

  of(literal: Literal): Literal {
    const { copies, path, copy } = this;
    const { kinds, fanins, depths } = this.circuit.network;
    path[0] = nodeOf(literal);
    for (let last = 0; copies[literal] === NOT_COPIED;) {
      const node = path[last];
      const kind = kinds[node];
      let a = fanins[3 * node];
      let b = fanins[3 * node + 1];
      let c = fanins[3 * node + 2];
      // Of an AND's fan-ins, the earlier is the likelier to be an enable. What is shut out is not asked for.
      if (kind === 'and') {
        if (depths[b >> 1] < depths[a >> 1]) [a, b] = [b, a];
        if (copies[a] === FALSE) b = FALSE;
      } else if (kind === 'mux') {
        if (copies[a] === TRUE) c = b;
        else if (copies[a] === FALSE) b = c;
      } else if (kind === 'source') {
        a = this.leaderOf(node);
      }
      const missing = copies[a] < 0 ? a : copies[b] < 0 ? b : copies[c] < 0 ? c : FALSE;
      if (missing !== FALSE) {
        path[++last] = missing >> 1;
        continue;
      }
      copies[2 * node] = kind === 'source' ? this.ofSource(node, a) : copy.make(kind, copies[a], copies[b], copies[c]);
      copies[2 * node + 1] = not(copies[2 * node]);
      last--;
      this.work += COPY_WORK;
    }
    return copies[literal];
  }

  /** Of a flip-flop that follows another: whether that one differs from its initial value. Otherwise FALSE. */
  private leaderOf(source: number): Literal {
    const index = this.flopAt[source];
    const first = index === NO_FLOP ? index : this.classes[index];
    if (first === index || first === CONSTANT) return FALSE;
    const { output, initial } = this.circuit.flops[first];
    return output ^ initial;
  }

  private ofSource(source: number, leader: Literal): Literal {
    const index = this.flopAt[source];
    if (index === NO_FLOP) return this.copy.source();
    const change = this.classes[index] === index ? this.copy.source() : this.copies[leader];
    return change ^ this.circuit.flops[index].initial;
  }
}
