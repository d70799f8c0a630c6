/** report.html: one view at a time, beside the source. */
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { ReportData } from '../../pages/report-data.ts';
import { dotted } from '../common/format.ts';
import { LinkedViews } from '../common/links.tsx';
import { Masthead } from '../common/masthead.tsx';
import { start } from '../common/start.ts';
import { SourcePane } from '../views/source.tsx';
import { Trail } from '../views/trail.tsx';
import './report.css';
import { tabsOf } from './tabs.tsx';

const ROOM_FOR_SOURCE_PX = 1180;

function ReportPage({ data }: { data: ReportData }): VNode {
  const { report, sources } = data;
  const tabs = useMemo(() => tabsOf(data), [data]);
  const fragment = useFragment();
  const shown = tabs.find(({ id }) => `#${id}` === fragment) ?? tabs[0];
  const [showsSource, setShowsSource] = useState(sources.length > 0 && innerWidth >= ROOM_FOR_SOURCE_PX);
  const stage = report.layout ? 'laid out' : report.gates ? 'mapped to gates' : 'estimated';
  const origin = report.schedule ? `${report.interface.timing} timing` : 'from a netlist';
  const choosable = sources.length > 0 ? 'a source line, an operation or a module' : 'a cell';
  return (
    <LinkedViews design={data}>
      <Masthead top={report.top} subtitle={dotted(report.library, origin, stage)}>
        {sources.length > 0 && (
          <button onClick={() => setShowsSource(!showsSource)}>{showsSource ? 'Hide' : 'Show'} source</button>
        )}
      </Masthead>
      <nav aria-label="Views">
        {tabs.map(({ name, id }) => (
          <a href={`#${id}`} aria-current={id === shown.id ? 'page' : undefined}>
            {name}
          </a>
        ))}
      </nav>
      <div class="panes">
        <main key={shown.id}>{shown.view}</main>
        {showsSource && <SourcePane data={data} />}
      </div>
      <Trail design={data} hint={`Choose ${choosable} to light it in every view.`} />
    </LinkedViews>
  );
}

function useFragment(): string {
  const [fragment, setFragment] = useState(location.hash);
  useEffect(() => {
    const update = (): void => setFragment(location.hash);
    update();
    addEventListener('hashchange', update);
    return () => removeEventListener('hashchange', update);
  }, []);
  return fragment;
}

start((data: ReportData) => <ReportPage data={data} />);
