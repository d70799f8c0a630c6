export function formatShare(share: number): string {
  return `${(100 * share).toFixed(share > 0 && share < 0.095 ? 1 : 0)}%`;
}

/** How far a value lies above or below another: `+12%`. */
export function formatChange(from: number, to: number): string {
  const change = to / from - 1;
  return Math.abs(change) >= 0.0005 ? `${change > 0 ? '+' : '−'}${formatShare(Math.abs(change))}` : '0%';
}

/** What a module file prices has no band, and nothing to calibrate. */
export function estimatedText(band: number, calibrated: boolean): string {
  return band > 0 ? `estimated, ±${formatShare(band)}${calibrated ? '' : ', uncalibrated'}` : 'estimated';
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

/** The parts that there are, with dots between. */
export function dotted(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}

/** The names of the classes that apply. */
export function classes(...names: readonly (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}

/** `alu2` comes before `alu10`. */
export const byName = new Intl.Collator('en', { numeric: true }).compare;
