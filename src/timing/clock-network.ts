import type { Edge } from '../ir/interface.ts';
import { fail } from '../support/diagnostic.ts';
import { isInverter, isRepeater } from '../technology/library.ts';
import type { Circuit, Gate, Signal, Sink } from './circuit.ts';

/** An input port, and the buffers and inverters that carry it to every flip-flop. */
export interface ClockNetwork {
  readonly root: Signal;
  /** Each after its driver. */
  readonly repeaters: readonly Gate[];
  readonly leaves: readonly ClockLeaf[];
}

export interface ClockLeaf {
  readonly flipFlop: Gate;
  readonly sink: Sink;
  /** An odd number of inverters lies between the port and the pin. */
  readonly inverted: boolean;
  /** The edge at the port that triggers the flip-flop. */
  readonly edge: Edge;
}

const ONE_CLOCK = 'hlsc lays out designs with one clock, which goes from its port to flip-flops and nowhere else';

/** Undefined for a circuit without flip-flops. */
export function findClockNetwork(circuit: Circuit): ClockNetwork | undefined {
  const flipFlops = circuit.orderedGates().filter((gate) => gate.cell.flipFlop);
  if (flipFlops.length === 0) return undefined;
  let root = flipFlops[0].inputs.find((sink) => sink.propagates)!.signal;
  while (root.driver && isRepeater(root.driver.cell)) root = root.driver.inputs[0].signal;
  if (!root.inputPort) {
    fail('input', `the clock of \`${flipFlops[0].origin.name}\` does not come from a port`, { help: ONE_CLOCK });
  }

  const repeaters: Gate[] = [];
  const leaves: ClockLeaf[] = [];
  const branches = [{ signal: root, inverted: false }];
  for (const { signal, inverted } of branches) {
    for (const sink of signal.sinks) {
      const { gate } = sink;
      if (gate && isRepeater(gate.cell)) {
        repeaters.push(gate);
        if (gate.outputs[0]) branches.push({ signal: gate.outputs[0], inverted: inverted !== isInverter(gate.cell) });
      } else if (gate?.cell.flipFlop && sink.propagates) {
        const edge = (gate.cell.flipFlop.edge === 'rising') !== inverted ? 'rising' : 'falling';
        leaves.push({ flipFlop: gate, sink, inverted, edge });
      } else {
        const user = gate?.origin.name ?? sink.outputPort;
        fail('input', `the clock \`${root.inputPort}\` is used as data, by \`${user}\``, { help: ONE_CLOCK });
      }
    }
  }
  const reached = new Set(leaves.map((leaf) => leaf.flipFlop));
  const stray = flipFlops.find((gate) => !reached.has(gate));
  if (stray) fail('input', `\`${stray.origin.name}\` is not clocked by \`${root.inputPort}\``, { help: ONE_CLOCK });
  return { root, repeaters, leaves };
}
