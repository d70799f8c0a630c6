import { Builder } from '../ir/builder.ts';
import { resultsOf, variablesOf, type Graph, type Write } from '../ir/graph.ts';
import { constantOf, type Node, type Variable } from '../ir/node.ts';
import { logicOf } from '../rtl/logic.ts';
import type { Architecture, Register, Rtl, Unit } from '../rtl/rtl.ts';
import { invariant } from '../support/diagnostic.ts';
import { PortList, resetCondition } from './control/ports.ts';
import { withEnable } from './datapath/registers.ts';
import { copyOf } from './reset.ts';
import { unitClassOf } from './units/classes.ts';

/**
 * The RTL of an exact-timing graph, which is a circuit already: each write is a register, and each arithmetic
 * operation a unit. A clocked source with no reset gets one, which gives every register its initial value.
 */
export function circuitRtl(graph: Graph, architecture: Architecture): Rtl {
  const source = graph.interface;
  const [block] = graph.blocks;
  invariant(block.exit.kind === 'return', 'an exact-timing graph has one block');
  const build = new Builder();
  const portList = new PortList(source);
  const reset = source.clock && portList.reset();
  const roots = resultsOf(block);
  const always = copyOf(build, roots);
  const [running, resetting] = [false, true].map((active) =>
    source.reset ? copyOf(build, roots, source.reset, active) : always,
  );

  const registerOf = (variable: Variable, write: Write | undefined): Register => {
    const edge = write?.edge ?? source.clock?.edge ?? 'rising';
    const load = (copies: ReadonlyMap<Node, Node>): Register['loads'] =>
      write ? [withEnable(build, variable, build.ones(1), copies.get(write.value)!)] : [];
    const plain = { variable, edge, role: 'datapath' as const };
    if (write?.clear) {
      const condition = always.get(write.clear.condition)!;
      const byReset = constantOf(resetting.get(write.clear.condition)!) === 1n;
      return {
        ...plain,
        loads: load(byReset ? running : always),
        reset: { condition, value: write.clear.value, asynchronous: true },
      };
    }
    const value = write && source.reset ? constantOf(resetting.get(write.value)!) : (variable.initial ?? 0n);
    if (!reset || value === undefined) return { ...plain, loads: load(always) };
    return {
      ...plain,
      loads: load(running),
      reset: { condition: resetCondition(build, reset), value, asynchronous: false },
    };
  };

  const writes = new Map(block.writes.map((write) => [write.variable, write]));
  const registers = variablesOf(graph).map((variable) => registerOf(variable, writes.get(variable)));
  const outputs = new Map([...block.exit.outputs].map(([port, node]) => [port, always.get(node)!]));
  const rtl = { source, ports: portList.ports, clock: source.clock, reset, registers, outputs, units: [] };
  return { ...rtl, units: unitsOf(rtl, architecture) };
}

function unitsOf(rtl: Rtl, architecture: Architecture): Unit[] {
  const counts = new Map<string, number>();
  return logicOf(rtl).flatMap((node) => {
    const kind = unitClassOf(node);
    if (!kind) return [];
    const count = counts.get(kind) ?? 0;
    counts.set(kind, count + 1);
    return { name: `${kind}${count}`, inputs: node.operands, outputs: [node], architecture, cycles: 1 };
  });
}
