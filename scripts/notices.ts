import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The licences of the packages among a bundle's inputs, as comments. Those with the very same text share one copy. */
export function noticesOf(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const packagesOf = new Map<string, string[]>();
  for (const folder of [...folders].sort()) {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence file`);
    const licence = readFileSync(join(folder, file), 'utf8').replaceAll('\r', '').trim();
    packagesOf.set(licence, [...(packagesOf.get(licence) ?? []), folder.replace(/^.*node_modules\//, '')]);
  }
  return [...packagesOf].map(([licence, names]) => `/*! ${names.join(', ')}\n\n${licence}\n*/\n`).join('');
}
