/** The rewrites that can lose. The fields are independent, so a search may try any combination and price it. */
export interface OptimizeChoices {
  /** Products with a constant: shifts and adds, or left for a multiplier. Powers of two are wiring either way. */
  readonly constantMultiplication: 'shift-add' | 'multiplier';
  /** Division by a constant: a product with its reciprocal, built as any other such product, or left for a divider. */
  readonly constantDivision: 'reciprocal' | 'divider';
  /** Chains of one associative operation become trees, which are faster but hold more values at once. */
  readonly balanceTrees: boolean;
  /** Conditions steer operands into one operation instead of choosing among results: smaller, but it starts later. */
  readonly shareExclusive: boolean;
}

export const DEFAULT_CHOICES: OptimizeChoices = {
  constantMultiplication: 'shift-add',
  constantDivision: 'reciprocal',
  balanceTrees: true,
  shareExclusive: true,
};
