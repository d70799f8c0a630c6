import { Reach, type GateGraph } from './gate-graph.ts';
import type { Model } from './model.ts';

/** A net with this many sinks, as a number of far wires. */
export function farWiresOf(sinks: number): number {
  return 3 * (1 - (2 / 3) ** sinks);
}

export interface ChannelChip {
  readonly cellAreaUm2: number;
  readonly nearWires: number;
  readonly farWires: number;
  /** The length of a near wire. */
  readonly nearUm: number;
  readonly pitchUm: number;
}

/**
 * The area of a square chip whose horizontal wires all run in channels between the rows (Mecha López, 1996). A far
 * wire is a third of a row long and the rows grow with the wires, so the length is a fixed point, in closed form.
 */
export function channelChipAreaUm2({ cellAreaUm2, nearWires, farWires, nearUm, pitchUm }: ChannelChip): number {
  const farPitchUm = farWires * pitchUm;
  const farUm = (farPitchUm + Math.sqrt(farPitchUm ** 2 + 36 * (cellAreaUm2 + nearWires * nearUm * pitchUm))) / 18;
  return (3 * farUm) ** 2;
}

/** A design's wires, each bit counted. */
export interface Wiring {
  readonly cellAreaUm2: number;
  readonly nearWires: number;
  /** In thirds of a row, as are the lengths below. */
  readonly farWires: number;
  /** By node; 0 for a near wire. */
  readonly farLengths: Float64Array;
}

const FAR_WIRES = Float64Array.from({ length: 16 }, (_, sinks) => farWiresOf(sinks));
const REFERENCE_GATES = 1000;

/** Sorts the nets into their classes. A third of a row is the distance between random cells; a placer does better. */
export function wiringOf(graph: GateGraph, moduleAreasUm2: Float64Array, { wires }: Model): Wiring {
  const { order, reaches, sinks, modules } = graph;
  const cellAreaUm2 = moduleAreasUm2.reduce((total, areaUm2) => total + areaUm2, 0);
  const placed = (Math.max(order.length, REFERENCE_GATES / 10) / REFERENCE_GATES) ** -wires.shrink;
  const local = moduleAreasUm2.map((areaUm2) => placed * wires.local * Math.sqrt(areaUm2 / cellAreaUm2 || 0));
  const farLengths = new Float64Array(reaches.length);
  let [nearWires, farWires] = [0, 0];
  for (const node of order) {
    if (reaches[node] === Reach.Near) nearWires++;
    if (reaches[node] <= Reach.Near) continue;
    const share = reaches[node] === Reach.Local ? local[modules[node]] : placed * wires.global;
    // Past a few sinks a net spans its region, and then grows as a Steiner tree does.
    const span =
      sinks[node] < FAR_WIRES.length ? FAR_WIRES[sinks[node]] : 3 * Math.sqrt(sinks[node] / FAR_WIRES.length);
    farWires += farLengths[node] = share * span;
  }
  return { cellAreaUm2, nearWires, farWires, farLengths };
}

export function nearWireUm({ wires, cellsUm2, rowHeightUm }: Model): number {
  return (wires.near * cellsUm2.fullAdder) / rowHeightUm;
}

/** The length of all the wires, on a die of this area. */
export function wireLengthUm(
  { nearWires, farWires }: Omit<Wiring, 'farLengths'>,
  dieUm2: number,
  model: Model,
): number {
  return nearWires * nearWireUm(model) + (farWires * Math.sqrt(dieUm2)) / 3;
}

/** The die that hlsc's placer and router need: horizontal wires fill the tracks above the cells, and then channels. */
export function dieAreaUm2(wiring: Omit<Wiring, 'farLengths'>, model: Model): number {
  const { rowFill, marginRows, trackFill, channelPitch } = model.die;
  const rowsUm2 = wiring.cellAreaUm2 / rowFill;
  const roomUm = trackFill * model.tracksPerUm * rowsUm2;
  const inChannels = Math.max(0, 1 - roomUm / (wireLengthUm(wiring, rowsUm2, model) / 2) || 0);
  const coreUm2 = channelChipAreaUm2({
    cellAreaUm2: rowsUm2,
    nearWires: wiring.nearWires,
    farWires: wiring.farWires,
    nearUm: nearWireUm(model),
    pitchUm: (inChannels * channelPitch * model.channelPitchUm) / 2,
  });
  return (Math.sqrt(coreUm2) + 2 * marginRows * model.rowHeightUm) ** 2;
}

/** What one more far wire adds to a die of middling size. A wire that fits above the cells is nearly free. */
export function wireBitUm2(model: Model): number {
  const gates = 2 * REFERENCE_GATES;
  const wiring = { cellAreaUm2: 2 * gates * model.cellsUm2.and, nearWires: gates / 4, farWires: gates / 3 };
  const more = { ...wiring, farWires: wiring.farWires + model.wires.global };
  return Math.max(dieAreaUm2(more, model) - dieAreaUm2(wiring, model), model.cellsUm2.and / 16);
}
