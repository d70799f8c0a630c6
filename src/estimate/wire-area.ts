import type { Library } from '../technology/library.ts';
import type { ModuleCost } from './measure.ts';

/** Cells and the wires between them, every bit counted as a wire. */
export type Circuit = Omit<ModuleCost, 'delayNs'>;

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

/** The share of the rows that cells fill. */
const ROW_FILL = 0.975;
/** A third of a row is the distance between random cells; the placer's far wires are shorter by this law. */
const PLACED_FAR_WIRE = { atOneCell: 1.9, exponent: -0.3 };
/** A channel is as high as its fullest column, which takes back most of what placement saves. */
const CHANNEL_FAR_WIRE = 0.7;
/** The share of a horizontal layer above the cells that wires can fill. */
const TRACK_FILL = 0.7;
/** The border around the rows, in row heights. */
const MARGIN_ROWS = 0.09;

/** The die that hlsc's placer and router need for a circuit: wires fill the tracks above the cells, then channels. */
export function dieAreaUm2(circuit: Circuit, library: Library, layers?: number): number {
  const { lef, site } = library;
  const rowHeightUm = site.height / lef.dbuPerUm;
  const horizontal = lef.routingLayers.slice(0, layers).filter(({ direction }) => direction === 'horizontal');
  const overCells = horizontal.filter((layer) => layer !== lef.routingLayers[0]);
  const pitchDbu = (horizontal[0] ?? lef.routingLayers[0]).pitch;
  const freeLayers = layers === 2 ? 0 : overCells.reduce((total, { pitch }) => total + pitchDbu / pitch, 0);

  const cells = Math.max(1, circuit.cells);
  const rowsUm2 = circuit.cellAreaUm2 / ROW_FILL;
  const nearUm = circuit.cellAreaUm2 / cells / rowHeightUm;
  const pitchUm = pitchDbu / lef.dbuPerUm;
  const farWires = circuit.farWires * Math.min(1, PLACED_FAR_WIRE.atOneCell * cells ** PLACED_FAR_WIRE.exponent);
  const wireUm = circuit.nearWires * nearUm + (farWires * Math.sqrt(rowsUm2)) / 3;
  const inChannels = Math.max(0, 1 - (freeLayers * TRACK_FILL * rowsUm2) / Math.max(wireUm * pitchUm, 1e-9));
  const coreUm2 = channelChipAreaUm2({
    cellAreaUm2: rowsUm2,
    nearWires: circuit.nearWires * inChannels,
    farWires: circuit.farWires * CHANNEL_FAR_WIRE * inChannels,
    nearUm,
    pitchUm: pitchUm / Math.max(1, horizontal.length),
  });
  return (Math.sqrt(coreUm2) + 2 * MARGIN_ROWS * rowHeightUm) ** 2;
}

/** A design of middling size, for pricing one more wire before the design is known. */
const TYPICAL_CELLS = 2000;

/** What one more far wire adds to the die. A wire that fits above the cells is nearly free. */
export function wireBitUm2(library: Library, layers?: number): number {
  const cellAreaUm2 = TYPICAL_CELLS * 2 * library.inverters[0].areaUm2;
  const circuit = { cellAreaUm2, cells: TYPICAL_CELLS, nearWires: TYPICAL_CELLS / 2, farWires: TYPICAL_CELLS };
  const more = { ...circuit, farWires: circuit.farWires + 1 };
  const channelUm2 = dieAreaUm2(more, library, layers) - dieAreaUm2(circuit, library, layers);
  return Math.max(channelUm2, library.inverters[0].areaUm2 / 16);
}
