import { FALSE, TRUE, not, type Literal } from '../logic/network.ts';
import type { Formula } from './draft.ts';
import { WORDS, type Window } from './window.ts';

/** The literals that are tried in pairs and triples. */
const MOST_FACTORS = 16;

/** The first formula of the window's divisors that equals the root, is lighter than what it frees, and is accepted. */
export function findFormula(window: Window, root: number, accept: (formula: Formula) => boolean): Formula | undefined {
  const factors = [covering(window, 2 * root, TRUE), covering(window, not(2 * root), TRUE)];
  for (let ands = 0; ands < SEARCHES.length && ands < window.freed; ands++) {
    for (let phase = 0; phase < 2; phase++) {
      const inverted = phase as 0 | 1;
      const offer: Offer = (a, b, c, innerInverted) => {
        const formula: Formula = { inputs: [a, b, c], innerInverted, inverted };
        return accept(formula) ? formula : undefined;
      };
      const found = SEARCHES[ands](window, 2 * root + inverted, factors[inverted], offer);
      if (found) return found;
    }
  }
  return undefined;
}

/** Gives the formula, if it is accepted. */
type Offer = (a: Literal, b: Literal, c: Literal, innerInverted: 0 | 1) => Formula | undefined;

/** Looks for the target among the products of its `factors`, which are 1 wherever it is. */
type Search = (window: Window, target: Literal, factors: readonly Literal[], offer: Offer) => Formula | undefined;

/** By the number of ANDs. */
const SEARCHES: readonly Search[] = [findLiteral, findPair, findTriple];

function findLiteral(window: Window, target: Literal, factors: readonly Literal[], offer: Offer): Formula | undefined {
  let found = never(window, target, TRUE) ? offer(FALSE, TRUE, TRUE, 0) : undefined;
  for (let a = 0; a < factors.length && !found; a++) {
    if (never(window, factors[a], not(target))) found = offer(factors[a], TRUE, TRUE, 0);
  }
  return found;
}

function findPair(window: Window, target: Literal, factors: readonly Literal[], offer: Offer): Formula | undefined {
  let found: Formula | undefined;
  for (let a = 0; a < factors.length && !found; a++) {
    for (let b = 0; b < a && !found; b++) {
      if (never(window, factors[a], factors[b], not(target))) found = offer(factors[a], factors[b], TRUE, 0);
    }
  }
  return found;
}

/** Three factors; or one, less the product of two literals that are 1 wherever it exceeds the target. */
function findTriple(window: Window, target: Literal, factors: readonly Literal[], offer: Offer): Formula | undefined {
  let found: Formula | undefined;
  for (let a = 0; a < factors.length && !found; a++) {
    for (let b = 0; b < a; b++) {
      for (let c = 0; c < b && !found; c++) {
        if (never(window, factors[a], factors[b], factors[c], not(target))) {
          found = offer(factors[c], factors[b], factors[a], 0);
        }
      }
    }
    const excess = covering(window, factors[a], not(target));
    for (let b = 0; b < excess.length; b++) {
      for (let c = 0; c < b && !found; c++) {
        if (never(window, excess[b], excess[c], target)) found = offer(factors[a], excess[b], excess[c], 1);
      }
    }
  }
  return found;
}

/** The divisors' literals that are 1 wherever both `a` and `b` are. */
function covering(window: Window, a: Literal, b: Literal): Literal[] {
  const { divisors, truths } = window;
  const first = window.at(a);
  const second = window.at(b);
  const found: Literal[] = [];
  for (let index = 0; index < divisors.length && found.length < MOST_FACTORS; index++) {
    const at = window.at(2 * divisors[index]);
    let ones = 0;
    let zeros = 0;
    for (let word = 0; word < WORDS && (ones === 0 || zeros === 0); word++) {
      const both = truths[first + word] & truths[second + word];
      ones |= both & truths[at + word];
      zeros |= both & ~truths[at + word];
    }
    if (zeros === 0) found.push(2 * divisors[index]);
    else if (ones === 0) found.push(not(2 * divisors[index]));
  }
  return found;
}

/** Whether the AND of the literals is 0 everywhere. */
function never(window: Window, a: Literal, b: Literal, c = TRUE, d = TRUE): boolean {
  const { truths } = window;
  const p = window.at(a);
  const q = window.at(b);
  const r = window.at(c);
  const s = window.at(d);
  for (let word = 0; word < WORDS; word++) {
    if (truths[p + word] & truths[q + word] & truths[r + word] & truths[s + word]) return false;
  }
  return true;
}
