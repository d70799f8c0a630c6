import { not, type Literal } from '../../logic/network.ts';
import type { AdderForm } from '../kit/adder-forms.ts';
import { MOST_PINS, plainGate, type Gate } from '../kit/gate.ts';

const UNCHOSEN = plainGate([]);

/**
 * A gate for every literal. Those that the roots reach through these gates are *in use*, and are the netlist; the
 * others stand ready, so that any change to a gate's pins gives a whole circuit again.
 */
export class Cover {
  /** The total over the gates in use. */
  cost = 0;
  gates: Gate[];
  /** Of each literal's gate. */
  costs: Float64Array;
  /** `MOST_PINS` for each literal: the literals on its gate's pins. */
  pins: Int32Array;
  /** How many roots and pins in use read each literal. */
  readers: Int32Array;
  /** By the node of an adder's sum. */
  forms = new Map<number, AdderForm>();
  /** For each flip-flop, 1 if it stores the complement. */
  readonly inverted: Uint8Array;
  private readonly inverterPin = new Int32Array(1);
  private readonly waiting: Literal[] = [];

  constructor(
    literals: number,
    inverted: Uint8Array,
    private readonly inverter: Gate,
  ) {
    this.gates = new Array<Gate>(literals).fill(UNCHOSEN);
    this.costs = new Float64Array(literals);
    this.pins = new Int32Array(literals * MOST_PINS);
    this.readers = new Int32Array(literals);
    this.inverted = inverted.slice();
  }

  clone(): Cover {
    const copy = new Cover(0, this.inverted, this.inverter);
    copy.cost = this.cost;
    copy.gates = this.gates.slice();
    copy.costs = this.costs.slice();
    copy.pins = this.pins.slice();
    copy.readers = this.readers.slice();
    copy.forms = new Map(this.forms);
    return copy;
  }

  /** Whether the literal is made from its own complement. */
  isInverse(literal: Literal): boolean {
    return this.pins[literal * MOST_PINS] === not(literal) && this.gates[literal].pinCount === 1;
  }

  /** The literal of a node that does not wait for the other. */
  firstOf(node: number): Literal {
    return this.isInverse(2 * node) ? 2 * node + 1 : 2 * node;
  }

  /** Whether anything but its own complement's inverter reads the literal. */
  isWanted(literal: Literal): boolean {
    return this.readers[literal] > (this.readers[not(literal)] > 0 && this.isInverse(not(literal)) ? 1 : 0);
  }

  /** Gives the literal a gate, whose pins take the literals in `pins` from index `at` on. */
  assign(literal: Literal, gate: Gate, pins: Int32Array, at: number): void {
    const start = literal * MOST_PINS;
    const count = gate.pinCount;
    const old = this.gates[literal];
    let same = 0;
    while (old === gate && same < count && this.pins[start + same] === pins[at + same]) same++;
    if (old === gate && same === count) return;
    if (this.readers[literal] > 0) {
      this.cost += gate.cost - old.cost;
      // The new pins come first, so that logic under both is never taken apart.
      for (let pin = 0; pin < count; pin++) this.read(pins[at + pin], 1);
      for (let pin = 0; pin < old.pinCount; pin++) this.read(this.pins[start + pin], -1);
    }
    this.gates[literal] = gate;
    this.costs[literal] = gate.cost;
    for (let pin = 0; pin < count; pin++) this.pins[start + pin] = pins[at + pin];
  }

  /** Makes the literal from its complement. */
  invert(literal: Literal): void {
    if (this.isInverse(literal)) return;
    this.inverterPin[0] = not(literal);
    this.assign(literal, this.inverter, this.inverterPin, 0);
  }

  /** Adds or removes one reader, and so brings gates into use or out of it. */
  read(root: Literal, change: 1 | -1): void {
    const { readers, waiting, pins } = this;
    const turning = change > 0 ? 1 : 0;
    for (let literal: Literal | undefined = root; literal !== undefined; literal = waiting.pop()) {
      if ((readers[literal] += change) !== turning) continue;
      const gate = this.gates[literal];
      this.cost += change * gate.cost;
      for (let pin = 0; pin < gate.pinCount; pin++) waiting.push(pins[literal * MOST_PINS + pin]);
    }
  }
}
