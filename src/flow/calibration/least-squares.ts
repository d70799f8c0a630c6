import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { range } from '../../support/collections.ts';

export interface Problem<Values> {
  /** Where to start, and what to stay near where the observations say little. All are positive. */
  readonly prior: Values;
  /** The logarithm of each prediction over its outcome. */
  readonly errors: (values: Values) => number[];
  /** The error that one observation is expected to keep, over the spread of a value's logarithm about its prior. */
  readonly stiffness: (key: string) => number;
  readonly iterations: number;
}

/** A cautious start, since the solver never takes a step back. */
const FIRST_DAMPING = 0.3;
const STEP = 0.02;
/** An error past this counts linearly, so that one odd layout cannot steer a fit. */
const OUTLIER = 0.03;

/** The values with the least squares of relative error. They are fitted by their logarithms, and so stay positive. */
export function leastSquares<Values extends Record<string, number>>({
  prior,
  errors,
  stiffness,
  iterations,
}: Problem<Values>): Values {
  const keys = Object.keys(prior);
  const valuesAt = (logs: readonly number[]): Values =>
    Object.fromEntries(keys.map((key, index) => [key, prior[key] * Math.exp(logs[index])])) as Values;
  const points = range(errors(prior).length + keys.length);
  const { parameterValues } = levenbergMarquardt(
    { x: points, y: points.map(() => 0) },
    (logs) => {
      const residuals = [
        ...errors(valuesAt(logs)).map(tempered),
        ...logs.map((log, index) => stiffness(keys[index]) * log),
      ];
      return (point) => residuals[point];
    },
    { initialValues: keys.map(() => 0), gradientDifference: STEP, damping: FIRST_DAMPING, maxIterations: iterations },
  );
  return valuesAt(parameterValues);
}

/** Its square is Huber's loss. */
function tempered(error: number): number {
  const size = Math.abs(error);
  return size <= OUTLIER ? error : Math.sign(error) * Math.sqrt(OUTLIER * (2 * size - OUTLIER));
}
