/** Units and registers down, steps across. The labels and the ruler stay in sight when the chart scrolls. */
import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { counted } from '../../../support/words.ts';
import type { Timetable } from '../../timetable/timetable.ts';
import { useSize } from '../common/measure.ts';
import { Card, Legend, Toggle } from '../common/parts.tsx';
import { roving } from '../common/roving.ts';
import { stepCountOf, unitRowsOf } from './lanes.ts';
import { LiveBits, RegisterBand } from './lifetimes.tsx';
import { Ruler, type Steps } from './steps.tsx';
import { UnitBand } from './units.tsx';

/** As in schedule.css. */
const LABEL_PX = 150;
const READABLE_STEP_PX = 44;
const LAST_COLUMN_PX = 72;
/** Above this many registers, only their sum is drawn until the reader asks for more. */
const MOST_REGISTERS = 40;

export function ScheduleView({ timetable, size }: { timetable: Timetable; size?: 'bounded' }): VNode {
  const { operations, registers, interval } = timetable;
  const [element, { width }] = useSize<HTMLDivElement>();
  const [widened, setWidened] = useState(false);
  const [everyRegister, setEveryRegister] = useState(false);
  const rows = useMemo(() => unitRowsOf(timetable), [timetable]);
  const count = stepCountOf(timetable);
  const roomPx = Math.max(0, width - LABEL_PX - 1);
  const fittedPx = Math.max(roomPx / (count + 1), (roomPx - LAST_COLUMN_PX) / Math.max(1, count));
  const px = widened ? Math.max(fittedPx, READABLE_STEP_PX) : fittedPx;
  const steps: Steps = { timetable, count, px, width: count * px + Math.min(px, LAST_COLUMN_PX) };
  const manyRegisters = registers.length > MOST_REGISTERS;

  const tools: ComponentChildren = (
    <>
      <Legend
        keys={[
          ['working', 'at work'],
          ['waiting', 'taken, but idle'],
          ['chain', 'chained'],
          ['kept', 'value kept'],
        ]}
      />
      {fittedPx < READABLE_STEP_PX && (
        <Toggle on={widened} onChange={setWidened}>
          Wide steps
        </Toggle>
      )}
      {manyRegisters && (
        <Toggle on={everyRegister} onChange={setEveryRegister}>
          Every register
        </Toggle>
      )}
    </>
  );
  const overlap =
    interval && ` A new transaction starts every ${interval > 1 ? `${interval} steps` : 'step'}; one is shown.`;
  const note = `${counted(operations.length, 'operation')} in ${counted(count, 'step')}.${overlap ?? ''}`;
  return (
    <Card title="Schedule" note={note} tools={tools} size={size}>
      <div ref={element} class="schedule chart" {...roving('Units and registers by steps')}>
        {width > 0 && (
          <>
            <Ruler steps={steps} />
            <UnitBand rows={rows} steps={steps} />
            {registers.length > 0 && <LiveBits steps={steps} />}
            {(everyRegister || !manyRegisters) && <RegisterBand steps={steps} />}
          </>
        )}
      </div>
    </Card>
  );
}
