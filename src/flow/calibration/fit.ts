import { moduleAreasUm2 } from '../../estimate/cell-area.ts';
import { figuresOf } from '../../estimate/figures.ts';
import type { Model } from '../../estimate/model.ts';
import { dieAreaUm2, wireLengthUm, wiringOf, type Wiring } from '../../estimate/wire-area.ts';
import { leastSquares } from './least-squares.ts';
import type { Observation } from './observe.ts';

/** The model for one number of layers, and the layouts that were made on them. */
export interface Series {
  readonly model: Model;
  readonly observations: readonly Observation[];
}

const GROWTHS = ['gateGrowth', 'adderGrowth', 'loadGrowth'];
const STIFFNESS = { cells: 0.06, wires: 0.1, die: 0.03, delays: 0.2 };

/**
 * Fits each group of coefficients to the outcome that it explains, with the others held: wires to wire length, the die
 * to its area, delays to the period, and cells to cell area. Cells and delays are the same on any layers.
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
    stiffness: STIFFNESS.cells,
    errors: (tried) => {
      const model = withValues(series[0].model, tried);
      return sized.map(({ graph, haste, outcome }) => {
        const areaUm2 = moduleAreasUm2(graph, model, haste).reduce((total, part) => total + part);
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
    stiffness: STIFFNESS.delays,
    errors: (tried) =>
      series.flatMap(({ model, observations }) =>
        observations
          .filter(({ areaPerPeriod }) => areaPerPeriod !== undefined)
          .map(({ graph, sizing, outcome }) =>
            Math.log(figuresOf(graph, withValues(model, tried), sizing).periodNs / outcome.minPeriodNs),
          ),
      ),
  });
  return series.map((one) => ({ ...one, model: withValues(one.model, values) }));
}

/** Each step is given the true result of the step before, so that its coefficients keep their meaning. */
function fitRouting({ model, observations }: Series, prior: Model): Series {
  const areasUm2 = observations.map(({ graph }) => moduleAreasUm2(graph, model));
  const wiringsIn = (tried: Model): Wiring[] =>
    observations.map(({ graph, outcome: { cellAreaUm2 } }, index) => ({
      ...wiringOf(graph, areasUm2[index], tried),
      cellAreaUm2,
    }));
  const wires = leastSquares({
    prior: prior.wires,
    stiffness: STIFFNESS.wires,
    errors: (tried) =>
      wiringsIn({ ...model, wires: tried }).map((wiring, index) => {
        const { areaUm2, wireLengthUm: lengthUm } = observations[index].outcome;
        return Math.log(wireLengthUm(wiring, areaUm2, { ...model, wires: tried }) / lengthUm);
      }),
  });
  const wirings = wiringsIn({ ...model, wires });
  const die = leastSquares({
    prior: prior.die,
    stiffness: STIFFNESS.die,
    errors: (tried) =>
      wirings.map((wiring, index) =>
        Math.log(dieAreaUm2(wiring, { ...model, wires, die: tried }) / observations[index].outcome.areaUm2),
      ),
  });
  return { observations, model: { ...model, wires, die } };
}

function only(values: Record<string, number>, keep: (key: string) => boolean): Record<string, number> {
  return Object.fromEntries(Object.entries(values).filter(([key]) => keep(key)));
}

function updated<Values extends Record<string, number>>(values: Values, changes: Record<string, number>): Values {
  return { ...values, ...only(changes, (key) => key in values) };
}
