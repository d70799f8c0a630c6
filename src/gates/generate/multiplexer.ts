import { groupBy, range } from '../../support/collections.ts';
import { FALSE, TRUE, not, type Literal, type Network, type Word } from '../logic/network.ts';

export interface Way {
  readonly when: Literal;
  readonly value: Word;
}

/** The OR of the enabled values. Ways that agree on a bit share one gate for it. */
export function andOr(network: Network, ways: readonly Way[], width: number): Word {
  return range(width).map((bit) => sumOfTerms(network, termsOf(network, ways, bit), 0));
}

/** As `andOr`, where exactly one way is enabled at any time, so that the constant ones can be left out instead. */
export function oneOf(network: Network, ways: readonly Way[], width: number): Word {
  return range(width).map((bit) => {
    const terms = termsOf(network, ways, bit);
    if (terms.length === 1) return terms[0].value;
    if (terms.length === 2) {
      const [first, second] = terms.toSorted((a, b) => a.ways - b.ways);
      return network.mux(first.when, first.value, second.value);
    }
    const has = (constant: Literal): boolean => terms.some(({ value }) => value === constant);
    return sumOfTerms(network, withDefault(network, terms), has(TRUE) && !has(FALSE) ? 1 : 0);
  });
}

/** A value that most ways share is enabled by the absence of the others, which takes fewer gates. */
function withDefault(network: Network, terms: readonly Term[]): readonly Term[] {
  const common = terms.find(({ ways }) => ways >= terms.length);
  const others = terms.filter((term) => term !== common);
  return common ? [...others, { ...common, when: not(network.any(others.map(({ when }) => when))) }] : terms;
}

interface Term {
  readonly when: Literal;
  readonly value: Literal;
  readonly ways: number;
}

function termsOf(network: Network, ways: readonly Way[], bit: number): Term[] {
  const possible = ways.filter(({ when }) => when !== FALSE);
  return [...groupBy(possible, ({ value }) => value[bit])].map(([value, group]) => ({
    when: network.any(group.map(({ when }) => when)),
    value,
    ways: group.length,
  }));
}

function sumOfTerms(network: Network, terms: readonly Term[], inverted: 0 | 1): Literal {
  return network.any(terms.map(({ when, value }) => network.and(when, value ^ inverted))) ^ inverted;
}
