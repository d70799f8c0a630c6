import { moduleAreasUm2, totalOf } from '../../estimate/cell-area.ts';
import { figuresOf } from '../../estimate/figures.ts';
import type { Model } from '../../estimate/model.ts';
import { dieAreaUm2, grownTo, wireLengthUm, wiringOf, type Wiring } from '../../estimate/wire-area.ts';
import { leastSquares } from './least-squares.ts';
import type { Observation } from './observe.ts';

/** The model for one number of layers, and the layouts that were made on them. */
export interface Series {
  readonly model: Model;
  readonly observations: readonly Observation[];
}

/** What an error in the period counts for, against one in area. */
const PERIOD_WEIGHT = 0.2;
/**
 * Periods are fitted this much longer than they came out. Past the best period area rises steeply, and the search seeks
 * out the designs whose periods are guessed too short; too long a period costs little.
 */
const CAUTION = 1.025;
/** The groups of coefficients that are the same on any layers. A library's own data say the most about areas. */
const STIFFNESS = { cellsUm2: 0.3, delaysNs: 0.12, slowerNs: 0.08, worthUm2PerNs: 0.08 };
type GateGroup = keyof typeof STIFFNESS;
const OF_GATES = Object.keys(STIFFNESS) as GateGroup[];
/** What an error in wire length counts for, against one in die area. */
const LENGTH_WEIGHT = 0.2;
/** The same for the length that is guessed net by net. */
const ROUGH_WEIGHT = 0.05;
/** The lengths of wires and how full tracks can be are much the same in any library, and small samples tell little of them. */
const ROUTING_STIFFNESS: Partial<Record<string, number>> = {
  near: 0.15,
  far: 0.3,
  multiSink: 0.3,
  growth: 0.15,
  trackFill: 0.2,
  columnFill: 0.2,
};

/** Fits the wires and the die of each series, and the gates of all together, each with the other held. */
export function fit(priors: readonly Series[]): Series[] {
  const withRouting = (series: readonly Series[]): Series[] =>
    series.map((one, index) => fitRouting(one, priors[index].model));
  return withRouting(fitGates(withRouting(priors), priors[0].model));
}

/**
 * The main error is that of the area at the layout's own period: the two errors added, at the price of time. It stays
 * small where a little area buys much time, and so neither can be foretold by itself. A layout that aimed at a clock
 * has no other error, since it stops there.
 */
function fitGates(series: readonly Series[], prior: Model): Series[] {
  const withValues = (model: Model, values: Record<string, number>): Model => {
    const groups = OF_GATES.map((group) => [
      group,
      Object.fromEntries(Object.keys(model[group]).map((key) => [key, values[`${group}.${key}`]])),
    ]);
    return { ...model, ...Object.fromEntries(groups) };
  };
  const entries = OF_GATES.flatMap((group) =>
    Object.entries(prior[group]).map(([key, value]): [string, number] => [`${group}.${key}`, value]),
  );
  const values = leastSquares({
    prior: Object.fromEntries(entries),
    stiffness: (name) => STIFFNESS[name.split('.')[0] as GateGroup],
    iterations: 6,
    errors: (tried) =>
      series.flatMap((one) => {
        const model = withValues(one.model, tried);
        return one.observations.flatMap((observation) => gateErrors(observation, model));
      }),
  });
  return series.map((one) => ({ ...one, model: withValues(one.model, values) }));
}

function gateErrors({ graph, sizing, outcome, areaPerPeriod }: Observation, model: Model): number[] {
  const { cellAreaUm2, periodNs } = figuresOf(graph, model, sizing);
  const wasAimed = areaPerPeriod === undefined;
  const period = Math.log(periodNs / outcome.minPeriodNs / (wasAimed ? 1 : CAUTION));
  const area = Math.log(cellAreaUm2 / outcome.cellAreaUm2) + sizing.areaPerPeriod * period;
  return wasAimed ? [area] : [area / Math.max(1, 1.5 * sizing.areaPerPeriod), PERIOD_WEIGHT * period];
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
    stiffness: (key) => ROUTING_STIFFNESS[key] ?? 0.04,
    iterations: 16,
    errors: (values) => {
      const tried = withValues(values);
      return observations.flatMap(({ graph, outcome }, index) => {
        const [wiring, rough] = [graph, { ...graph, links: undefined }].map((known) =>
          grownTo(outcome.cellAreaUm2, wiringOf(known, smallestUm2[index], tried), tried),
        );
        const lengthError = (wires: Wiring): number =>
          Math.log(wireLengthUm(wires, outcome.areaUm2, tried) / outcome.wireLengthUm);
        return [
          Math.log(dieAreaUm2(wiring, tried) / outcome.areaUm2),
          LENGTH_WEIGHT * lengthError(wiring),
          ROUGH_WEIGHT * lengthError(rough),
        ];
      });
    },
  });
  return { observations, model: withValues(values) };
}

function updated<Values extends Record<string, number>>(values: Values, changes: Record<string, number>): Values {
  return Object.fromEntries(Object.keys(values).map((key) => [key, changes[key]])) as Values;
}
