/** Where the die's area goes, for an estimate and a layout or for two designs side by side. */
import type { VNode } from 'preact';
import { maxOf } from '../../../support/collections.ts';
import { CONTROL, REGISTER } from '../../../support/module-colours.ts';
import { formatArea } from '../../quantities.ts';
import type { Report } from '../../report-schema.ts';
import { formatShare } from '../common/format.ts';
import { Swatch } from '../common/parts.tsx';

export interface AreaColumn {
  readonly label: string;
  readonly figures: NonNullable<Report['estimate' | 'layout']>;
}

interface Share {
  readonly name: string;
  readonly colour: string;
  readonly of: (figures: AreaColumn['figures']) => number | undefined;
}

const SHARES: readonly Share[] = [
  { name: 'Cells', colour: 'oklch(0.67 0.15 255)', of: ({ partsUm2, cellAreaUm2 }) => (partsUm2 ? 0 : cellAreaUm2) },
  { name: 'Units', colour: 'oklch(0.67 0.15 255)', of: ({ partsUm2 }) => partsUm2?.units },
  { name: 'Registers', colour: REGISTER, of: ({ partsUm2 }) => partsUm2?.registers },
  { name: 'Multiplexers, logic', colour: 'oklch(0.78 0.13 80)', of: ({ partsUm2 }) => partsUm2?.multiplexers },
  { name: 'Controller', colour: CONTROL, of: ({ partsUm2 }) => partsUm2?.controller },
  { name: 'Wiring', colour: 'oklch(0.72 0.015 260)', of: ({ wiringUm2 }) => wiringUm2 },
];

function bare(areaUm2: number): string {
  return formatArea(areaUm2).split(' ')[0];
}

/** The parts end to end, on a scale that ends at `fullUm2`. */
export function Stack({ figures, fullUm2 }: { figures: AreaColumn['figures']; fullUm2: number }): VNode {
  return (
    <span class="stack">
      {SHARES.filter(({ of }) => (of(figures) ?? 0) > 0).map(({ name, colour, of }) => (
        <i title={name} style={{ width: `${(100 * of(figures)!) / fullUm2}%`, background: colour }} />
      ))}
    </span>
  );
}

export function AreaSplit({ columns }: { columns: readonly AreaColumn[] }): VNode {
  const shares = SHARES.filter(({ of }) => columns.some(({ figures }) => (of(figures) ?? 0) > 0));
  const largest = maxOf(columns, ({ figures }) => figures.areaUm2);
  return (
    <>
      <div class="stacks" aria-hidden="true">
        {columns.map(({ label, figures }) => (
          <>
            <span class="note">{label}</span>
            <Stack figures={figures} fullUm2={largest} />
          </>
        ))}
      </div>
      <table>
        <thead>
          <tr>
            <th>µm²</th>
            {columns.map(({ label }) => (
              <>
                <th class="number">{label}</th>
                <th />
              </>
            ))}
          </tr>
        </thead>
        <tbody>
          {shares.map(({ name, colour, of }) => (
            <tr>
              <th scope="row">
                <Swatch colour={colour} /> {name}
              </th>
              {columns.map(({ figures }) => (
                <>
                  <td class="number">{bare(of(figures) ?? 0)}</td>
                  <td class="number note">{formatShare((of(figures) ?? 0) / (figures.areaUm2 || 1))}</td>
                </>
              ))}
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th scope="row">Die</th>
            {columns.map(({ figures }) => (
              <>
                <td class="number">{bare(figures.areaUm2)}</td>
                <td />
              </>
            ))}
          </tr>
        </tfoot>
      </table>
    </>
  );
}
