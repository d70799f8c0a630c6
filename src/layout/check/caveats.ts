/** What a library asks for, and a layout that passes hlsc's check may still lack. */
import type { Diagnostic } from '../../support/diagnostic.ts';
import { listed } from '../../support/words.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import { isSupply } from '../../technology/lef/rules.ts';
import { viasByKind, viaShapes } from '../geometry.ts';
import type { Layout } from '../layout.ts';

export function caveatsOf(layout: Layout, lef: Lef): Diagnostic[] {
  return [...unappliedRules(layout, lef), ...missingTaps(lef)];
}

/** Every layer that is drawn on has a via, if only that of a supply. */
function unappliedRules(layout: Layout, lef: Lef): Diagnostic[] {
  const shapes = [...viasByKind(layout)].flatMap(([via, [at]]) => viaShapes({ via, at }, lef));
  const drawn = new Set(shapes.map(({ layer }) => layer));
  const ruled = [...lef.unappliedRules].filter(([layer, rules]) => drawn.has(layer) && rules.length > 0);
  if (ruled.length === 0) return [];
  const layers = listed(ruled.map(([layer]) => layer));
  const rules = listed([...new Set(ruled.flatMap(([, own]) => own))]);
  const message = `the LEF has rules on ${layers} that hlsc neither keeps nor checks: ${rules}`;
  return [{ severity: 'warning', message, help: "run the process's own rule check on the layout" }];
}

/** Where a library has tap cells, the others seldom tie their own wells. LEF does not say how far apart taps may be. */
function missingTaps({ macros }: Lef): Diagnostic[] {
  const tap = [...macros.values()].find(
    ({ subclass, pins }) => subclass === 'welltap' && [...pins.values()].every(isSupply),
  );
  if (!tap) return [];
  const message = `hlsc places no well taps, such as the library's \`${tap.name}\`, so the cells' wells may float`;
  return [
    { severity: 'warning', message, help: 'before manufacture, add taps at the pitch that the process asks for' },
  ];
}
