import { moduleAreasUm2, totalOf } from './cell-area.ts';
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

/** How suddenly rows begin to stretch as the vertical tracks fill. */
const SHARPNESS = 6;

/** The size of design at which the shares below hold as they are. A placer does the better the larger the design is. */
const REFERENCE_GATES = 1000;
/** A net's far part, in thirds of the side of its modules; what other cells add by standing in its way; and their power of the size. */
const FAR = { share: 0.34, passing: 0.05, shrink: 0.16 };
/** What more sinks add, for the root of their number less one: in thirds of their module's side, or across modules of a row. */
const SINKS = { local: 0.25, global: 1.65, shrink: 0.05 };

/**
 * Every net has a near part, to get out of its cell and into the next; a far part, by the size of the modules that it
 * touches; and a multi-sink part, which grows with the root of its sinks as a Steiner tree does. These guesses serve for
 * delays. Their sum is rough, so where the links within clusters are known, those give the far and multi-sink wires.
 */
export function wiringOf(
  { order, reaches, sinks, spans, links }: GateGraph,
  cellAreaUm2: number,
  { wires }: Model,
): Wiring {
  const size = Math.max(order.length / REFERENCE_GATES, 0.1);
  const [far, perSink] = [FAR, SINKS].map(({ shrink }) => wires.guess * size ** -shrink);
  const farLengths = new Float64Array(reaches.length);
  let [nearWires, guessed] = [0, 0];
  for (let at = 0; at < order.length; at++) {
    const node = order[at];
    if (reaches[node] === Reach.None) continue;
    const spread = reaches[node] === Reach.Global ? SINKS.global : SINKS.local * spans[node];
    farLengths[node] = far * (FAR.share * spans[node] + FAR.passing) + perSink * spread * (Math.sqrt(sinks[node]) - 1);
    guessed += farLengths[node];
    nearWires++;
  }
  const farWires = links ? wires.far * links.plain + wires.multiSink * links.multiSink : guessed;
  return { cellAreaUm2, nearWires, farWires, farLengths };
}

/** The guessed wires can be this many times too few. */
export const UNDERSTATEMENT = 1.3;
const NEGLIGIBLE_GROWTH = 1.01;

/** Whether the wires might need more room than there is over the cells. */
export function dependsOnWires(graph: GateGraph, model: Model): boolean {
  const wiring = wiringOf(graph, totalOf(moduleAreasUm2(graph, model)), model);
  const [none, most] = [0, UNDERSTATEMENT].map((times) =>
    dieAreaUm2({ ...wiring, farWires: times * wiring.farWires }, model),
  );
  return most > NEGLIGIBLE_GROWTH * none;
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

/** A design of middling size. Its far wires, and a wire from one module to another, are in thirds of a row. */
const MIDDLING = { gates: 2800, nearWires: 1400, farWires: 550, between: 0.5 };

/** What one more wire between modules adds to a die. One that fits above the cells is nearly free. */
export function wireBitUm2(model: Model): number {
  const wiring = { ...MIDDLING, cellAreaUm2: MIDDLING.gates * model.cellsUm2.and };
  const more = { ...wiring, farWires: wiring.farWires + MIDDLING.between };
  return Math.max(dieAreaUm2(more, model) - dieAreaUm2(wiring, model), model.cellsUm2.and / 20);
}
