/** The files that come with hlsc. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** This file is two folders below the package, both in the source tree and in each bundle. */
export function installedPath(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export const VERSION = (JSON.parse(readFileSync(installedPath('package.json'), 'utf8')) as { version: string }).version;
