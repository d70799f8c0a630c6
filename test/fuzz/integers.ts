import { sumBy } from '../../src/support/collections.ts';
import { call, condition, reference } from './expressions.ts';
import { deeper, type Scope } from './scope.ts';
import { anyFamily, INTEGERS, lengthOf, vectorOf, type Bounds, type Named, type Vector } from './types.ts';
import { vector } from './vectors.ts';

/** An integer expression, and bounds on its value. */
export interface Whole extends Bounds {
  readonly text: string;
}

export function numeral(value: number) {
  return value < 0 ? `(${value})` : `${value}`;
}

export function valueIn({ choose }: Scope, { low, high }: Bounds) {
  const near = Math.min(high, Math.max(low, 0));
  return choose.oneOf(
    () => Math.min(high, near + choose.below(4)),
    () => choose.between(Math.max(low, near - 300), Math.min(high, near + 300)),
    () => choose.between(low, high),
    () => choose.pick([low, high]),
  );
}

function constant(value: number): Whole {
  return { text: numeral(value), low: value, high: value };
}

/** Brings a value within bounds, so that hardly any run is an error. */
export function fitted(whole: Whole, { low, high }: Bounds): Whole {
  if (whole.low >= low && whole.high <= high) return whole;
  const count = Math.min(high - low + 1, INTEGERS.high);
  const text = `(${whole.text} mod ${count})`;
  return { text: low === 0 ? text : `(${text} + ${numeral(low)})`, low, high: low + count - 1 };
}

export function integerIn(scope: Scope, bounds: Bounds) {
  return fitted(integer(scope), bounds).text;
}

/** For a vector of at most 16 bits. */
function numberOf({ dialect: { arithmetic, plain } }: Scope, text: string, type: Vector): Whole {
  const cast = type.family === 'plain' && !plain;
  const signed = type.family === 'signed' || (type.family === 'plain' && plain === 'std_logic_signed');
  const old = type.family === 'plain' && plain ? plain.startsWith('std_logic') : arithmetic === 'std_logic_arith';
  const count = 2 ** lengthOf(type);
  const low = signed ? -count / 2 : 0;
  return { text: `${old ? 'conv' : 'to'}_integer(${cast ? `unsigned(${text})` : text})`, low, high: low + count - 1 };
}

/** A named scalar or vector as an integer. */
export function asInteger(scope: Scope, { name, type }: Named): Whole {
  switch (type.kind) {
    case 'integer':
      return { ...type, text: name };
    case 'enumeration':
      return { text: `integer(${type.name}'pos(${name}))`, low: 0, high: type.literals.length - 1 };
    case 'vector': {
      if (lengthOf(type) <= 16) return numberOf(scope, name, type);
      const part = { ...type, high: type.low + 7 };
      return numberOf(
        scope,
        `${name}(${part.ascending ? `${part.low} to ${part.high}` : `${part.high} downto ${part.low}`})`,
        part,
      );
    }
    default:
      return { text: `integer(boolean'pos(${name}${type.kind === 'logic' ? " = '1'" : ''}))`, low: 0, high: 1 };
  }
}

function binary(scope: Scope, operator: '+' | '-' | '*'): Whole {
  const limit = operator === '*' ? 2 ** 15 : 2 ** 29;
  const [a, b] = [integer(scope), integer(scope)].map((side) => fitted(side, { low: -limit, high: limit - 1 }));
  const apply = (x: number, y: number) => (operator === '+' ? x + y : operator === '-' ? x - y : x * y);
  const corners = [a.low, a.high].flatMap((x) => [apply(x, b.low), apply(x, b.high)]);
  return { text: `(${a.text} ${operator} ${b.text})`, low: Math.min(...corners), high: Math.max(...corners) };
}

