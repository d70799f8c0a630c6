import { Builder } from '../../ir/builder.ts';
import { checkGraph } from '../../ir/check.ts';
import type { Graph } from '../../ir/graph.ts';
import { rejectFaults } from '../../support/diagnostic.ts';
import { adopt } from './adopt.ts';
import { balanceChains } from './balance-chains.ts';
import { DEFAULT_CHOICES, type OptimizeChoices } from './choices.ts';
import { divideByConstants } from './divide-by-constants.ts';
import { factorSelects } from './factor-selects.ts';
import { forgetDefaults } from './forget-defaults.ts';
import { hoistInvariants } from './hoist-invariants.ts';
import { maskAddends } from './mask-addends.ts';
import { mergeVariables } from './merge-variables.ts';
import { narrowAssumingChecks, narrowRanges } from './narrow-ranges.ts';
import { propagateCopies } from './propagate-copies.ts';
import { pruneConditions } from './prune-conditions.ts';
import { rebuildSums } from './rebuild-sums.ts';
import { removeDeadWrites } from './remove-dead-writes.ts';
import { reuseBorrows } from './reuse-borrows.ts';
import { shareExclusive } from './share-exclusive.ts';
import { simplifyControl } from './simplify-control.ts';
import { simplifyLocally } from './simplify-locally.ts';
import { trimUnusedBits } from './trim-unused-bits.ts';

export { DEFAULT_CHOICES, type OptimizeChoices };

type Pass = (graph: Graph, build: Builder, choices: OptimizeChoices) => Graph;

const CLEAN_UP: readonly Pass[] = [
  simplifyControl,
  propagateCopies,
  mergeVariables,
  pruneConditions,
  simplifyLocally,
  removeDeadWrites,
  narrowRanges,
  trimUnusedBits,
];

export function passesFor({ balanceTrees, shareExclusive: shares }: OptimizeChoices): Pass[] {
  return [
    adopt,
    forgetDefaults,
    narrowAssumingChecks,
    trimUnusedBits,
    ...CLEAN_UP,
    ...CLEAN_UP,
    divideByConstants,
    reuseBorrows,
    ...(shares ? [maskAddends] : []),
    narrowRanges,
    rebuildSums,
    ...CLEAN_UP,
    hoistInvariants,
    ...(shares ? [shareExclusive] : []),
    factorSelects,
    ...(balanceTrees ? [balanceChains] : []),
    ...CLEAN_UP,
    simplifyControl,
    removeDeadWrites,
  ];
}

export function optimize(graph: Graph, choices: OptimizeChoices = DEFAULT_CHOICES): Graph {
  const build = new Builder();
  const result = passesFor(choices).reduce((current, pass) => pass(current, build, choices), graph);
  rejectFaults('optimiser', checkGraph(result));
  return result;
}
