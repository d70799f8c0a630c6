/** Shard files, and the fingerprints that tell whether earlier results belong to this run. */
import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { argsOf } from '../../../flow/explore/args.ts';
import { shardSchema, type Shard, type Share } from '../../../flow/explore/shard.ts';
import type { ExploreOptions } from '../../../flow/explore/surveyor.ts';
import { fail } from '../../../support/diagnostic.ts';
import { parseJsonFile } from '../../../support/json.ts';
import type { Library } from '../../../technology/library.ts';
import { readBytes, readSource } from '../../files.ts';
import { VERSION } from '../../installation.ts';
import { locateLibrary } from '../../libraries.ts';
import type { Order } from '../../threads/tasks.ts';

export function digestOf(parts: readonly unknown[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part instanceof Uint8Array ? part : JSON.stringify([part]));
  return hash.digest('hex').slice(0, 16);
}

/** Of all that a design and its layout depend on, but for the options that choose it. Files count by content, not by name. */
export function inputsDigestOf({ files, library, options }: Order<ExploreOptions>): string {
  const { lef, liberty, gds, descriptor } = locateLibrary(library);
  const technology = [...lef, liberty, ...(gds === undefined ? [] : [gds])].map(readBytes);
  return digestOf([
    VERSION,
    files.map(({ text }) => text),
    ...technology,
    descriptor,
    options.modules,
    argsOf(options),
  ]);
}

export function fingerprintOf(order: Order<ExploreOptions>, { calibration }: Library): string {
  const { alpha, interval, pipelines, controller, interconnect, maxAreaUm2, maxTimeNs, maxCycles, vectors } =
    order.options;
  const goals = [alpha, interval, pipelines, controller, interconnect, maxAreaUm2, maxTimeNs, maxCycles];
  return digestOf([inputsDigestOf(order), calibration, goals, vectors?.text]);
}

export function shardName({ index, count }: Share): string {
  return `shard-${index}-of-${count}.json`;
}

/** The shards that are named, and those of this run in the folders that are named; and the folders that they are in. */
export function readShards(paths: readonly string[], fingerprint: string): { shards: Shard[]; folders: string[] } {
  const read = (path: string): { path: string; shard: Shard } => ({
    path,
    shard: parseJsonFile(readSource(path), shardSchema, 'characters'),
  });
  const found = paths.flatMap((path) => {
    const all = (shardsIn(path) ?? [path]).map(read);
    const ours = all.filter(({ shard }) => shard.fingerprint === fingerprint);
    if (ours.length > 0) return ours;
    if (all.length === 0) fail('input', `there are no shards in ${path}`, { help: 'run with --shard K/N first' });
    fail('input', `${all[0].path} was made from other sources, options or libraries, or by another version of hlsc`, {
      help: 'repeat the command of the shards, with --merge in place of --shard',
    });
  });
  return { shards: found.map(({ shard }) => shard), folders: [...new Set(found.map(({ path }) => dirname(path)))] };
}

/** None if it is not a folder. */
function shardsIn(folder: string): string[] | undefined {
  try {
    const names = readdirSync(folder).filter((name) => /^shard-\d+-of-\d+\.json$/.test(name));
    return names.sort().map((name) => join(folder, name));
  } catch {
    return folder.endsWith('.json') ? undefined : [];
  }
}
