/** A share of an exploration's first round, which another machine can run, and how the shares come together again. */
import * as z from 'zod';
import { fail } from '../../support/diagnostic.ts';
import { listed } from '../../support/words.ts';
import { candidateSchema, type Candidate } from './candidate.ts';
import type { Strand } from './surveyor.ts';

/** The `index`th of `count`, from 1. */
export interface Share {
  readonly index: number;
  readonly count: number;
}

export const shardSchema = z.object({
  format: z.literal(1),
  shard: z.object({ index: z.int().min(1), count: z.int().min(1) }),
  fingerprint: z.string().describe('Of the sources, the library, the options and the version of hlsc.'),
  strands: z.array(z.object({ weight: z.number(), designs: z.array(candidateSchema) })),
});

export type Shard = z.infer<typeof shardSchema>;

export function shareOf<T>(items: readonly T[], { index, count }: Share): T[] {
  return items.filter((_, at) => at % count === index - 1);
}

/** What the strands found, in their own order, whatever that of the shards. There must be at least one shard. */
export function mergeShards(shards: readonly Shard[], strands: readonly Strand[]): Candidate[] {
  const found = new Map(shards.flatMap((shard) => shard.strands.map(({ weight, designs }) => [weight, designs])));
  const { count } = shards[0].shard;
  const missing = new Set(
    strands.flatMap(({ weight }, at) => (found.has(weight) ? [] : `${(at % count) + 1}/${count}`)),
  );
  if (missing.size > 0) {
    fail('input', `there is no result of shard ${listed([...missing])}`, {
      help: `run the same command with --shard ${[...missing][0]} in place of --merge`,
    });
  }
  return strands.flatMap(({ weight }) => found.get(weight)!);
}
