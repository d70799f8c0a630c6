import { UnreachablePins } from '../../layout/route/access/access.ts';
import { unreachableCells } from '../../layout/route/route.ts';
import type { Diagnostic } from '../../support/diagnostic.ts';
import { listed } from '../../support/words.ts';
import { avoiding, type Library } from '../../technology/library.ts';
import { buildChip, type Chip, type ChipOptions } from './chip.ts';
import type { Logic } from './gates.ts';

/** Finding the cells whose pins no wire can reach takes too long to do for every run, so it waits until one is met. */
export function buildReachable(logic: Logic, library: Library, options: ChipOptions): Chip {
  try {
    return buildChip(logic, library, options);
  } catch (refusal) {
    if (!(refusal instanceof UnreachablePins)) throw refusal;
    const names = library.usable.map(({ name }) => name);
    const lost = unreachableCells(library.lef, names, options);
    const rest = lost.length > 0 ? avoiding(library, lost) : undefined;
    if (!rest) throw refusal;
    const chip = buildChip(logic, rest, options);
    const note: Diagnostic = {
      severity: 'note',
      message: `wires cannot reach all the pins of ${listed(lost)}, so the design was mapped again without them`,
      help: 'to save that time, list them under `dontUse` in a library descriptor',
    };
    return { ...chip, warnings: [note, ...chip.warnings] };
  }
}
