/** The controller as a state diagram, and as a table of what each state does and which signals it raises. */
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { groupBy } from '../../../support/collections.ts';
import { CONTROL, NEUTRAL } from '../../../support/module-colours.ts';
import { counted } from '../../../support/words.ts';
import type { Machine, State } from '../../pages/report-data.ts';
import type { Choice } from '../common/focus.ts';
import { dotted, shortened } from '../common/format.ts';
import { useLinks } from '../common/links.tsx';
import { Card, Legend } from '../common/parts.tsx';
import { roving } from '../common/roving.ts';
import { Diagram } from '../graph/diagram.tsx';
import { merged, type Arrow, type Box, type Graph } from '../graph/graph.ts';

const STYLES = { 'one-hot': 'A one-hot state machine', binary: 'A binary-coded state machine', microcode: 'Microcode' };
/** With more states than this, the middle of each straight run is drawn as one. */
const MOST_DRAWN_APART = 10;
const MOST_DRAWN = 200;
const WORD_PX = 260;
const WORD_KEYS = [
  ['high', 'signal is 1'],
  ['low', 'is 0'],
  ['free', 'may be either'],
] as const;

export function ControllerView({ machine }: { machine: Machine }): VNode {
  const { style, states, signals } = machine;
  const { mark } = useLinks();
  const graph = useMemo(() => graphOf(states), [states]);
  const size = `${counted(states.length, 'state')} and ${counted(signals.length, 'control signal')}`;
  const hasWords = Boolean(states[0].word);
  return (
    <>
      <Card title="Controller" note={`${STYLES[style]} with ${size}.`}>
        {graph.items.length <= MOST_DRAWN && (
          <div class={graph.items.length > MOST_DRAWN_APART ? 'deep strip' : 'strip'}>
            <Diagram graph={graph} direction="right" gap={30} label="State diagram" />
          </div>
        )}
      </Card>
      <Card title="States" tools={hasWords && <Legend keys={WORD_KEYS} />}>
        <div class="rows states" {...roving('States')}>
          {states.map((state) => (
            <div {...mark(choiceOf([state]))}>
              <b>{state.name}</b>
              <span>
                {state.comments.map((comment) => (
                  <div>{comment}</div>
                ))}
              </span>
              <span class="note">
                {state.transitions.map(({ target, when }, index) => (
                  <div>
                    → {states[target].name} {when === undefined ? index > 0 && 'otherwise' : `if ${when}`}
                  </div>
                ))}
              </span>
              {hasWords && <Word word={state.word!} signals={signals} />}
            </div>
          ))}
        </div>
      </Card>
    </>
  );
}

function Word({ word, signals }: { word: string; signals: readonly string[] }): VNode {
  const marksOf = (value: string): string =>
    [...word].map((bit, index) => (bit === value ? `M${index} 0h.8v1h-.8z` : '')).join('');
  return (
    <svg
      class="word"
      viewBox={`0 0 ${word.length} 1`}
      preserveAspectRatio="none"
      style={{ maxWidth: `${Math.min(WORD_PX, 9 * word.length)}px` }}
    >
      <title>{signals.filter((_, index) => word[index] === '1').join('\n')}</title>
      <path class="high" d={marksOf('1')} />
      <path class="low" d={marksOf('0')} />
      <path class="free" d={marksOf('-')} />
    </svg>
  );
}

function choiceOf(run: readonly State[]): Choice {
  const title = run.length > 1 ? `${run[0].name} … ${run.at(-1)!.name}` : run[0].name;
  return { title, kind: 'operations', operations: run.flatMap(({ operations }) => operations) };
}

function graphOf(states: readonly State[]): Graph {
  const arrows = states.flatMap(({ transitions }, from) =>
    transitions.map(({ target, when }): Arrow => ({ from, to: target, label: when && shortened(when, 28) })),
  );
  const entering = groupBy(arrows, ({ to }) => to);
  const isPlain = (state: number): boolean => state > 0 && states[state]?.transitions.length === 1;
  const follows = (state: number): boolean =>
    isPlain(state) &&
    isPlain(state - 1) &&
    entering.get(state)?.length === 1 &&
    entering.get(state)![0].from === state - 1;
  let run = 0;
  const runs = states.map((_, state) =>
    states.length > MOST_DRAWN_APART && [state - 1, state, state + 1].every(follows) ? run : ++run,
  );
  const graph = merged({ items: states, arrows }, (_, state) => runs[state]);
  const items = graph.items.map((members, index): Box => {
    const choice = choiceOf(members);
    const detail = members.length > 1 ? counted(members.length, 'state') : index === 0 ? 'after reset' : undefined;
    const tip = dotted(choice.title, ...(members.length > 1 ? [] : members[0].comments));
    return { shape: 'state', title: choice.title, detail, tip, colour: index === 0 ? NEUTRAL : CONTROL, choice };
  });
  return { items, arrows: graph.arrows };
}
