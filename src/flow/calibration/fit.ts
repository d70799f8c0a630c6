import { moduleAreasUm2, totalOf } from '../../estimate/cell-area.ts';
import { figuresOf } from '../../estimate/figures.ts';
import type { Model } from '../../estimate/model.ts';
import { dieAreaUm2, grownTo, wireLengthUm, wiringOf } from '../../estimate/wire-area.ts';
import { leastSquares } from './least-squares.ts';
import type { Observation } from './observe.ts';

/** The model for one number of layers, and the layouts that were made on them. */
export interface Series {
  readonly model: Model;
  readonly observations: readonly Observation[];
}

/** The coefficients of sizing that bear on area. The others bear on delay. */
const GROWTHS = ['gateGrowth', 'adderGrowth', 'loadGrowth'];
/** What an error in wire length counts for, against one in die area. */
const LENGTH_WEIGHT = 0.2;

/**
 * Fits each group of coefficients to the outcome that it explains, with the others held: wires and die to wire length
 * and die area, delays to the period, and cells to cell area. Cells and delays are the same on any layers.
 */
export function fit(priors: readonly Series[]): Series[] {
  let series = fitCells(priors, priors);
  series = series.map((one, index) => fitRouting(one, priors[index].model));
  series = fitDelays(series, priors[0].model);
  return fitCells(series, priors).map((one, index) => fitRouting(one, priors[index].model));
}

function fitCells(series: readonly Series[], [{ model: prior }]: readonly Series[]): Series[] {
  const sized = series.flatMap(({ model, observations }) =>
    observations.map((one) => ({ ...one, haste: figuresOf(one.graph, model, one.sizing).haste })),
  );
  const withValues = (model: Model, values: Record<string, number>): Model => ({
    ...model,
    cellsUm2: updated(model.cellsUm2, values),
    sizing: updated(model.sizing, values),
  });
  const values = leastSquares({
    prior: { ...prior.cellsUm2, ...only(prior.sizing, (key) => GROWTHS.includes(key)) },
    stiffness: 0.06,
    iterations: 8,
    errors: (tried) => {
      const model = withValues(series[0].model, tried);
      return sized.map(({ graph, haste, outcome }) => {
        const areaUm2 = totalOf(moduleAreasUm2(graph, model, haste));
        return Math.log(areaUm2 / outcome.cellAreaUm2);
      });
    },
  });
  return series.map((one) => ({ ...one, model: withValues(one.model, values) }));
}

/** A layout that aimed at a clock tells little of delays, since it stops there. */
function fitDelays(series: readonly Series[], prior: Model): Series[] {
  const withValues = (model: Model, values: Record<string, number>): Model => ({
    ...model,
    delaysNs: updated(model.delaysNs, values),
    sizing: updated(model.sizing, values),
  });
  const values = leastSquares({
    prior: { ...prior.delaysNs, ...only(prior.sizing, (key) => !GROWTHS.includes(key)) },
    stiffness: 0.25,
    iterations: 8,
    errors: (tried) =>
      series.flatMap(({ model, observations }) =>
        observations
          .filter(({ areaPerPeriod }) => areaPerPeriod !== undefined)
          .map(({ graph, sizing, outcome }) =>
            cautious(Math.log(figuresOf(graph, withValues(model, tried), sizing).periodNs / outcome.minPeriodNs)),
          ),
      ),
  });
  return series.map((one) => ({ ...one, model: withValues(one.model, values) }));
}

/** Too short a period costs area or a missed clock, and the search seeks such errors out; too long a one costs little. */
function cautious(error: number): number {
  return error < 0 ? 2 * error : error;
}

/** Wires and die are fitted to the true cell area. Where wires need channels the die matters more than their length. */
function fitRouting({ model, observations }: Series, prior: Model): Series {
  const withValues = (values: Record<string, number>): Model => ({
    ...model,
    wires: updated(model.wires, values),
    die: updated(model.die, values),
  });
  const smallestUm2 = observations.map(({ graph }) => totalOf(moduleAreasUm2(graph, model)));
  const values = leastSquares({
    prior: { ...prior.wires, ...prior.die },
    stiffness: 0.04,
    iterations: 16,
    errors: (values) => {
      const tried = withValues(values);
      return observations.flatMap(({ graph, outcome }, index) => {
        const wiring = grownTo(outcome.cellAreaUm2, wiringOf(graph, smallestUm2[index], tried), tried);
        return [
          Math.log(dieAreaUm2(wiring, tried) / outcome.areaUm2),
          LENGTH_WEIGHT * Math.log(wireLengthUm(wiring, outcome.areaUm2, tried) / outcome.wireLengthUm),
        ];
      });
    },
  });
  return { observations, model: withValues(values) };
}

function only(values: Record<string, number>, keep: (key: string) => boolean): Record<string, number> {
  return Object.fromEntries(Object.entries(values).filter(([key]) => keep(key)));
}

function updated<Values extends Record<string, number>>(values: Values, changes: Record<string, number>): Values {
  return { ...values, ...only(changes, (key) => key in values) };
}
