import type { Builder } from '../../ir/builder.ts';
import { constantOf, type Node } from '../../ir/node.ts';
import { signalPiecesOf } from '../../ir/pieces.ts';
import { entryOf, flatten } from '../../support/collections.ts';
import type { ControlTable } from '../control/signals.ts';

/** A value that must get through in certain states. */
export interface Way {
  readonly value: Node;
  readonly states: readonly number[];
  /** Only this many low bits matter. */
  readonly relevantBits?: number;
}

/**
 * One way for each distinct value. A way also stands in for a narrower one that it agrees with, unless it has further
 * sources: those might be unknown then, or might change while a multicycle unit works.
 */
export function merged(build: Builder, ways: readonly Way[]): Way[] {
  const bitsOf = ({ value, relevantBits }: Way): number => relevantBits ?? value.width;
  const statesOf = new Map<Node, Set<number>>();
  for (const way of ways.toSorted((a, b) => bitsOf(b) - bitsOf(a))) {
    let { value } = way;
    if (bitsOf(way) < value.width && !statesOf.has(value)) {
      const relevant = build.slice(value, 0, bitsOf(way));
      const sourcesOf = (node: Node): number => new Set(signalPiecesOf(node).map(({ base }) => base)).size;
      const standsIn = (other: Node): boolean =>
        build.slice(other, 0, relevant.width) === relevant && sourcesOf(other) === sourcesOf(relevant);
      value = [...statesOf.keys()].find(standsIn) ?? value;
    }
    for (const state of way.states) entryOf(statesOf, value, () => new Set()).add(state);
  }
  return [...statesOf].map(([value, states]) => ({ value, states: [...states] }));
}

/** Builds multiplexers, and counts their inputs. */
export class Multiplexers {
  inputBits = 0;

  constructor(
    private readonly build: Builder,
    private readonly table: ControlTable,
  ) {}

  /**
   * Gives each way's value in its states, and anything in the others. It is an AND-OR with one select for each way,
   * which is smaller than a tree and passes no glitch from a way that is off. `steady` selects do not glitch either.
   */
  choose(name: string, choices: readonly Way[], steady = false): Node {
    const { build } = this;
    const ways = merged(build, choices);
    if (ways.length === 1) return ways[0].value;
    const needed = new Set(flatten(ways.map(({ states }) => states)));
    const select = (signal: string, { states }: Way): Node =>
      this.table.signal({ name: signal, high: states, needed, registered: steady });
    const live = ways.filter(({ value }) => constantOf(value) !== 0n);
    if (ways[0].value.width === 1 && live.length === 1 && constantOf(live[0].value) === 1n)
      return select(name, live[0]);
    this.count(ways);
    if (live.length === 2 && ways.length === 2)
      return build.select(select(`${name}_select`, live[0]), live[0].value, live[1].value);
    return build.mux(live.map((way, index) => ({ when: select(`${name}_select_${index}`, way), value: way.value })));
  }

  count(ways: readonly Way[]): void {
    if (ways.length > 1) this.inputBits += ways.length * ways[0].value.width;
  }
}
