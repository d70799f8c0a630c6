import type { Builder } from '../../ir/builder.ts';
import type { Clock, DataType, Interface, Port, Reset } from '../../ir/interface.ts';
import type { Node } from '../../ir/node.ts';
import type { Register } from '../../rtl/rtl.ts';

const STD_LOGIC = 'ieee.std_logic_1164.std_logic';
const LOGIC: DataType = { kind: 'logic', mark: STD_LOGIC, declaration: STD_LOGIC, bits: 1 };

/** The source's ports, and those that hlsc puts before them. */
export class PortList {
  private readonly added: Port[] = [];

  constructor(private readonly source: Interface) {}

  get ports(): Port[] {
    return [...this.added, ...this.source.ports];
  }

  /** A name that the source already uses gets the prefix `hls_`. */
  add(wanted: string, direction: Port['direction']): string {
    let name = wanted;
    while (this.source.ports.some((port) => port.name === name)) name = `hls_${name}`;
    this.added.push({ name, direction, type: LOGIC, signed: false });
    return name;
  }

  /** The source's own, if it has one. */
  clock(): Clock {
    return this.source.clock ?? { port: this.add('clk', 'in'), edge: 'rising' };
  }

  reset(): Reset {
    return this.source.reset ?? { port: this.add('rst', 'in'), active: 1, asynchronous: false };
  }
}

export function resetCondition(build: Builder, { port, active }: Reset): Node {
  return active ? build.input(port, 1) : build.not(build.input(port, 1));
}

/** What all of a design's registers have in common. */
export class Clocking {
  constructor(
    private readonly build: Builder,
    readonly clock: Clock,
    readonly reset: Reset,
  ) {}

  /** With no `resetValue` the reset does not reach the register. */
  register(register: Omit<Register, 'edge' | 'reset'>, resetValue?: bigint): Register {
    const condition = resetCondition(this.build, this.reset);
    const reset =
      resetValue === undefined ? undefined : { condition, value: resetValue, asynchronous: this.reset.asynchronous };
    return { ...register, edge: this.clock.edge, reset };
  }
}
