import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { groupBy, sumBy } from '../../../support/collections.ts';
import { counted } from '../../../support/words.ts';
import type { Origin } from '../../pages/report-data.ts';
import { formatArea } from '../../quantities.ts';
import { dotted, formatShare } from '../common/format.ts';
import { useLinks } from '../common/links.tsx';
import { Bar, Swatch } from '../common/parts.tsx';
import { roving } from '../common/roving.ts';

interface ModuleListProps {
  readonly origins: readonly Origin[];
  /** The rest are taken together. */
  readonly most: number;
  readonly withBars?: boolean;
}

/** The modules by their cells' area, largest first. */
export function ModuleList({ origins, most, withBars }: ModuleListProps): VNode {
  const { mark, colourOf } = useLinks();
  const rows = useMemo(() => rowsOf(origins, most), [origins, most]);
  const totalUm2 = sumBy(rows, ({ areaUm2 }) => areaUm2);
  const largestUm2 = Math.max(...rows.map(({ modules, areaUm2 }) => (modules.length === 1 ? areaUm2 : 0)));
  return (
    <div class={withBars ? 'rows modules with-bars' : 'rows modules'} {...roving('Modules')}>
      {rows.map(({ title, modules, cells, areaUm2 }) => {
        const colour = colourOf(modules.length === 1 ? title : undefined);
        return (
          <div
            {...mark({ title, kind: 'modules', modules }, undefined, colour)}
            title={dotted(title, counted(cells, 'cell'), formatArea(areaUm2))}
          >
            <span class="clipped">
              <Swatch colour={colour} /> {title}
            </span>
            {withBars && (modules.length === 1 ? <Bar to={areaUm2 / largestUm2} /> : <span />)}
            {withBars && <span class="number">{formatArea(areaUm2)}</span>}
            <span class="number note">{formatShare(areaUm2 / totalUm2)}</span>
          </div>
        );
      })}
    </div>
  );
}

interface Row {
  readonly title: string;
  readonly modules: readonly string[];
  readonly cells: number;
  readonly areaUm2: number;
}

function rowsOf(origins: readonly Origin[], most: number): Row[] {
  const total = (title: string, parts: readonly (Origin | Row)[], modules: readonly string[]): Row => ({
    title,
    modules,
    cells: sumBy(parts, ({ cells }) => cells),
    areaUm2: sumBy(parts, ({ areaUm2 }) => areaUm2),
  });
  const rows = [...groupBy(origins, ({ module }) => module)]
    .map(([module, parts]) => total(module, parts, [module]))
    .sort((a, b) => b.areaUm2 - a.areaUm2);
  if (rows.length <= most) return rows;
  const rest = rows.splice(most - 1);
  const others = rest.flatMap(({ modules }) => modules);
  return [...rows, total(`${rest.length} more`, rest, others)];
}
