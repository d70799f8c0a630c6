/** Writes libraries/generic from the table in generic-library/cells.ts: `npx tsx scripts/generic-library.ts`. */
import { writeFileSync } from 'node:fs';
import { genericFiles } from './generic-library/files.ts';

for (const [file, text] of genericFiles()) writeFileSync(file, text);
