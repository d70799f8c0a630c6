import { entryOf } from '../../support/collections.ts';
import { rootsOf, type Circuit, type Flop } from '../circuit.ts';
import { FALSE, Network, TRUE, isConstant, nodeOf, not, type Literal, type NodeKind } from '../logic/network.ts';

/** What stands in for a flip-flop: an earlier one, or 0 if there is none, and perhaps inverted. */
export interface StandIn {
  readonly output: Literal;
  readonly inverted: 0 | 1;
}

/** By flip-flop, the index of the first member of its class. */
type Classes = Int32Array;
/** The class of those that keep their initial values. */
const CONSTANT = -1;

/** Gives equal logic one literal. */
type Maker = Pick<Network, 'source' | 'make'>;

/** The nodes that the search may copy before it gives up. */
const COPY_BUDGET = 30_000_000;

/**
 * The flip-flops that are constant or repeat another, by their outputs. After van Eijk: suppose that all keep their
 * initial values, and split the classes until the members of each, given the classes, have the very same logic. Hashes
 * of the logic do most of the splitting, and a real copy then proves what is left.
 */
export function redundantFlops(circuit: Circuit): Map<Literal, StandIn> {
  const { network, flops } = circuit;
  const fanouts = network.fanouts(rootsOf(circuit));
  const logic: number[] = [];
  for (let node = 1; node < fanouts.length; node++) if (fanouts[node] > 0) logic.push(node);
  let classes: Classes = new Int32Array(flops.length).fill(CONSTANT);
  let proving = false;
  for (let copied = 0; copied < COPY_BUDGET; copied += network.size) {
    const refined = refine(flops, classes, copyUnder(circuit, logic, classes, proving ? new Network() : new Hashes()));
    if (refined.every((first, index) => first === index)) break;
    const stable = refined.every((first, index) => first === classes[index]);
    if (stable && proving) return standIns(flops, classes);
    proving = stable;
    classes = refined;
  }
  return new Map();
}

function refine(flops: readonly Flop[], classes: Classes, copies: Int32Array): Classes {
  const copy = (literal: Literal): Literal => copies[nodeOf(literal)] ^ (literal & 1);
  /** The asynchronous condition, and in the lowest bit whether it forces the other value than the initial one. */
  const controlOf = ({ asynchronous, initial }: Flop): Literal => {
    const condition = copy(asynchronous?.condition ?? FALSE);
    return condition === FALSE ? FALSE : 2 * condition + (asynchronous!.value ^ initial);
  };
  const firstsByChange = new Map<Literal, number[]>();
  return classes.map((former, index) => {
    const flop = flops[index];
    const change = copy(flop.data) ^ flop.initial;
    const control = controlOf(flop);
    if (former === CONSTANT && change === FALSE && control % 2 === 0) return CONSTANT;
    const firsts = entryOf(firstsByChange, change, () => []);
    const isAlike = (other: number): boolean =>
      classes[other] === former && flops[other].edge === flop.edge && controlOf(flops[other]) === control;
    const first = firsts.find(isAlike);
    if (first === undefined) firsts.push(index);
    return first ?? index;
  });
}

/** Copies the logic with one source for each class. */
function copyUnder({ network, flops }: Circuit, logic: readonly number[], classes: Classes, maker: Maker): Int32Array {
  const copies = new Int32Array(network.size).fill(-1);
  const copy = (literal: Literal): Literal => copies[nodeOf(literal)] ^ (literal & 1);
  copies[nodeOf(FALSE)] = FALSE;
  /** Whether a flip-flop differs from its initial value, which all of a class do at once. */
  const changeOf = (index: number): Literal => {
    const first = classes[index];
    if (first === CONSTANT) return FALSE;
    return first === index ? maker.source() : copy(flops[first].output) ^ flops[first].initial;
  };
  flops.forEach(({ output, initial }, index) => (copies[nodeOf(output)] = changeOf(index) ^ initial));
  for (const node of logic) {
    if (copies[node] >= 0) continue;
    const kind = network.kinds[node];
    copies[node] =
      kind === 'source'
        ? maker.source()
        : maker.make(kind, copy(network.fanin(node, 0)), copy(network.fanin(node, 1)), copy(network.fanin(node, 2)));
  }
  return copies;
}

/** Folds constants as a network does, but stores nothing: a node is known by a hash, which others may share. */
class Hashes implements Maker {
  private sources = 0;

  source(): Literal {
    return hashOf(++this.sources, 0, 0);
  }

  make(kind: Exclude<NodeKind, 'source'>, a: Literal, b: Literal, c: Literal): Literal {
    switch (kind) {
      case 'and':
        return and(a, b);
      case 'xor':
        if (isConstant(a) || isConstant(b) || nodeOf(a) === nodeOf(b)) return a ^ b;
        return hashOf(Math.min(a, b) & ~1, Math.max(a, b) & ~1, 1) ^ ((a ^ b) & 1);
      case 'mux':
        return b === c ? b : (b & 1) ^ or(and(a, b & ~1), and(not(a), c ^ (b & 1)));
      case 'majority':
        return or(and(a, b), and(c, or(a, b)));
      case 'boundary':
        return a;
    }
  }
}

function and(a: Literal, b: Literal): Literal {
  if (a === FALSE || b === FALSE || a === not(b)) return FALSE;
  if (a === TRUE || a === b) return b;
  return b === TRUE ? a : hashOf(Math.min(a, b), Math.max(a, b), 2);
}

function or(a: Literal, b: Literal): Literal {
  return not(and(not(a), not(b)));
}

/** A literal that is neither constant nor inverted. */
function hashOf(a: number, b: number, salt: number): Literal {
  const mixed = Math.imul(a, 0x9e3779b1) ^ Math.imul(b + salt, 0x85ebca6b);
  return ((Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 4) + 1) << 1;
}

function standIns(flops: readonly Flop[], classes: Classes): Map<Literal, StandIn> {
  const found = new Map<Literal, StandIn>();
  flops.forEach((flop, index) => {
    if (classes[index] === index) return;
    const first = classes[index] === CONSTANT ? undefined : flops[classes[index]];
    found.set(flop.output, {
      output: first?.output ?? FALSE,
      inverted: flop.initial === (first?.initial ?? 0) ? 0 : 1,
    });
  });
  return found;
}
