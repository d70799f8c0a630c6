/** The resistance and capacitance of a LEF's metals and vias. */
import { sumBy } from '../support/collections.ts';
import type { Lef, RoutingLayer, Via } from '../technology/lef/lef.ts';
import type { Library } from '../technology/library.ts';

export interface WireRates {
  readonly ohmPerDbu: number;
  readonly pfPerDbu: number;
}

/** For a LEF that gives no figure at all. */
const DEFAULT_OHM_PER_SQUARE = 0.1;
const DEFAULT_PF_PER_UM = 1e-4;
const DEFAULT_VIA_OHM = 2;

export function layerRates(layer: RoutingLayer, { dbuPerUm }: Lef): WireRates {
  const pfPerUm = ((layer.areaPfPerUm2 ?? 0) * layer.width) / dbuPerUm + 2 * (layer.edgePfPerUm ?? 0);
  return {
    ohmPerDbu: (layer.ohmPerSquare ?? DEFAULT_OHM_PER_SQUARE) / layer.width,
    pfPerDbu: (pfPerUm || DEFAULT_PF_PER_UM) / dbuPerUm,
  };
}

export function viaOhm(via: Via | undefined): number {
  return via?.resistanceOhm ?? DEFAULT_VIA_OHM;
}

/** The mean of the two layers above the cells' own, which carry most wire. */
export function typicalRates({ lef }: Library): WireRates {
  const rates = lef.routingLayers.slice(1, 3).map((layer) => layerRates(layer, lef));
  return {
    ohmPerDbu: sumBy(rates, (rate) => rate.ohmPerDbu) / rates.length,
    pfPerDbu: sumBy(rates, (rate) => rate.pfPerDbu) / rates.length,
  };
}
