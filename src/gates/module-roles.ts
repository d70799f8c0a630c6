import type { Rtl } from '../rtl/rtl.ts';
import { groupBy } from '../support/collections.ts';
import type { ModuleRole } from '../support/module-colours.ts';
import type { Span } from '../support/source.ts';
import type { Instance } from './netlist.ts';

/**
 * The modules of a design, named as modules.ts names them, each register with its declaration. Where a name has two
 * meanings, the first here holds. A given netlist has no RTL.
 */
export function moduleRoles(rtl: Rtl | undefined, instances: readonly Instance[]): (ModuleRole & { span?: Span })[] {
  const all: ModuleRole[] = [
    { name: 'controller', kind: 'controller' },
    { name: 'clock', kind: 'clock' },
    ...(rtl?.units ?? []).flatMap(({ name }) => unitRoles(name)),
    ...(rtl?.registers ?? [])
      .filter(({ role }) => role === 'datapath')
      .map(({ variable: { name, span } }) => ({ name, kind: 'register', span }) as const),
    ...[...new Set(instances.map(({ module }) => module))].map((name) => ({ name, kind: 'other' }) as const),
  ];
  return [...groupBy(all, ({ name }) => name).values()].map(([first]) => first);
}

export function unitRoles(unit: string): ModuleRole[] {
  return [
    { name: unit, kind: 'unit', unit },
    { name: `${unit} mux`, kind: 'operands', unit },
  ];
}
