import { entryOf, sumBy } from '../support/collections.ts';
import type { Calibration } from '../technology/calibration.ts';
import type { Library } from '../technology/library.ts';
import { TYPICAL_ROUTING, uncalibrated } from './uncalibrated.ts';

export type Routing = NonNullable<Calibration['overCells']>;
export type Coefficients = Pick<Calibration, 'cellsUm2' | 'delaysNs' | 'sizing'> & Routing;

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
  /** The vertical tracks, for each micron of a row's length. Pins take half of the lowest; channels never run out. */
  readonly columnsPerUm: number;
}

const models = new WeakMap<Library, Map<number, Model>>();

export function modelOf(library: Library, layers = Infinity): Model {
  const { lef, site, calibration } = library;
  const used = lef.routingLayers.slice(0, layers);
  return entryOf(
    entryOf(models, library, () => new Map()),
    used.length,
    (): Model => {
      const style = used.length === 2 ? 'inChannels' : 'overCells';
      const horizontal = used.filter((layer, index) => index === 0 || (index > 1 && layer.direction === 'horizontal'));
      const [pinColumns, ...columns] = used
        .filter((layer) => !horizontal.includes(layer))
        .map(({ pitch }) => lef.dbuPerUm / pitch);
      const [lowest, ...above] = horizontal.map(({ pitch }) => lef.dbuPerUm / pitch);
      const tracksPerUm = used.length === 2 ? 0 : sumBy(above, (tracks) => tracks);
      const routing = calibration?.[style] ?? TYPICAL_ROUTING[style];
      const calibrated = routing !== TYPICAL_ROUTING[style] && [2, lef.routingLayers.length].includes(used.length);
      const { cellsUm2, delaysNs, sizing } = calibration ?? uncalibrated(library);
      return {
        cellsUm2,
        delaysNs,
        sizing,
        ...routing,
        style,
        // On three layers, as on two, the wires decide the die.
        band: calibrated ? routing.band : TYPICAL_ROUTING[used.length > 3 ? 'overCells' : 'inChannels'].band,
        calibrated,
        rowHeightUm: site.height / lef.dbuPerUm,
        channelPitchUm: 1 / (lowest + tracksPerUm),
        tracksPerUm,
        columnsPerUm: used.length === 2 ? Infinity : pinColumns / 2 + sumBy(columns, (tracks) => tracks),
      };
    },
  );
}
