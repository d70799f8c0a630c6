/** The first view: the figures that a review starts from. */
import type { VNode } from 'preact';
import { counted, grouped } from '../../../support/words.ts';
import type { ReportData } from '../../pages/report-data.ts';
import { formatArea, formatTime } from '../../quantities.ts';
import type { Report } from '../../report-schema.ts';
import { dotted, estimatedText } from '../common/format.ts';
import { Card, Facts, Figures, type Figure } from '../common/parts.tsx';
import { Accuracy } from './accuracy.tsx';
import { AreaSplit, type AreaColumn } from './area.tsx';
import { ModuleList } from './modules.tsx';

const MOST_PORTS = 12;

export function SummaryView({ data: { report, origins, machine } }: { data: ReportData }): VNode {
  const { estimate, gates, layout } = report;
  const outcome = layout ?? gates;
  const columns: AreaColumn[] = [
    ...(estimate ? [{ label: 'Estimated', figures: estimate }] : []),
    ...(layout ? [{ label: 'Laid out', figures: layout }] : []),
  ];
  const controller = machine && `${counted(machine.states.length, 'state')}, ${machine.style}`;
  return (
    <div class="grid">
      <Figures figures={figuresOf(report)} />
      <Card title="Area" note={(layout ?? estimate)!.wiringUm2 > 0 && 'Wiring is the die less its cells.'}>
        <AreaSplit columns={columns} />
      </Card>
      {origins.length > 0 && (
        <Card title="Largest modules" note="By the area of their cells.">
          <ModuleList origins={origins} most={9} withBars />
        </Card>
      )}
      {estimate && outcome && <Accuracy estimate={estimate} outcome={outcome} />}
      <Card title="Design">
        <Facts
          facts={[...factsOf(report), ['Controller', controller] as const, ...portFactsOf(report)].filter(
            ([, text]) => text,
          )}
        />
      </Card>
    </div>
  );
}

function figuresOf({
  interface: { clock: clockPort, timing },
  clock,
  schedule,
  estimate,
  gates,
  layout,
}: Report): Figure[] {
  const { periodNs, lengthenedFromNs } = clock;
  const megahertz = `${Number((1000 / periodNs).toPrecision(3))} MHz`;
  const figures: Figure[] = [
    {
      label: 'Die area',
      value: formatArea((layout ?? estimate)!.areaUm2),
      remark: layout ? 'laid out' : estimatedText(estimate!.band.area, estimate!.calibrated),
    },
    clockPort === null
      ? { label: 'Delay', value: formatTime(periodNs), remark: 'with no clock' }
      : {
          label: 'Clock',
          value: formatTime(periodNs),
          remark: dotted(megahertz, lengthenedFromNs !== undefined && `from ${formatTime(lengthenedFromNs)}`),
        },
  ];
  if (schedule && timing === 'free') {
    const { intervalCycles, latencyCycles } = schedule;
    const remark = dotted(
      counted(intervalCycles, 'cycle'),
      latencyCycles !== intervalCycles && `latency ${latencyCycles}`,
    );
    figures.push({ label: 'Transaction', value: formatTime(intervalCycles * periodNs), remark });
  }
  const cells = (layout ?? gates)?.cells;
  if (cells !== undefined) {
    const remark = layout ? `${Number((layout.wireLengthUm / 1000).toPrecision(3))} mm of wire` : 'before layout';
    figures.push({ label: 'Cells', value: grouped(cells), remark });
  }
  return figures;
}

function factsOf({ interface: { timing }, schedule, datapath }: Report): (readonly [string, string])[] {
  if (!schedule || !datapath) return [];
  const units = Object.entries(datapath.units).map(([name, count]) => `${count} ${name}`);
  const proof = schedule.provedOptimal ? ', proved the fewest with these units' : '';
  return [
    ['Schedule', timing === 'free' ? counted(schedule.cycles, 'cycle') + proof : "the source's own"],
    ['Units', units.join(', ') || 'none'],
    ['Registers', counted(datapath.registerBits, 'bit')],
    ['Multiplexers', counted(datapath.muxInputBits, 'input bit')],
  ];
}

function portFactsOf({
  interface: { ports, clock, reset, resetActive, start, ready, done },
}: Report): (readonly [string, string])[] {
  const listOf = (side: 'in' | 'out'): string => {
    const names = ports
      .filter(({ name, direction }) => direction === side && name !== clock && name !== reset)
      .map(({ name, bits }) => (bits > 1 ? `${name}[${bits}]` : name));
    const more = names.length - MOST_PORTS;
    return names.slice(0, MOST_PORTS).join(', ') + (more > 0 ? ` and ${more} more` : '');
  };
  const control = [clock, reset && `${reset} (active ${resetActive ? 'high' : 'low'})`, start, ready, done];
  return [
    ['Inputs', listOf('in')],
    ['Outputs', listOf('out')],
    ['Control ports', control.filter(Boolean).join(', ')],
  ];
}
