import { entryOf, maxOf, range, sumBy } from '../../support/collections.ts';
import type { Lef, Macro, RoutingLayer } from '../../technology/lef/lef.ts';
import { isSupply } from '../../technology/lef/rules.ts';
import { macroShapes } from '../geometry.ts';

/** The room for wires over the cells. The metals up to that of the supply rails are the cells' own. */
export interface Tracks {
  /** Infinity where no layer runs that way, and wires go round the cells instead. */
  readonly horizontalPerDbu: number;
  readonly verticalPerDbu: number;
  /** By cell: how many vertical tracks its own metal cuts. */
  readonly blockedVertical: Float64Array;
}

export function tracksOver(macros: readonly Macro[], lef: Lef, layers: number | undefined): Tracks {
  const supplies = [...new Set(macros)].flatMap((macro) => [...macro.pins.values()].filter(isSupply));
  const rails = maxOf(
    supplies.flatMap((pin) => pin.shapes),
    ({ layer }) => lef.routingLayers.findIndex(({ name }) => name === layer),
  );
  const usable = lef.routingLayers.slice(rails).slice(1, layers);
  const [horizontal, vertical] = ['horizontal', 'vertical'].map((way) =>
    usable.filter((layer) => layer.direction === way),
  );
  const perDbu = (along: RoutingLayer[]): number => sumBy(along, ({ pitch }) => 1 / pitch) || Infinity;
  const blocked = new Map<Macro, number>();
  return {
    horizontalPerDbu: perDbu(horizontal),
    verticalPerDbu: perDbu(vertical),
    blockedVertical: Float64Array.from(macros, (macro) =>
      entryOf(blocked, macro, () => sumBy(vertical, (layer) => tracksCut(macro, layer))),
    ),
  };
}

function tracksCut(macro: Macro, { name, pitch, width, spacing }: RoutingLayer): number {
  const shapes = macroShapes(macro);
  const rects = shapes.filter(({ layer }) => layer === name).map(({ rect }) => rect);
  const clearance = spacing + width / 2;
  const centres = range(Math.round(macro.width / pitch)).map((track) => (track + 0.5) * pitch);
  return centres.filter((x) => rects.some(({ x1, x2 }) => x > x1 - clearance && x < x2 + clearance)).length;
}
