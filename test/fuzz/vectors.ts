import { range } from '../../src/support/collections.ts';
import { call, expression, reference } from './expressions.ts';
import { asInteger, fitted, integer, integerIn, type Whole } from './integers.ts';
import { deeper, type Scope } from './scope.ts';
import { anyFamily, anyWidth, lengthOf, LOGIC, markOf, vectorOf, type Family, type Vector } from './types.ts';

// Each expression here has its type whatever its context, and the length that is asked for.

function qualified({ dialect }: Scope, type: Vector, text: string) {
  return `${markOf(dialect, type)}'(${text})`;
}

export function bitString({ choose, dialect }: Scope, width: number) {
  const fill = choose.pick(['0', '', '', '1']);
  const digits = range(width)
    .map(() => fill || choose.below(2))
    .join('');
  const value = BigInt(`0b${digits}`);
  return choose.oneOf(
    () => `"${digits}"`,
    width % 4 === 0 && (() => `x"${value.toString(16).padStart(width / 4, '0')}"`),
    () => `"${digits}"`,
    dialect.modern && (() => choose.pick([`${width}d"${value}"`, `${width}ux"${value.toString(16)}"`])),
  );
}

function isOld({ dialect }: Scope) {
  return dialect.arithmetic === 'std_logic_arith';
}

function cast(scope: Scope, text: string, from: Family, to: Family) {
  return from === to ? text : `${markOf(scope.dialect, vectorOf(to, 1))}(${text})`;
}

/** Any vector as one of another family and length. */
function adapted(scope: Scope, text: string, from: Vector, to: Vector) {
  if (lengthOf(from) === lengthOf(to)) return cast(scope, text, from.family, to.family);
  if (isOld(scope) && from.family === 'plain' && scope.choose.chance(0.5)) {
    return cast(scope, `${scope.choose.pick(['ext', 'sxt'])}(${text}, ${lengthOf(to)})`, 'plain', to.family);
  }
  const family = from.family === 'plain' ? 'unsigned' : from.family;
  const number = cast(scope, text, from.family, family);
  if (isOld(scope)) return `conv_${markOf(scope.dialect, to)}(${number}, ${lengthOf(to)})`;
  return cast(scope, `resize(${number}, ${lengthOf(to)})`, family, to.family);
}

function fromInteger(scope: Scope, whole: Whole, to: Vector) {
  if (isOld(scope)) return `conv_${markOf(scope.dialect, to)}(${whole.text}, ${lengthOf(to)})`;
  const family = whole.low < 0 || to.family === 'signed' ? 'signed' : 'unsigned';
  return cast(scope, `to_${family}(${whole.text}, ${lengthOf(to)})`, family, to.family);
}

export function hasArithmetic({ dialect }: Scope, family: Family) {
  return family !== 'plain' || dialect.plain !== undefined;
}

/** An integer that the family's operators take beside a vector. It need not fit in the vector. */
export function integerOperand(scope: Scope, family: Family) {
  return integerIn(scope, { low: family === 'signed' ? -200 : 0, high: 200 });
}

function sum(scope: Scope, type: Vector) {
  const { choose, dialect } = scope;
  const [width, { family }] = [lengthOf(type), type];
  const other = choose.oneOf(
    () => vector(scope, type),
    () => vector(scope, vectorOf(family, choose.between(1, width))),
    () => integerOperand(scope, family),
    isOld(scope) &&
      family === 'signed' &&
      width > 1 &&
      (() => vector(scope, vectorOf('unsigned', choose.between(1, width - 1)))),
    (isOld(scope) || (dialect.modern && dialect.arithmetic === 'numeric_std')) &&
      width > 1 &&
      (() => `std_logic'(${expression(scope, LOGIC)})`),
  );
  const sides = [vector(scope, type), other];
  return qualified(scope, type, (choose.chance(0.3) ? sides.reverse() : sides).join(choose.pick([' + ', ' - '])));
}

function product(scope: Scope, to: Vector) {
  const { choose } = scope;
  const { family } = to;
  const a = vectorOf(family, choose.between(1, 8));
  const byInteger = !isOld(scope) && family !== 'plain' && choose.chance(0.3);
  const mixed = isOld(scope) && family === 'signed' && choose.chance(0.3);
  const b = byInteger ? a : vectorOf(mixed ? 'unsigned' : family, choose.between(1, 8));
  const type = vectorOf(family, lengthOf(a) + lengthOf(b) + Number(mixed));
  const text = `${vector(scope, a)} * ${byInteger ? integerOperand(scope, family) : vector(scope, b)}`;
  return adapted(scope, qualified(scope, type, text), type, to);
}

