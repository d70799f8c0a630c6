/** explore.html: the front on the left, and the chosen design on the right. */
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { counted } from '../../../support/words.ts';
import type { ExploreData } from '../../pages/explore-data.ts';
import { dotted } from '../common/format.ts';
import { Masthead } from '../common/masthead.tsx';
import { Card, Legend } from '../common/parts.tsx';
import { start } from '../common/start.ts';
import { Detail } from './detail.tsx';
import './explore.css';
import { FrontList } from './list.tsx';
import { FrontPlot } from './plot.tsx';
import { namedPointsOf, outcomeOf } from './points.ts';

function ExplorePage({ data }: { data: ExploreData }): VNode {
  const { top, library, evaluated, front, knee, dominated, assumptions } = data;
  const points = useMemo(() => namedPointsOf(data), [data]);
  const [chosen, choose] = useState(points[knee]);
  const choosing = { points, chosen, choose };
  const legend = (
    <Legend
      keys={[
        ['on-front', 'front'],
        front.some(({ band }) => band.area + band.period > 0) && ['error-band', 'error band'],
        dominated.length > 0 && ['beaten', 'beaten'],
        points.some(outcomeOf) && ['laid-out', 'laid out'],
      ]}
    />
  );
  return (
    <>
      <Masthead
        top={top}
        subtitle={dotted(library, `${counted(evaluated, 'design')} estimated`, `${front.length} on the front`)}
      />
      <div class="halves">
        <div class="overview">
          <Card title="Area against time" tools={legend} note={assumptions.join(' ')} size="tall">
            <FrontPlot {...choosing} dominated={dominated} />
            <FrontList {...choosing} />
          </Card>
        </div>
        <main>
          <Detail {...choosing} />
        </main>
      </div>
    </>
  );
}

start((data: ExploreData) => <ExplorePage data={data} />);
