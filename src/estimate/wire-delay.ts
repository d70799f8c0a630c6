/** A process's wire, with the gate that drives it and the one that it drives. */
export interface WireModel {
  readonly driverOhm: number;
  readonly loadPf: number;
  readonly ohmPerUm: number;
  readonly femtofaradPerUm: number;
}

/** The time that a wire's far end takes to reach 90%: by its dominant pole, or by Sakurai where the wire dominates. */
export function wireDelayNs(model: WireModel, lengthUm: number): number {
  const wireProduct = (model.ohmPerUm * model.femtofaradPerUm * lengthUm ** 2) / 1000;
  const wireDominates = model.driverOhm * model.loadPf < 0.25 * wireProduct;
  return wireDominates ? sakuraiDelayNs(model, lengthUm) : dominantPoleDelayNs(model, lengthUm);
}

export function sakuraiDelayNs(model: WireModel, lengthUm: number): number {
  const { r, c, rt, ct } = lumped(model, lengthUm);
  return 1.02 * r * c + 2.21 * (rt * ct + ct * r + rt * c);
}

/** The wire as three pi sections, whose transfer function has a denominator of degree four. */
export function dominantPoleDelayNs(model: WireModel, lengthUm: number): number {
  const { r, c, rt, ct } = lumped(model, lengthUm);
  const coefficients = [
    c ** 3 * r ** 3 * rt * (c + 6 * ct),
    6 * c ** 2 * r ** 2 * (c * (r + 12 * rt) + 6 * ct * (r + 9 * rt)),
    81 * c * r * (c * (4 * r + 19 * rt) + 2 * ct * (8 * r + 27 * rt)),
    4374 * (c * (r + 2 * rt) + 2 * ct * (r + rt)),
    8748,
  ];
  if (coefficients[3] === 0) return 0;
  // The poles are real and negative, so Newton's method from zero descends to the nearest without overshooting.
  let pole = 0;
  for (let round = 0; round < 30; round++) {
    let [value, slope] = [0, 0];
    for (const coefficient of coefficients) [value, slope] = [value * pole + coefficient, slope * pole + value];
    pole -= value / slope;
  }
  return Math.LN10 / -pole;
}

/** In kilohms and picofarads, whose product is nanoseconds. */
function lumped(model: WireModel, lengthUm: number): { r: number; c: number; rt: number; ct: number } {
  return {
    r: (model.ohmPerUm * lengthUm) / 1000,
    c: (model.femtofaradPerUm * lengthUm) / 1000,
    rt: model.driverOhm / 1000,
    ct: model.loadPf,
  };
}
