import { range } from '../../src/support/collections.ts';
import { asInteger, fitted, integer, integerIn, numeral, valueIn } from './integers.ts';
import { deeper, type Scope, type Subprogram } from './scope.ts';
import { anyFamily, anyWidth, BOOLEAN, lengthOf, LOGIC, markOf, rangeText, subtypeOf, vectorOf } from './types.ts';
import type { Bounds, Enumeration, IndexRange, Named, Type, Vector } from './types.ts';
import { bitString, hasArithmetic, integerOperand, vector } from './vectors.ts';

function index(scope: Scope, bounds: Bounds) {
  const varies = scope.depth >= 0 && scope.choose.chance(0.45);
  return varies ? integerIn({ ...scope, depth: Math.min(scope.depth, 1) - 1 }, bounds) : `${valueIn(scope, bounds)}`;
}

function slice(scope: Scope, name: string, type: Vector): Named {
  const { choose } = scope;
  const width = choose.between(1, lengthOf(type));
  const lows = { low: type.low, high: type.high - width + 1 };
  const low = valueIn(scope, lows);
  const part = { ...type, low, high: low + width - 1 };
  if (scope.depth < 0 || !choose.chance(0.25)) return { name: `${name}(${rangeText(part)})`, type: part };
  const start = integerIn({ ...scope, depth: -1 }, lows);
  const end = `${start} + ${width - 1}`;
  const text = `${name}(${type.ascending ? `${start} to ${end}` : `${end} downto ${start}`})`;
  // Its bounds are not known, so it is only ever used whole.
  return width <= 16 ? { name: text, type: vectorOf(type.family, width) } : { name, type };
}

/** An element, a field, a bit or a slice of an object; with `scalar`, never an array or a record. */
export function partOf(scope: Scope, object: Named, scalar: boolean): Named {
  const { choose } = scope;
  const { name, type } = object;
  if (type.kind === 'vector') {
    const [whole, bit] = [() => object, () => ({ name: `${name}(${index(scope, type)})`, type: LOGIC })];
    return choose.oneOf(whole, whole, whole, whole, bit, () => slice(scope, name, type));
  }
  if ((type.kind !== 'array' && type.kind !== 'record') || (!scalar && !choose.chance(0.7))) return object;
  if (type.kind === 'record') {
    const field = choose.pick(type.fields);
    return partOf(scope, { name: `${name}.${field.name}`, type: field.type }, scalar);
  }
  const indexes = type.ranges.map((bounds) => index(scope, bounds));
  return partOf(scope, { name: `${name}(${indexes.join(', ')})`, type: type.element }, scalar);
}

/** A scalar or a vector in some readable object, the later ones being likelier. */
export function reference(scope: Scope): Named {
  const { choose, readable } = scope;
  const place = () => choose.below(readable.length);
  return choose.part('reference', () => partOf(scope, readable[Math.max(place(), place())], true));
}

export function call(scope: Scope, { name, inputs }: Subprogram, last?: string) {
  const actuals = [...inputs.map((type) => expression(scope, type)), ...(last ? [last] : [])];
  const byName = scope.choose.chance(0.2);
  return `${name}(${(byName ? actuals.map((actual, place) => `p${place} => ${actual}`).reverse() : actuals).join(', ')})`;
}

const RELATIONS = ['=', '/=', '<', '<=', '>', '>='];

function vectorRelation(scope: Scope, relation: string) {
  const { choose } = scope;
  const type = vectorOf(anyFamily(choose), anyWidth(choose));
  const numeric = hasArithmetic(scope, type.family);
  const other = choose.oneOf(
    () => vector(scope, type),
    numeric && (() => integerOperand(scope, type.family)),
    () => vector(scope, vectorOf(type.family, anyWidth(choose))),
  );
  const sides = [vector(scope, type), other];
  return `(${(choose.chance(0.3) ? sides.reverse() : sides).join(` ${relation} `)})`;
}

export function condition(outer: Scope): string {
  const { choose, dialect } = outer;
  const scope = deeper(outer);
  const literal = () => choose.pick(['false', 'true']);
  const test = () => {
    const object = reference(scope);
    if (object.type.kind === 'boolean') return object.name;
    if (object.type.kind === 'logic') return `(${object.name} = '${choose.below(2)}')`;
    if (object.type.kind === 'enumeration')
      return `(${object.name} ${choose.pick(RELATIONS)} ${choose.pick(object.type.literals)})`;
    const whole = asInteger(scope, object);
    return `(${whole.text} ${choose.pick(RELATIONS)} ${numeral(valueIn(scope, whole))})`;
  };
  const name = outer.readable.length > 0 && test;
  const composite = scope.types.find(({ kind }) => kind !== 'enumeration');
  const logic = () => `${markOf(dialect, LOGIC)}'(${expression(scope, LOGIC)})`;
  return choose.part('condition', () => {
    if (outer.depth <= 0) return choose.oneOf(name, literal, ...range(12).map(() => name));
    return choose.oneOf(
      name,
      () => `(${integer(scope).text} ${choose.pick(RELATIONS)} ${integer(scope).text})`,
      name,
      () => vectorRelation(scope, choose.pick(RELATIONS)),
      () =>
        `(${condition(scope)} ${choose.pick(['and', 'or', 'and', 'or', 'xor', 'nand', 'nor', '='])} ${condition(scope)})`,
      () =>
        choose.oneOf(
          () => `(not ${condition(scope)})`,
          composite &&
            (() => `(${expression(scope, composite)} ${choose.pick(['=', '/='])} ${expression(scope, composite)})`),
          dialect.modern && (() => `(?? ${logic()})`),
          dialect.arithmetic === 'numeric_std' &&
            (() =>
              `std_match(${vector(scope, vectorOf('unsigned', 3))}, unsigned'("${choose.pick(['1--', '-01', '0-0'])}"))`),
          () => `(${logic()} = ${logic()})`,
        ),
    );
  });
}

