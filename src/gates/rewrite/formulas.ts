import { FALSE, TRUE, not, type Literal } from '../logic/network.ts';
import type { Formula } from './draft.ts';
import { WORDS, type Window } from './window.ts';

/** The literals that are tried in pairs and triples. */
const MOST_FACTORS = 16;

/** The first formula of the window's divisors that equals the root, is lighter than what it frees, and is accepted. */
export function findFormula(window: Window, root: number, accept: (formula: Formula) => boolean): Formula | undefined {
  const { truths, freed } = window;
  /** Whether the AND of four literals is 0 everywhere. */
  const never = (a: Literal, b: Literal, c = TRUE, d = TRUE): boolean => {
    const [p, q, r, s] = [window.at(a), window.at(b), window.at(c), window.at(d)];
    for (let word = 0; word < WORDS; word++) {
      if (truths[p + word] & truths[q + word] & truths[r + word] & truths[s + word]) return false;
    }
    return true;
  };
  /** The divisors' literals that are 1 wherever both `a` and `b` are. */
  const covering = (a: Literal, b: Literal): Literal[] => {
    const found: Literal[] = [];
    for (const divisor of window.divisors) {
      if (found.length >= MOST_FACTORS) break;
      if (never(a, not(2 * divisor), b)) found.push(2 * divisor);
      else if (never(a, 2 * divisor, b)) found.push(not(2 * divisor));
    }
    return found;
  };
  const factors = [covering(2 * root, TRUE), covering(not(2 * root), TRUE)];

  function* formulas(ands: number, inverted: 0 | 1): Generator<Formula> {
    const target = 2 * root + inverted;
    const own = factors[inverted];
    if (ands === 0 && never(target, TRUE)) yield { inputs: [FALSE, TRUE, TRUE], innerInverted: 0, inverted };
    for (let index = 0; index < own.length; index++) {
      const a = own[index];
      if (ands === 0 && never(a, not(target))) yield { inputs: [a, TRUE, TRUE], innerInverted: 0, inverted };
      for (let next = 0; next < index && ands > 0; next++) {
        const b = own[next];
        if (ands === 1 && never(a, b, not(target))) yield { inputs: [a, b, TRUE], innerInverted: 0, inverted };
        for (let last = 0; last < next && ands === 2; last++) {
          const c = own[last];
          if (never(a, b, c, not(target))) yield { inputs: [c, b, a], innerInverted: 0, inverted };
        }
      }
      const excess = ands === 2 ? covering(a, not(target)) : [];
      for (let next = 0; next < excess.length; next++) {
        for (let last = 0; last < next; last++) {
          const [b, c] = [excess[next], excess[last]];
          if (never(b, c, target)) yield { inputs: [a, b, c], innerInverted: 1, inverted };
        }
      }
    }
  }

  for (let ands = 0; ands <= 2 && ands < freed; ands++) {
    for (const inverted of [0, 1] as const)
      for (const formula of formulas(ands, inverted)) if (accept(formula)) return formula;
  }
  return undefined;
}
