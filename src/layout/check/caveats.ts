/** What a library asks for, and a layout that passes hlsc's check may still lack. */
import { sumBy } from '../../support/collections.ts';
import type { Diagnostic } from '../../support/diagnostic.ts';
import { listed } from '../../support/words.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import { isSupply, rowSite } from '../../technology/lef/rules.ts';
import { SAFE_TAP_DISTANCE_UM } from '../../technology/tap-rule.ts';
import { macroOf, viasByKind, viaShapes } from '../geometry.ts';
import type { Layout } from '../layout.ts';

export function caveatsOf(layout: Layout, lef: Lef): Diagnostic[] {
  return [
    unappliedRules(layout, lef),
    missingTaps(lef),
    distantTaps(lef),
    brokenWells(layout, lef),
    missingEndCaps(lef),
  ].flat();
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

/** Where a library has tap cells, the others seldom tie their own wells. */
function missingTaps({ macros, taps }: Lef): Diagnostic[] {
  const tap = [...macros.values()].find(
    ({ subclass, pins }) => subclass === 'welltap' && [...pins.values()].every(isSupply),
  );
  if (taps || !tap) return [];
  const message = `hlsc can use none of the library's well taps, such as \`${tap.name}\`, so the cells' wells may float`;
  return [
    {
      severity: 'warning',
      message,
      help: 'name a tap that the rails alone connect under `taps.cell` in a library descriptor',
    },
  ];
}

function distantTaps({ taps, dbuPerUm }: Lef): Diagnostic[] {
  if (!taps?.isAssumed || taps.distance <= SAFE_TAP_DISTANCE_UM * dbuPerUm) return [];
  const message = `the flip-flops are so wide that cells may lie ${taps.distance / dbuPerUm} µm from a well tap`;
  return [
    { severity: 'warning', message, help: "give the process's limit as `taps.distanceUm` in a library descriptor" },
  ];
}

/** It is the fillers that carry a well from one cell to the next. */
function brokenWells({ rows, cells, fillers }: Layout, lef: Lef): Diagnostic[] {
  if (!lef.taps) return [];
  const filled = sumBy([...cells, ...fillers], ({ cell }) => macroOf(lef, cell).width);
  if (filled >= sumBy(rows, ({ sites }) => sites) * rowSite(lef)!.width) return [];
  const message = 'the rows have gaps that no filler fits, which may cut wells off from their taps';
  return [{ severity: 'warning', message, help: 'add a filler that is one site wide to the LEF' }];
}

function missingEndCaps(lef: Lef): Diagnostic[] {
  const { height } = rowSite(lef)!;
  const cap = [...lef.macros.values()].find((macro) => macro.class === 'endcap' && macro.height === height);
  if (!cap) return [];
  const message = `hlsc places no end caps, such as the library's \`${cap.name}\``;
  return [{ severity: 'warning', message, help: "run the process's own rule check on the ends of the rows" }];
}