function logic(outer: Scope): string {
  const { choose, dialect } = outer;
  const scope = deeper(outer);
  const mark = markOf(dialect, LOGIC);
  const literal = () => `'${choose.below(2)}'`;
  const bit = () => {
    const bits = scope.readable.filter(({ type }) => type.kind === 'logic' || type.kind === 'vector');
    if (bits.length === 0) return `to_logic(${condition(scope)})`;
    const { name, type } = choose.pick(bits);
    return type.kind === 'vector' ? `${name}(${index(scope, type)})` : name;
  };
  const plain = () => vector(scope, vectorOf('plain', anyWidth(choose)));
  const operator = () => choose.pick(['and', 'or', 'xor', 'nand', 'nor', 'xnor']);
  const number = () => vector(scope, vectorOf('unsigned', 3));
  if (outer.depth <= 0) return choose.oneOf(literal, bit, bit, bit);
  return choose.oneOf(
    literal,
    bit,
    () => `to_logic(${condition(scope)})`,
    () => `${mark}'(not ${logic(scope)})`,
    () => `${mark}'(${logic(scope)} ${operator()} ${logic(scope)})`,
    dialect.modern && (() => `(${operator()} ${plain()})`),
    mark === 'std_logic' && (() => `${operator()}_reduce(${plain()})`),
    dialect.modern &&
      dialect.arithmetic === 'numeric_std' &&
      (() => `(${number()} ?${choose.pick(RELATIONS)} ${number()})`),
  );
}

function enumeration(scope: Scope, type: Enumeration): string {
  const { choose } = scope;
  const position = () => fitted(integer(deeper(scope)), { low: 0, high: type.literals.length - 1 }).text;
  return choose.oneOf(
    () => choose.pick(type.literals),
    () => `${type.name}'val(${position()})`,
    scope.depth > 0 && (() => `(${expression(deeper(scope), type)} + ${expression(deeper(scope), type)})`),
  );
}

export function arrayAggregate(scope: Scope, [bounds, ...inner]: readonly IndexRange[], element: Type): string {
  const { choose } = scope;
  const item = () =>
    inner.length > 0
      ? arrayAggregate(scope.inferred ? { ...scope, readable: [] } : scope, inner, element)
      : expression(scope, element);
  const length = lengthOf(bounds);
  const associations = choose.oneOf(
    () => [`others => ${item()}`],
    length > 1 && length < 9 && (() => range(length).map(item)),
    () => [`${valueIn(scope, bounds)} => ${item()}`, `others => ${item()}`],
    length > 2 &&
      (() => [`${rangeText({ ...bounds, low: bounds.low + 1 })} => ${item()}`, `${bounds.low} => ${item()}`]),
  );
  return `(${associations.join(', ')})`;
}

/** An expression whose every value belongs to the type. */
export function expression(scope: Scope, type: Type): string {
  const { choose } = scope;
  if (type.kind === 'integer') return integerIn(scope, type);
  if (type.kind === 'vector') return vector(scope, type);
  if (type === BOOLEAN) return condition(scope);
  return choose.part('expression', () => {
    if (!('name' in type)) return logic(scope);
    const objects = scope.readable.filter((object) => object.type === type);
    const callee = scope.depth > 0 ? scope.functions.find(({ result }) => result === type) : undefined;
    const inner = deeper(scope);
    const built = () => {
      if (type.kind === 'enumeration') return enumeration(scope, type);
      if (type.kind === 'array') return `${type.name}'${arrayAggregate(inner, type.ranges, type.element)}`;
      const fields = type.fields.map((field) => `${field.name} => ${expression(inner, field.type)}`);
      return `${type.name}'(${(choose.chance(0.3) ? fields.reverse() : fields).join(', ')})`;
    };
    return choose.oneOf(
      built,
      objects.length > 0 && (() => choose.pick(objects).name),
      callee && (() => call(inner, callee)),
    );
  });
}

/** A static value, as an initial value or a constant needs. */
export function literalOf(scope: Scope, type: Type): string {
  const { choose } = scope;
  const list = (items: string[], first: string) => `(${items.length === 1 ? `${first} => ` : ''}${items.join(', ')})`;
  return choose.part('literal', () => {
    switch (type.kind) {
      case 'logic':
        return `'${choose.below(2)}'`;
      case 'boolean':
        return choose.pick(['false', 'true']);
      case 'integer':
        return `${valueIn(scope, type)}`;
      case 'enumeration':
        return choose.pick(type.literals);
      case 'vector':
        return choose.chance(0.6) ? bitString(scope, lengthOf(type)) : "(others => '0')";
      case 'record':
        return list(
          type.fields.map((field) => literalOf(scope, field.type)),
          type.fields[0].name,
        );
      case 'array': {
        const [bounds, ...ranges] = type.ranges;
        return list(
          range(lengthOf(bounds)).map(() => literalOf(scope, ranges.length > 0 ? { ...type, ranges } : type.element)),
          'others',
        );
      }
    }
  });
}

/** The end of an object's declaration. Only a type with no 'U' among its values may do without an initial value. */
export function initially(scope: Scope, type: Type) {
  const safe = scope.dialect.arithmetic === 'numeric_bit' || ['integer', 'boolean', 'enumeration'].includes(type.kind);
  return `${subtypeOf(scope.dialect, type)}${safe && scope.choose.chance(0.25) ? '' : ` := ${literalOf(scope, type)}`}`;
}
