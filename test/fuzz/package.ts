import { indent } from '../../src/rtl/text.ts';
import { expression, literalOf } from './expressions.ts';
import { reading, type Scope, type Subprogram } from './scope.ts';
import { declareVariable, owning, statements, type Body } from './statements.ts';
import { anyType, contextClause, declareType, LOGIC, markOf, subtypeOf, type Enumeration, type Type } from './types.ts';

/** A subprogram's specification and what follows it in its body. */
interface Definition {
  readonly head: string;
  readonly rest: readonly string[];
}

/** Package `kit`, with types, constants and subprograms, and the scope of a unit that uses it. */
export function declarePackage(outer: Scope, unbounded: boolean): { text: string[]; scope: Scope } {
  const { choose, dialect, fresh } = outer;
  const types: Type[] = [];
  const declarations = choose.list('declared type', 0, 3, () => {
    const { type, text } = declareType(choose, dialect, fresh('t'), types);
    types.push(type);
    return text;
  });
  let scope: Scope = { ...outer, types };
  choose.list('constant', 0, 1, () => {
    const constant = { name: fresh('k'), type: anyType(choose, types) };
    declarations.push(
      `constant ${constant.name} : ${subtypeOf(dialect, constant.type)} := ${literalOf(scope, constant.type)};`,
    );
    scope = reading(scope, constant);
  });
  const definitions = [toLogic(scope), ...types.flatMap((type) => (type.kind === 'enumeration' ? [plus(type)] : []))];
  choose.list('subprogram', 0, 2, () => {
    const kind = choose.pick(['functions', 'procedures', 'functions', 'generics'] as const);
    const name = fresh(kind[0]);
    const { definition, callee } =
      kind === 'generics' ? unconstrained(scope, name) : subprogram(scope, name, kind, unbounded);
    definitions.push(definition);
    scope = { ...scope, [kind]: [...scope[kind], callee] };
  });
  const text = [
    contextClause(dialect),
    'package kit is',
    ...indent([...declarations, ...definitions.map(({ head }) => `${head};`)]),
    'end package;',
    'package body kit is',
    ...indent(definitions.flatMap(({ head, rest }) => [`${head} is`, ...rest, 'end;'])),
    'end package body;',
  ];
  return { text, scope };
}

function toLogic({ dialect }: Scope): Definition {
  const head = `function to_logic(p : boolean) return ${markOf(dialect, LOGIC)}`;
  return { head, rest: ["begin if p then return '1'; end if; return '0';"] };
}

function plus({ name }: Enumeration): Definition {
  const rest = [
    `begin if a < b then return ${name}'succ(a); elsif a > b then return ${name}'pred(a); end if; return b;`,
  ];
  return { head: `function "+"(a, b : ${name}) return ${name}`, rest };
}

function subprogram(scope: Scope, name: string, kind: 'functions' | 'procedures', unbounded: boolean) {
  const { choose, dialect, types } = scope;
  const inputs = choose.list('parameter', 1, 2, (place) => ({ name: `p${place}`, type: anyType(choose, types) }));
  const result = anyType(choose, types);
  const callee: Subprogram = { name, inputs: inputs.map(({ type }) => type), result };
  const formals = inputs.map((input) => `${input.name} : ${subtypeOf(dialect, input.type)}`);
  const isFunction = kind === 'functions';
  const bare: Body = {
    ...reading(scope, ...inputs),
    targets: [],
    declarations: [],
    loops: [],
    nesting: 1,
    depth: 1,
    unbounded,
  };
  const own = isFunction
    ? declareVariable(bare, result)
    : { name: `p${inputs.length}`, type: result, assign: ':=' as const };
  const body = { ...owning(bare, [own]), returns: isFunction ? result : ('nothing' as const) };
  const lines = [
    ...statements(body, 1, 2),
    ...(isFunction ? [`return ${choose.chance(0.5) ? expression(body, result) : own.name};`] : []),
  ];
  const head = isFunction
    ? `function ${name}(${formals.join('; ')}) return ${markOf(dialect, result)}`
    : `procedure ${name}(${formals.join('; ')}; ${own.name} : inout ${subtypeOf(dialect, result)})`;
  return { callee, definition: { head, rest: [...indent(body.declarations), 'begin', ...indent(lines)] } };
}

/** A function that works on its parameter's own range, by a loop or by recursion. */
function unconstrained({ choose, dialect }: Scope, name: string) {
  const operator = choose.pick(['xor', 'or', 'and', 'nand']);
  const rest = choose.oneOf(
    () => [
      "  alias a : unsigned(p'length - 1 downto 0) is p;",
      `  variable r : unsigned(a'range); variable c : ${markOf(dialect, LOGIC)} := '${choose.below(2)}';`,
      'begin',
      `  for i in a'${choose.pick(['range', 'reverse_range'])} loop c := c ${operator} a(i); r(${choose.pick(['i', "a'high - i"])}) := c; end loop;`,
      '  return r;',
    ],
    () => [
      "  constant a : unsigned(1 to p'length) := p;",
      'begin',
      "  if a'length = 1 then return a; end if;",
      `  return ${name}(a(2 to a'right)) & (a(1) ${operator} a(2));`,
    ],
  );
  return { callee: name, definition: { head: `function ${name}(p : unsigned) return unsigned`, rest } };
}