/** A sum of products, as in a filter: what the optimiser reshapes and the binder shares. */
function dotProduct(scope: Scope): Whole {
  const factor = () => fitted(asInteger(scope, reference(scope)), { low: -4096, high: 4095 });
  const terms = scope.choose.list('term', 2, 5, () => {
    const a = factor();
    const b = scope.choose.chance(0.3)
      ? factor()
      : constant(scope.choose.between(0, 40) * scope.choose.pick([1, -1, 3]));
    return { text: `${a.text} * ${b.text}`, size: Math.max(-a.low, a.high) * Math.max(-b.low, b.high) };
  });
  const size = sumBy(terms, (term) => term.size);
  const text = terms
    .map((term) => term.text)
    .reduce((sum, term) => `${sum} ${scope.choose.pick(['+', '+', '-'])} ${term}`);
  return { text: `(${text})`, low: -size, high: size };
}

function division(scope: Scope): Whole {
  const { choose } = scope;
  const a = integer(scope);
  const b = choose.oneOf(
    () => constant(choose.pick([2, 3, 4, 5, 7, 8, 10, 16, 1, -1, -2, -3, -4])),
    () =>
      fitted(
        integer(scope),
        choose.pick([
          { low: 1, high: 8 },
          { low: -5, high: -1 },
        ]),
      ),
  );
  const operator = choose.pick(['/', 'mod', 'rem']);
  const text = `(${a.text} ${operator} ${b.text})`;
  if (operator === 'mod') return b.low > 0 ? { text, low: 0, high: b.high - 1 } : { text, low: b.low + 1, high: 0 };
  const size = operator === '/' ? Math.max(-a.low, a.high) : Math.max(-b.low, b.high) - 1;
  return { text, low: a.low >= 0 && b.low > 0 ? 0 : -size, high: size };
}

export function integer(outer: Scope): Whole {
  const { choose, dialect } = outer;
  const scope = deeper(outer);
  const literal = () => constant(valueIn(scope, { low: -20, high: 300 }));
  const named = outer.readable.length > 0 && (() => asInteger(scope, reference(scope)));
  return choose.part('integer', () => {
    if (outer.depth <= 0) return choose.oneOf(literal, named, named, named);
    return choose.oneOf(
      literal,
      named,
      named,
      named,
      () => binary(scope, '+'),
      () => binary(scope, choose.pick(['-', '+'])),
      () => binary(scope, choose.pick(['*', '*', '-'])),
      () => division(scope),
      named && (() => dotProduct(scope)),
      () => {
        const type = vectorOf(anyFamily(choose), choose.between(1, 8));
        return numberOf(scope, vector(scope, type), type);
      },
      () => rarity(scope, dialect.modern),
    );
  });
}

function rarity(scope: Scope, modern: boolean): Whole {
  const { choose } = scope;
  const a = integer(scope);
  const callee = scope.functions.find(({ result }) => result.kind === 'integer');
  return choose.oneOf<Whole>(
    () => ({ text: `(-${a.text})`, low: -a.high, high: -a.low }),
    () => ({ text: `(abs ${a.text})`, low: 0, high: Math.max(-a.low, a.high) }),
    () => ({ text: `(2 ** ${fitted(a, { low: 0, high: 6 }).text})`, low: 1, high: 64 }),
    () => ({ text: `(${fitted(a, { low: -9, high: 9 }).text} ** 2)`, low: 0, high: 81 }),
    () => ({ text: `integer(boolean'pos(${condition(scope)}))`, low: 0, high: 1 }),
    () => ({ text: `integer(ceil(log2(real(${choose.between(2, 200)}) + 0.5)))`, low: 1, high: 8 }),
    () => ({ text: `integer(round(100.0 * sin(${choose.between(0, 6)}.25)))`, low: -100, high: 100 }),
    modern &&
      (() => {
        const b = integer(scope);
        const text = `${choose.pick(['minimum', 'maximum'])}(integer'(${a.text}), ${b.text})`;
        return { text, low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) };
      }),
    callee && (() => ({ ...(callee.result as Bounds), text: call(scope, callee) })),
  );
}
