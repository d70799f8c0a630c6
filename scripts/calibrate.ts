/** Remakes libraries/calibrations: `npm run calibrate [-- NAME...]`. Each library's files must be installed. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { namedLibraries } from '../src/cli/libraries.ts';

const fromRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));

const asked = process.argv.slice(2);
for (const name of asked.length > 0 ? asked : namedLibraries().map(({ descriptor }) => descriptor.name)) {
  const args = ['calibrate', '--lib', name, '--out', fromRoot(`libraries/calibrations/${name}.json`)];
  execFileSync(process.execPath, [fromRoot('dist/cli/main.js'), ...args], { stdio: 'inherit' });
}
