import type { VNode } from 'preact';
import { sumBy } from '../../../support/collections.ts';
import { counted, listed } from '../../../support/words.ts';
import { formatArea } from '../../quantities.ts';
import type { Focus, Linked } from '../common/focus.ts';
import { byName } from '../common/format.ts';
import { useLinks } from '../common/links.tsx';

/** What is chosen, and all that it leads to, from the source down to the cells. */
export function Trail({ design, hint }: { design: Linked; hint: string }): VNode {
  const { choice, focus, choose } = useLinks();
  return (
    <footer class="trail">
      <p role="status">
        {choice && focus ? (
          <>
            <b>{choice.title}</b>
            {stagesOf(focus, design).map((stage) => stage !== choice.title && <span>{stage}</span>)}
          </>
        ) : (
          <span class="note">{hint}</span>
        )}
      </p>
      {choice && <button onClick={() => choose(undefined)}>Clear (Esc)</button>}
    </footer>
  );
}

function stagesOf({ places, operations, modules, origins }: Focus, design: Linked): string[] {
  const lit = [...origins].map((origin) => design.origins[origin]);
  const cells = sumBy(lit, (origin) => origin.cells);
  const areaUm2 = sumBy(lit, (origin) => origin.areaUm2);
  const stages = [
    places.size > 2 ? counted(places.size, 'line') : [...places].sort(byName).join(', '),
    operations.size > 0 && counted(operations.size, 'operation'),
    listed([...modules].sort(byName)),
    lit.length > 0 && `${counted(cells, 'cell')}, ${formatArea(areaUm2)}`,
  ];
  return stages.flatMap((stage) => stage || []);
}