function division(scope: Scope, to: Vector) {
  const { choose } = scope;
  const operator = choose.pick(['/', 'mod', 'rem']);
  const [a, b] = range(2).map(() => vectorOf(to.family, choose.between(2, 8)));
  const byInteger = choose.chance(0.4);
  const divisor = byInteger
    ? integerIn(
        scope,
        choose.pick([
          { low: 1, high: 9 },
          { low: 4, high: 4 },
          { low: 3, high: 3 },
        ]),
      )
    : `(${vector(scope, b)} or to_${to.family}(${2 ** choose.below(lengthOf(b) - 1)}, ${lengthOf(b)}))`;
  return adapted(scope, `(${vector(scope, a)} ${operator} ${divisor})`, byInteger || operator === '/' ? a : b, to);
}

function shift(scope: Scope, type: Vector) {
  const { choose, dialect } = scope;
  const text = vector(scope, type);
  const most = lengthOf(type) + 2;
  const operator = (...more: string[]) =>
    `(${text} ${choose.pick(['sll', 'srl', 'rol', 'ror', ...more])} ${integerIn(scope, { low: choose.pick([0, -most]), high: most })})`;
  if (type.family === 'plain') {
    if (dialect.arithmetic === 'numeric_bit') return operator('sla', 'sra');
    if (dialect.modern) return operator();
    if (!dialect.plain) return `(not ${text})`;
  }
  if (isOld(scope) || type.family === 'plain') {
    const count = vector(scope, vectorOf(type.family === 'plain' ? 'plain' : 'unsigned', choose.between(1, 4)));
    return qualified(scope, type, `${choose.pick(['shl', 'shr'])}(${text}, ${count})`);
  }
  if (choose.chance(0.4)) return dialect.modern ? operator('sla', 'sra') : operator();
  const name = choose.pick(['shift_left', 'shift_right', 'shift_right', 'rotate_left', 'rotate_right']);
  return `${name}(${text}, ${integerIn(scope, { low: 0, high: most })})`;
}

function bitwise(scope: Scope, to: Vector) {
  const { choose, dialect } = scope;
  const type = isOld(scope) ? vectorOf('plain', lengthOf(to)) : to;
  const a = vector(scope, type);
  const operator = choose.pick(['and', 'or', 'xor', 'xor', 'nand', 'nor', 'xnor']);
  const text = choose.oneOf(
    () => `not ${a}`,
    () => `${a} ${operator} ${vector(scope, type)}`,
    dialect.modern && (() => `${a} ${operator} ${markOf(dialect, LOGIC)}'(${expression(scope, LOGIC)})`),
    () => `${a} ${operator} ${vector(scope, type)}`,
  );
  return cast(scope, qualified(scope, type, text), type.family, to.family);
}

function concatenation(scope: Scope, type: Vector) {
  const left = scope.choose.between(1, lengthOf(type) - 1);
  const part = (width: number) =>
    width === 1 ? expression(scope, LOGIC) : vector(scope, vectorOf(type.family, width));
  return qualified(scope, type, `${part(left)} & ${part(lengthOf(type) - left)}`);
}

function named(scope: Scope, to: Vector) {
  const object = reference(scope);
  if (object.type.kind === 'vector') return adapted(scope, object.name, object.type, to);
  return fromInteger(scope, asInteger(scope, object), to);
}

export function vector(outer: Scope, type: Vector): string {
  const { choose, dialect } = outer;
  const scope = deeper(outer);
  const literal = () => qualified(scope, type, bitString(scope, lengthOf(type)));
  const name = outer.readable.length > 0 && (() => named(scope, type));
  const numeric = hasArithmetic(scope, type.family);
  const recent = !isOld(scope) && type.family !== 'plain';
  const callee = scope.functions.findLast(({ result }) => result.kind === 'vector');
  const other = () => {
    const from = vectorOf(anyFamily(choose), anyWidth(choose));
    return adapted(scope, vector(scope, from), from, type);
  };
  const rarity = () =>
    choose.oneOf(
      type.family === 'signed' && (() => qualified(scope, type, `${choose.pick(['-', 'abs '])}${vector(scope, type)}`)),
      recent && (() => division(scope, type)),
      () => fromInteger(scope, fitted(integer(scope), { low: -1000, high: 1000 }), type),
      recent &&
        dialect.modern &&
        (() => `${choose.pick(['minimum', 'maximum'])}(${vector(scope, type)}, ${vector(scope, type)})`),
      callee && (() => adapted(scope, call(scope, callee), callee.result as Vector, type)),
      scope.generics.length > 0 &&
        (() =>
          cast(
            scope,
            `${choose.pick(scope.generics)}(${vector(scope, { ...type, family: 'unsigned' })})`,
            'unsigned',
            type.family,
          )),
    );
  return choose.part('vector', () => {
    if (outer.depth <= 0) return choose.oneOf(literal, name, name, name, name);
    return choose.oneOf(
      literal,
      name,
      name,
      name,
      numeric && (() => sum(scope, type)),
      numeric && (() => sum(scope, type)),
      numeric && (() => product(scope, type)),
      other,
      () => bitwise(scope, type),
      () => shift(scope, type),
      lengthOf(type) > 1 && (() => concatenation(scope, type)),
      rarity,
      rarity,
    );
  });
}
