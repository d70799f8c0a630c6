import { entryOf, sumBy } from '../support/collections.ts';
import type { Calibration } from '../technology/calibration.ts';
import type { Library } from '../technology/library.ts';
import { TYPICAL_ROUTING, uncalibrated } from './uncalibrated.ts';

export type Routing = NonNullable<Calibration['overCells']>;
export type Coefficients = Pick<Calibration, 'cellsUm2' | 'delaysNs' | 'slowerNs' | 'worthUm2PerNs'> & Routing;

/** All that the estimator knows of a library, routed on some of its layers. */
export interface Model extends Coefficients {
  readonly style: keyof typeof TYPICAL_ROUTING;
  /** Whether the coefficients were fitted to such layouts. */
  readonly calibrated: boolean;
  readonly rowHeightUm: number;
  /** Of the horizontal wires in a channel, all its layers taken together. */
  readonly channelPitchUm: number;
  /** The horizontal tracks over the cells, for each micron of a row's height. */
  readonly tracksPerUm: number;
  /** The vertical tracks, for each micron of a row's length. Pins take much of the lowest; channels never run out. */
  readonly columnsPerUm: number;
}

const models = new WeakMap<Library, Map<number, Model>>();

/** With no `layers`, all are used. */
export function modelOf(library: Library, layers = Infinity): Model {
  const count = Math.min(layers, library.lef.routingLayers.length);
  const byLayers = entryOf(models, library, () => new Map<number, Model>());
  return entryOf(byLayers, count, () => makeModel(library, count));
}

function makeModel(library: Library, layers: number): Model {
  const { lef, site, calibration } = library;
  const style = layers === 2 ? 'inChannels' : 'overCells';
  const fitted = calibration?.[style];
  const routing = fitted ?? withTaps(TYPICAL_ROUTING[style], library);
  const calibrated = fitted !== undefined && (layers === 2 || layers === lef.routingLayers.length);
  const { cellsUm2, delaysNs, slowerNs, worthUm2PerNs } = calibration ?? uncalibrated(library);
  return {
    cellsUm2,
    delaysNs,
    slowerNs,
    worthUm2PerNs,
    ...routing,
    style,
    // On three layers, as on two, the wires decide the die.
    band: calibrated ? routing.band : TYPICAL_ROUTING[layers > 3 ? 'overCells' : 'inChannels'].band,
    calibrated,
    rowHeightUm: site.height / lef.dbuPerUm,
    ...tracksOf(library, layers),
  };
}

/** Wide cells keep well taps from standing as far apart as they may: they stand at about this share of that. */
const TAP_SPREAD = 0.7;

/** A fitted `rowSpare` has the well taps in it already. */
function withTaps(routing: Routing, { lef: { taps } }: Library): Routing {
  if (!taps) return routing;
  const share = taps.width / (TAP_SPREAD * (2 * taps.distance - taps.width));
  return { ...routing, die: { ...routing.die, rowSpare: routing.die.rowSpare + share } };
}

/** The share of the lowest vertical layer that is left for wires. Alone, it cannot be relieved where it is fullest. */
const LEFT_BY_PINS = { underAnother: 0.5, alone: 0.35 };

function tracksOf({ lef }: Library, layers: number): Pick<Model, 'channelPitchUm' | 'tracksPerUm' | 'columnsPerUm'> {
  const used = lef.routingLayers.slice(0, layers);
  const horizontal = used.filter((layer, index) => index === 0 || (index > 1 && layer.direction === 'horizontal'));
  const vertical = used.filter((layer) => !horizontal.includes(layer));
  const perUm = ({ pitch }: { pitch: number }): number => lef.dbuPerUm / pitch;
  const tracksPerUm = sumBy(horizontal.slice(1), perUm);
  const lowest = vertical.length > 1 ? LEFT_BY_PINS.underAnother : LEFT_BY_PINS.alone;
  return {
    channelPitchUm: 1 / (perUm(horizontal[0]) + tracksPerUm),
    tracksPerUm,
    columnsPerUm:
      layers === 2 ? Infinity : lowest * sumBy(vertical.slice(0, 1), perUm) + sumBy(vertical.slice(1), perUm),
  };
}
