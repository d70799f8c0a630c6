/** Where a library's cells carry their supplies, read from the cells' own pins. */
import { groupBy, minBy } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Lef, Macro, Site } from '../../technology/lef/lef.ts';
import { isSupply } from '../../technology/lef/rules.ts';

export interface Rails {
  /** An index into the routing layers. */
  readonly layer: number;
  readonly bottom: Rail;
  readonly top: Rail;
}

/** A band through a row that is not flipped. */
export interface Rail {
  readonly name: string;
  readonly use: 'power' | 'ground';
  readonly y1: number;
  readonly y2: number;
}

/** The rails that most cells have. */
export function findRails(lef: Lef, site: Site): Rails {
  const found = [...lef.macros.values()]
    .filter((macro) => macro.class === 'core' && macro.height === site.height)
    .flatMap((macro) => railsOf(lef, macro) ?? []);
  const commonest = minBy(groupBy(found, (rails) => JSON.stringify(rails)).values(), (same) => -same.length);
  return (
    commonest?.[0] ??
    fail('input', 'the cells of the LEF have no power and ground rails along their top and bottom edges', {
      help: 'supply pins need USE POWER and USE GROUND',
    })
  );
}

function railsOf(lef: Lef, macro: Macro): Rails | undefined {
  for (const [layer, { name }] of lef.routingLayers.entries()) {
    const bottom = railNear(macro, name, 0);
    const top = railNear(macro, name, macro.height);
    if (bottom && top && bottom.use !== top.use) return { layer, bottom, top };
  }
  return undefined;
}

/** The band that a supply pin covers on both sides of the cell, next to one of its edges. */
function railNear(macro: Macro, layer: string, edgeY: number): Rail | undefined {
  for (const pin of [...macro.pins.values()].filter(isSupply)) {
    const rects = pin.shapes
      .filter((shape) => shape.layer === layer)
      .map((shape) => shape.rect)
      .filter(({ y1, y2 }) => Math.max(y1 - edgeY, edgeY - y2) < macro.height / 8);
    const left = minBy(rects, ({ x1 }) => x1);
    const right = minBy(rects, ({ x2 }) => -x2);
    if (!left || !right || left.x1 > 0 || right.x2 < macro.width) continue;
    const [y1, y2] = [Math.max(left.y1, right.y1), Math.min(left.y2, right.y2)];
    if (y1 < y2) return { name: pin.name, use: pin.use === 'power' ? 'power' : 'ground', y1, y2 };
  }
  return undefined;
}
