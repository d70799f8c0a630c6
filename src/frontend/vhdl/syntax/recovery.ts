/**
 * Where parsing goes on after a syntax error. The faulty item is skipped whole, with the constructs nested in it, so
 * that its `end` does not raise a second error. Where the nesting itself is broken, the whole design unit is skipped.
 */
import type { IToken, TokenType } from 'chevrotain';
import { T } from './tokens.ts';

const OPENERS = new Set([T.if, T.case, T.loop, T.process, T.block, T.record, T.units]);

/** The index after the item that starts at `start` and went wrong at `fault`, if its end can be told. */
export function endOfItem(tokens: readonly IToken[], start: number, fault: number): number | undefined {
  const open: TokenType[] = [];
  const first = tokens[start]?.tokenType;
  if (first === T.component) open.push(first);
  if ([T.function, T.procedure, T.pure, T.impure, T.package].includes(first)) return undefined;
  for (let at = start; at < tokens.length; at++) {
    const type = tokens[at].tokenType;
    if (type === T.generate || (type === T.begin && open.length === 0)) return undefined;
    if (type === T.end) {
      if (open.pop() !== tokens.at(++at)?.tokenType) return undefined;
    } else if (OPENERS.has(type)) open.push(type);
    else if (type === T[';'] && open.length === 0 && at >= fault) return at + 1;
  }
  return undefined;
}

/** The index of the first token after `fault` that surely starts a design unit. */
export function startOfNextUnit(tokens: readonly IToken[], fault: number): number {
  for (let at = Math.max(fault, 1); at < tokens.length; at++) {
    const starts = [T.library, T.entity, T.architecture, T.package, T.configuration].includes(tokens[at].tokenType);
    if (starts && tokens[at - 1].tokenType === T[';']) return at;
  }
  return tokens.length;
}
