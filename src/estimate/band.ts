import type { Figures } from './figures.ts';
import type { Model } from './model.ts';
import { LANDING, type Sizing } from './sizing.ts';
import { dieAreaUm2, UNDERSTATEMENT } from './wire-area.ts';

/** Real logic has redundancies and quirks that generated samples lack. */
const UNLIKE_SAMPLES = 0.04;
/** The area that sizing adds can be out by this share of itself. */
const GROWTH_MISJUDGED = 0.8;
/** Well short of its clock, the period is whatever the smallest gates happen to give. */
const IDLE_PERIOD = 0.12;

/** The calibration's band, widened by what is least sure in this design. In channels, the band is the wires' already. */
export function bandOf(figures: Figures, model: Model, { clockNs = 0 }: Sizing): Model['band'] {
  const { area, period } = model.band;
  const growth = figures.growthUm2 / figures.cellAreaUm2 || 0;
  const crowdedUm2 = dieAreaUm2({ ...figures, farWires: UNDERSTATEMENT * figures.farWires }, model);
  const crowding = model.style === 'overCells' ? crowdedUm2 / figures.areaUm2 - 1 : 0;
  return {
    area: Math.hypot(area, UNLIKE_SAMPLES, GROWTH_MISJUDGED * growth, crowding),
    period: figures.periodNs < LANDING * clockNs ? Math.max(period, IDLE_PERIOD) : period,
  };
}
