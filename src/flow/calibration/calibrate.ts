import { figuresOf } from '../../estimate/figures.ts';
import { modelOf, type Model, type Routing } from '../../estimate/model.ts';
import { range, sumBy } from '../../support/collections.ts';
import { fail, type Diagnostic } from '../../support/diagnostic.ts';
import type { Effort } from '../../synthesis/search/goals.ts';
import { fingerprintOf, type Calibration } from '../../technology/calibration.ts';
import type { Library } from '../../technology/library.ts';
import { fit, type Series } from './fit.ts';
import type { Observation, Trial } from './observe.ts';

/** Lays out samples in the library, with this calibration in place of any that it has. */
export type Observer = (
  stage: string,
  trials: readonly Trial[],
  calibration: Calibration | undefined,
) => Promise<(Observation | { refusal: Diagnostic })[]>;

/** The layouts of each round, on all layers; half as many are made on two. */
const SAMPLES: Record<Effort, number> = { low: 13, normal: 39, high: 104 };
/** In percent of area for each percent of the period: from nearly the smallest gates to nearly the fastest. */
const PRICES = [0.3, 0.1, 0.4, 1];
const FEWEST_LAYOUTS = 4;
/** Now and then a random sample is optimised away. */
const FEWEST_CELLS = 100;

/** Small samples of three kinds. */
export const PROBES: readonly Trial[] = [0, 4, 9].map((sample) => ({ sample, areaPerPeriod: PRICES[0] }));

/**
 * The first round lays samples out at several prices of time, and the model is fitted to them. The second builds other
 * samples as a user would, with that model: its errors give the band, and then the model is fitted again to both.
 */
export async function calibrate(library: Library, effort: Effort, observer: Observer): Promise<Calibration> {
  const count = SAMPLES[effort];
  const layerings = library.lef.routingLayers.length > 2 ? [undefined, 2] : [2];
  const round = async (stage: string, first: number, calibration?: Calibration): Promise<Observation[][]> => {
    const trials = layerings.flatMap((layers, index) =>
      range(Math.ceil(count / (1 + index))).map((at): Trial => {
        const sample = first + index * count + at;
        return { sample, layers, areaPerPeriod: calibration ? undefined : PRICES[sample % PRICES.length] };
      }),
    );
    const results = await observer(stage, trials, calibration);
    const made = layerings.map((layers) =>
      results
        .filter((one) => 'graph' in one)
        .filter((one) => one.layers === layers && one.outcome.cells >= FEWEST_CELLS),
    );
    if (made[0].length >= FEWEST_LAYOUTS) return made;
    const { message, help } = results.find((one) => 'refusal' in one)!.refusal;
    fail('input', `library ${library.name} cannot build the samples: ${message}`, { help });
  };

  const surveyed = await round('laying out samples', 0);
  const priors = surveyed
    .map((observations, index) => ({
      observations,
      model: modelOf({ ...library, calibration: undefined }, layerings[index]),
    }))
    .filter(({ observations }) => observations.length >= FEWEST_LAYOUTS);
  const first = fit(priors);
  const built = await round('trying the fit on other samples', 2 * count, calibrationOf(library, first));
  const final = fit(priors.map((one, index) => ({ ...one, observations: [...one.observations, ...built[index]] })));
  const banded = final.map(({ model }, index) => ({
    model: { ...model, band: bandOf(first[index].model, built[index]) },
  }));

  const calibration = calibrationOf(library, banded);
  const probed = (await observer('laying out the probes', PROBES, calibration)).filter((one) => 'graph' in one);
  return { ...calibration, probe: rounded(outcomesOver(modelOf({ ...library, calibration }), probed)) };
}

/** The geometric means of outcome over estimate. */
export function outcomesOver(model: Model, observations: readonly Observation[]): Calibration['probe'] {
  const errors = errorsOf(model, observations);
  const mean = (figure: 'area' | 'period'): number =>
    Math.exp(sumBy(errors, (error) => error[figure]) / errors.length || 0);
  return { area: mean('area'), period: mean('period') };
}

function errorsOf(model: Model, observations: readonly Observation[]): { area: number; period: number }[] {
  return observations.map(({ graph, sizing, outcome }) => {
    const { areaUm2, periodNs } = figuresOf(graph, model, sizing);
    return { area: Math.log(outcome.areaUm2 / areaUm2), period: Math.log(outcome.minPeriodNs / periodNs) };
  });
}

/** Nine in ten of a normal spread lie within 2.06 mean errors; but real designs are more varied than the samples. */
const MEAN_ERRORS = 3;
/** Now and then most of a random sample cancels out. No error counts for more than this many times the median. */
const MOST_MEDIANS = 5;
const NARROWEST_BAND = 0.03;

function bandOf(model: Model, observations: readonly Observation[]): Routing['band'] {
  if (observations.length < FEWEST_LAYOUTS) return model.band;
  const errors = errorsOf(model, observations);
  const width = (figure: 'area' | 'period'): number => {
    const sizes = errors.map((error) => Math.abs(error[figure])).sort((a, b) => a - b);
    const most = MOST_MEDIANS * sizes[sizes.length >> 1];
    return Math.max(NARROWEST_BAND, (MEAN_ERRORS * sumBy(sizes, (size) => Math.min(most, size))) / sizes.length);
  };
  return { area: width('area'), period: width('period') };
}

function calibrationOf(library: Library, series: readonly Pick<Series, 'model'>[]): Calibration {
  const { cellsUm2, delaysNs, slowerNs, worthUm2PerNs } = series[0].model;
  const routings = series.map(({ model: { style, wires, die, band } }) => [style, { wires, die, band }] as const);
  const probe = { area: 1, period: 1 };
  return rounded({
    format: 1,
    library: library.name,
    fingerprint: fingerprintOf(library),
    cellsUm2,
    delaysNs,
    slowerNs,
    worthUm2PerNs,
    ...Object.fromEntries(routings),
    probe,
  });
}

function rounded<Value>(value: Value): Value {
  const text = JSON.stringify(value, (_, item: unknown) =>
    typeof item === 'number' ? Number(item.toPrecision(4)) : item,
  );
  return JSON.parse(text) as Value;
}
