import { Builder } from '../../ir/builder.ts';
import { checkGraph } from '../../ir/check.ts';
import type { Graph } from '../../ir/graph.ts';
import { entryOf } from '../../support/collections.ts';
import { rejectFaults } from '../../support/diagnostic.ts';
import { DEFAULT_CHOICES, type OptimizeChoices } from './choices.ts';
import { adopt } from './passes/adopt.ts';
import { balanceChains } from './passes/balance-chains.ts';
import { coalesceVariables } from './passes/coalesce-variables.ts';
import { divideByConstants } from './passes/divide-by-constants.ts';
import { factorSelects } from './passes/factor-selects.ts';
import { forgetDefaults } from './passes/forget-defaults.ts';
import { hoistInvariants } from './passes/hoist-invariants.ts';
import { maskAddends } from './passes/mask-addends.ts';
import { mergeVariables } from './passes/merge-variables.ts';
import { narrowAssumingChecks, narrowQuickly, narrowRanges } from './passes/narrow-ranges.ts';
import { propagateCopies } from './passes/propagate-copies.ts';
import { pruneConditions } from './passes/prune-conditions.ts';
import { hasProductToExpand, rebuildSums } from './passes/rebuild-sums.ts';
import { removeDeadWrites } from './passes/remove-dead-writes.ts';
import { reuseBorrows } from './passes/reuse-borrows.ts';
import { shareExclusive } from './passes/share-exclusive.ts';
import { simplifyControl } from './passes/simplify-control.ts';
import { simplifyLocally } from './passes/simplify-locally.ts';
import { trimUnusedBits } from './passes/trim-unused-bits.ts';

/**
 * Gives a graph with the same behaviour, or the very same graph if it finds nothing to do. One builder serves a
 * graph through its passes, so that equal computations are one node.
 */
type Pass = (graph: Graph, build: Builder, choices: OptimizeChoices) => Graph;

/** Is shown each change that a pass makes. The passes that no choice affects run only once for each graph. */
export type Observer = (pass: string, before: Graph, after: Graph) => void;

/** These cannot lose, and each opens chances for the others. */
const CLEAN_UP: readonly Pass[] = [
  trimUnusedBits,
  removeDeadWrites,
  simplifyControl,
  propagateCopies,
  mergeVariables,
  pruneConditions,
  simplifyLocally,
  narrowQuickly,
];

/** Most designs settle in two rounds. The limit keeps the time linear for those that would give a little each round. */
const CLEAN_UP_ROUNDS = 4;

/** A search optimises one graph under many choices, which all begin alike. */
const prepared = new WeakMap<Graph, Graph>();

/**
 * A graph with no checks that gives the same outputs in every run that passes the original's checks. Nothing leads
 * back to its block 0, and its variables need not be the original's.
 */
export function optimize(source: Graph, choices: OptimizeChoices = DEFAULT_CHOICES, observe?: Observer): Graph {
  const start = entryOf(prepared, source, () => {
    const passes = new Passes(source, choices, observe);
    passes.run(forgetDefaults, narrowAssumingChecks);
    passes.cleanUp();
    passes.run(narrowRanges);
    passes.cleanUp();
    return passes.graph;
  });

  const passes = new Passes(start, choices, observe);
  passes.run(divideByConstants);
  if (choices.shareExclusive) passes.run(maskAddends);
  passes.cleanUp();
  passes.run(rebuildSums);
  passes.cleanUp();
  passes.run(hoistInvariants);
  if (choices.shareExclusive) passes.run(shareExclusive);
  passes.run(reuseBorrows, factorSelects);
  if (choices.balanceTrees) passes.run(balanceChains);
  passes.cleanUp();
  // Cleaning up can find a factor to be constant at any time.
  while (hasProductToExpand(passes.graph, choices)) passes.run(rebuildSums, trimUnusedBits);
  passes.run(removeDeadWrites, coalesceVariables, removeDeadWrites, simplifyControl);
  rejectFaults('optimiser', checkGraph(passes.graph));
  return passes.graph;
}

/** A graph on its way through the passes. */
class Passes {
  private readonly build = new Builder();
  /** For each pass, the last graph in which it found nothing to do. */
  private readonly settled = new Map<Pass, Graph>();

  constructor(
    public graph: Graph,
    private readonly choices: OptimizeChoices,
    private readonly observe?: Observer,
  ) {
    this.run(adopt);
  }

  run(...passes: readonly Pass[]): void {
    for (const pass of passes) {
      const before = this.graph;
      if (this.settled.get(pass) === before) continue;
      this.graph = pass(before, this.build, this.choices);
      if (this.graph === before) this.settled.set(pass, before);
      else this.observe?.(pass.name, before, this.graph);
    }
  }

  cleanUp(): void {
    for (let round = 0; round < CLEAN_UP_ROUNDS; round++) this.run(...CLEAN_UP);
  }
}
