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
  /** By node. */
  readonly farLengths: Float64Array;
}

/** The size of design at which the coefficients hold as they are. */
const REFERENCE_GATES = 1000;
/** How suddenly rows begin to stretch as the vertical tracks fill. */
const SHARPNESS = 6;

/**
 * Every net has a near part, to get out of its cell and into the next; a far part, by the size of the modules that it
 * touches; and a multi-sink part, which grows with the root of its sinks as a Steiner tree does. A third of a row is
 * the distance between random cells, and the placer does the better the larger the design is.
 */
export function wiringOf(
  { order, reaches, sinks, spans }: GateGraph,
  cellAreaUm2: number,
  { wires, cellsUm2 }: Model,
): Wiring {
  const size = Math.max(order.length / REFERENCE_GATES, 0.1);
  const far = wires.far * size ** -wires.farShrink;
  const [local, global] = [wires.localSinks, wires.globalSinks].map((share) => share * size ** -wires.sinksShrink);
  const farLengths = new Float64Array(reaches.length);
  let nearWires = 0;
  let farWires = (far * wires.passing * cellAreaUm2) / cellsUm2.fullAdder;
  for (const node of order) {
    if (reaches[node] === Reach.None) continue;
    const perSink = reaches[node] === Reach.Global ? global : local * spans[node];
    farLengths[node] = far * spans[node] + perSink * (Math.sqrt(sinks[node]) - 1);
    farWires += farLengths[node];
    nearWires++;
  }
  return { cellAreaUm2, nearWires, farWires, farLengths };
}

/** The wires of cells that sizing has grown to this area. A fast gate is several small ones, with wires between them. */
export function grownTo(cellAreaUm2: number, wiring: Wiring, { wires }: Model): Wiring {
  const more = 1 + wires.growth * (cellAreaUm2 / wiring.cellAreaUm2 - 1 || 0);
  return { ...wiring, cellAreaUm2, nearWires: more * wiring.nearWires, farWires: more * wiring.farWires };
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

/** The die that hlsc's placer and router need: wires fill the tracks above the cells, then longer rows and channels. */
export function dieAreaUm2(wiring: Omit<Wiring, 'farLengths'>, model: Model): number {
  const { rowSpare, marginRows, trackFill, columnFill, channelPitch } = model.die;
  const fullUm2 = wiring.cellAreaUm2 * (1 + rowSpare);
  const eachWayUm = wireLengthUm(wiring, fullUm2, model) / 2;
  // Wires are never spread evenly, so rows begin to stretch before the vertical tracks are full on average.
  const crowding = fullUm2 > 0 ? eachWayUm / (columnFill * model.columnsPerUm * fullUm2) : 0;
  const rowsUm2 = fullUm2 * (1 + crowding ** SHARPNESS) ** (1 / SHARPNESS);
  const inChannels = Math.max(0, 1 - (trackFill * model.tracksPerUm * rowsUm2) / eachWayUm || 0);
  const coreUm2 = channelChipAreaUm2({
    cellAreaUm2: rowsUm2,
    nearWires: wiring.nearWires,
    farWires: wiring.farWires,
    nearUm: nearWireUm(model),
    pitchUm: (inChannels * channelPitch * model.channelPitchUm) / 2,
  });
  return (Math.max(Math.sqrt(coreUm2), model.rowHeightUm) + 2 * marginRows * model.rowHeightUm) ** 2;
}

/** What one more far wire adds to a die of middling size. A wire that fits above the cells is nearly free. */
export function wireBitUm2(model: Model): number {
  const gates = 2 * REFERENCE_GATES;
  const wiring = { cellAreaUm2: 1.4 * gates * model.cellsUm2.and, nearWires: gates / 4, farWires: gates / 3 };
  const more = { ...wiring, farWires: wiring.farWires + model.wires.far };
  return Math.max(dieAreaUm2(more, model) - dieAreaUm2(wiring, model), model.cellsUm2.and / 20);
}
