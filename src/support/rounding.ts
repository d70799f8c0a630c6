/** To the digits that a report gives, which leaves out the noise of floating-point sums. */
export function tidy(value: number): number {
  return Number(value.toFixed(6));
}
