/** A quick look at how a mapped netlist will do once its heavy nets have buffers, without building them. */
import { pinLoadPf } from '../gates/map/gate.ts';
import { kitOf, treeDelayNs } from '../gates/map/kit.ts';
import type { Netlist } from '../gates/netlist.ts';
import { cellOf, type Library } from '../technology/library.ts';
import { lookUp } from '../technology/table.ts';

export interface BufferedNet {
  readonly sinks: number;
  /** On the net's own driver. */
  readonly loadPf: number;
  /** Need not be whole. */
  readonly buffers: number;
  readonly bufferDelayNs: number;
}

export function bufferedNets({ nets, instances, ports }: Netlist, library: Library): BufferedNet[] {
  const kit = kitOf(library);
  const { wirePf, sinkPf } = kit.conditions;
  const { directPf, fanout } = kit.tree;
  const sinks = new Int32Array(nets.length);
  const loadsPf = new Float64Array(nets.length);
  for (const { cell, pins } of instances) {
    for (const pin of cellOf(library, cell).inputs) {
      sinks[pins[pin.name]]++;
      loadsPf[pins[pin.name]] += pinLoadPf(pin) + wirePf;
    }
  }
  for (const port of ports) if (port.direction === 'out') for (const net of port.nets) loadsPf[net] += sinkPf;
  return [...loadsPf].map((loadPf, net) => ({
    sinks: sinks[net],
    loadPf: Math.min(loadPf, directPf),
    buffers: Math.max(0, loadPf - directPf) / (fanout * sinkPf),
    bufferDelayNs: treeDelayNs(kit, loadPf),
  }));
}

/**
 * The longest path of a combinational netlist whose instances follow their drivers, on the library's tables. An input
 * is charged for its load beyond one gate, since whatever drives it will be.
 */
export function latestArrivalNs({ instances }: Netlist, nets: readonly BufferedNet[], library: Library): number {
  const { conditions, inverter } = kitOf(library);
  // By twice the net, plus 1 for a falling edge.
  const arrivalsNs = new Float64Array(2 * nets.length);
  const slewsNs = new Float64Array(2 * nets.length).fill(conditions.slewNs);
  nets.forEach(({ loadPf, bufferDelayNs }, net) => {
    const lateNs = Math.max(0, loadPf - conditions.sinkPf) * inverter.nsPerPf + bufferDelayNs;
    arrivalsNs.fill(lateNs, 2 * net, 2 * net + 2);
  });
  let latestNs = 0;
  for (const { cell: name, pins } of instances) {
    const { inputs, outputs, arcs } = cellOf(library, name);
    for (const pin of outputs) {
      for (const table of [arrivalsNs, slewsNs]) table.fill(0, 2 * pins[pin.name], 2 * pins[pin.name] + 2);
    }
    for (const arc of arcs) {
      const net = pins[outputs[arc.output].name];
      const [from, to] = [2 * pins[inputs[arc.input].name] + arc.inputEdge, 2 * net + arc.outputEdge];
      const { loadPf, bufferDelayNs } = nets[net];
      const arrivalNs = arrivalsNs[from] + lookUp(arc.delayNs, slewsNs[from], loadPf) + bufferDelayNs;
      arrivalsNs[to] = Math.max(arrivalsNs[to], arrivalNs);
      slewsNs[to] = Math.max(slewsNs[to], lookUp(arc.slewNs, slewsNs[from], loadPf));
      latestNs = Math.max(latestNs, arrivalNs);
    }
  }
  return latestNs;
}
