import { entryOf } from '../../support/collections.ts';
import { FALSE, TRUE, not, type Literal, type Network, type Word } from '../logic/network.ts';
import { wordFrom } from '../logic/word.ts';

export interface Way {
  readonly when: Literal;
  readonly value: Word;
}

/** The OR of the enabled values. Ways that agree on a bit share one gate for it. */
export function andOr(network: Network, ways: readonly Way[], width: number): Word {
  const possible = ways.filter(({ when }) => when !== FALSE);
  return wordFrom(width, (bit) => sumOfTerms(network, termsOf(network, possible, bit), 0));
}

/** As `andOr`, where exactly one way is enabled at any time, so that the constant ones can be left out instead. */
export function oneOf(network: Network, ways: readonly Way[], width: number): Word {
  const possible = ways.filter(({ when }) => when !== FALSE);
  return wordFrom(width, (bit) => {
    const terms = termsOf(network, possible, bit);
    if (terms.length === 1) return terms[0].value;
    if (terms.length === 2) {
      const rarer = terms[1].ways < terms[0].ways ? 1 : 0;
      return network.mux(terms[rarer].when, terms[rarer].value, terms[1 - rarer].value);
    }
    const inverted = termWith(terms, TRUE) && !termWith(terms, FALSE) ? 1 : 0;
    return sumOfTerms(network, withDefault(network, terms), inverted);
  });
}

/** A value that most ways share is enabled by the absence of the others, which takes fewer gates. */
function withDefault(network: Network, terms: readonly Term[]): readonly Term[] {
  const common = terms.find(({ ways }) => ways >= terms.length);
  if (!common) return terms;
  const others = terms.filter((term) => term !== common);
  return [...others, { ...common, when: not(network.any(others.map(({ when }) => when))) }];
}

/** One value of a bit, and the number of ways that give it. */
interface Term {
  when: Literal;
  readonly value: Literal;
  ways: number;
}

/** Up to this many, a search is quicker than a map. */
const FEW_WAYS = 24;

function termsOf(network: Network, ways: readonly Way[], bit: number): Term[] {
  const terms: Term[] = [];
  let groups: Map<Term, Literal[]> | undefined;
  const byValue = ways.length > FEW_WAYS ? new Map<Literal, Term>() : undefined;
  for (const { when, value: word } of ways) {
    const value = word[bit];
    const known = byValue ? byValue.get(value) : termWith(terms, value);
    if (known) {
      groups ??= new Map();
      known.ways = entryOf(groups, known, () => [known.when]).push(when);
      continue;
    }
    terms.push({ when, value, ways: 1 });
    byValue?.set(value, terms[terms.length - 1]);
  }
  if (groups) for (const term of terms) if (term.ways > 1) term.when = network.any(groups.get(term)!);
  return terms;
}

function termWith(terms: readonly Term[], value: Literal): Term | undefined {
  return terms.find((term) => term.value === value);
}

/** With `inverted`, the bit is 1 while no term is enabled, and so the terms that give a 1 cost nothing. */
function sumOfTerms(network: Network, terms: readonly Term[], inverted: 0 | 1): Literal {
  return not(network.all(terms.map(({ when, value }) => not(network.and(when, value ^ inverted))))) ^ inverted;
}
