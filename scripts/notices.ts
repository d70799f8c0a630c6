import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The licences of the packages among a bundle's inputs, as comments. Those with the very same text share one copy. */
export function noticesOf(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const packagesOf = new Map<string, string[]>();
  for (const folder of [...folders].sort()) {
    const licence = licenceOf(folder);
    packagesOf.set(licence, [...(packagesOf.get(licence) ?? []), folder.replace(/^.*node_modules\//, '')]);
  }
  return [...packagesOf].map(([licence, names]) => `/*! ${names.join(', ')}\n\n${licence}\n*/\n`).join('');
}

/** Its text; or, for a package that ships none, its name and the author's. */
function licenceOf(folder: string): string {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file) return readFileSync(join(folder, file), 'utf8').replaceAll('\r', '').trim();
  const { license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  if (!license) throw new Error(`${folder} states no licence`);
  return `By ${author?.name ?? author}, under the licence ${license}.`;
}
