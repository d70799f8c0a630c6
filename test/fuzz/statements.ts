import { indent } from '../../src/rtl/text.ts';
import { arrayAggregate, call, condition, expression, initially, partOf } from './expressions.ts';
import { fitted, integer, integerIn, numeral } from './integers.ts';
import { reading, type Scope, type Target } from './scope.ts';
import { anyType, lengthOf, LOGIC, rangeText, type Named, type Type } from './types.ts';

/** What the statements of a process or a subprogram may do. */
export interface Body extends Scope {
  readonly targets: readonly Target[];
  /** Where variables that turn out to be needed are declared. */
  readonly declarations: string[];
  /** The labels of the loops around this point. */
  readonly loops: readonly string[];
  /** How much deeper statements may nest. */
  readonly nesting: number;
  /** Timing is free, so a loop's trip count may depend on data. */
  readonly unbounded: boolean;
  readonly wait?: (scope: Scope) => string;
  readonly returns?: Type | 'nothing';
  /** Calls of the process's own procedures. */
  readonly calls?: readonly string[];
}

export function declareVariable(
  body: Pick<Body, 'declarations'> & Scope,
  type = anyType(body.choose, body.types),
): Target {
  const name = body.fresh('v');
  body.declarations.push(`variable ${name} : ${initially(body, type)};`);
  return { name, type, assign: ':=' };
}

export function owning(body: Body, variables: readonly Target[]): Body {
  return { ...body, ...reading(body, ...variables), targets: [...body.targets, ...variables] };
}

/** The right side of an assignment, which may be an aggregate that takes its bounds from the target. */
export function valueFor(scope: Scope, type: Type) {
  const aggregate = type.kind === 'vector' && scope.choose.chance(0.1);
  return aggregate ? arrayAggregate({ ...scope, depth: 0 }, [type], LOGIC) : expression(scope, type);
}

function assignment(outer: Body): string[] {
  const { choose, dialect } = outer;
  const body = { ...outer, depth: outer.depth + Number(choose.chance(0.15)) };
  const target = choose.pick(body.targets);
  const { name, type } = choose.part('target', () => partOf({ ...body, depth: 1 }, target, false));
  const value = () => (name === target.name ? valueFor(body, type) : expression(body, type));
  const conditional = dialect.modern && choose.chance(0.15);
  return [`${name} ${target.assign} ${value()}${conditional ? ` when ${condition(body)} else ${value()}` : ''};`];
}

/** An update of a variable from its own value, as accumulators, counters and delay lines make. */
function recurrence(body: Body): string[] {
  const { choose } = body;
  const { name, type, assign } = choose.pick(body.targets);
  if (!body.readable.some((object) => object.name === name)) return assignment(body);
  const shallow = { ...body, depth: 1 };
  if (type.kind === 'integer' && lengthOf(type) > 1) {
    const step = choose.oneOf(
      () => '1',
      () => integerIn(shallow, { low: 0, high: Math.min(7, lengthOf(type) - 1) }),
    );
    // Unguarded, it may overflow, and what follows is then a don't-care.
    if (choose.chance(0.1) && lengthOf(type) > 500) return [`${name} ${assign} ${name} + ${step};`];
    return [
      `if ${name} <= ${type.high} - ${step} then ${name} ${assign} ${name} + ${step}; else ${name} ${assign} ${type.low}; end if;`,
    ];
  }
  if (type.kind === 'vector' && type.family !== 'plain') {
    return [`${name} ${assign} ${name} ${choose.pick(['+', '-'])} ${expression(body, type)};`];
  }
  const bounds = type.kind === 'vector' ? type : type.kind === 'array' && type.ranges.length === 1 && type.ranges[0];
  if (!bounds || lengthOf(bounds) < 2) return assignment(body);
  const rest = `${name}(${rangeText({ ...bounds, high: bounds.high - 1 })})`;
  const item = expression(shallow, type.kind === 'array' ? type.element : LOGIC);
  return [`${name} ${assign} ${bounds.ascending ? `${item} & ${rest}` : `${rest} & ${item}`};`];
}

function block(body: Body) {
  return indent(statements({ ...body, nesting: body.nesting - 1 }, 1, 2));
}

function ifStatement(body: Body): string[] {
  const arms = body.choose.list('arm', 1, 2, (place) => [
    `${place ? 'elsif' : 'if'} ${condition(body)} then`,
    ...block(body),
  ]);
  return [...arms.flat(), ...(body.choose.chance(0.5) ? ['else', ...block(body)] : []), 'end if;'];
}

/** An expression to select on, and choices that do not overlap. */
export function selector(scope: Scope): { text: string; choices: string[] } {
  const { choose } = scope;
  const some = (all: readonly string[]) => all.filter((_, place) => place === 0 || choose.chance(0.6)).slice(0, 4);
  const objects = scope.readable.filter(
    ({ type }) => type.kind === 'enumeration' || (type.kind === 'vector' && lengthOf(type) <= 3),
  );
  if (objects.length > 0 && choose.chance(0.5)) {
    const { name, type } = choose.pick(objects);
    if (type.kind === 'enumeration') return { text: name, choices: some(type.literals) };
    const width = lengthOf(type as Named['type'] & { kind: 'vector' });
    return {
      text: name,
      choices: some(Array.from({ length: 2 ** width }, (_, value) => `"${value.toString(2).padStart(width, '0')}"`)),
    };
  }
  const { text, low } = fitted(integer({ ...scope, depth: 1 }), { low: -4, high: 7 });
  const at = (offset: number) => numeral(low + offset);
  return { text: `integer'(${text})`, choices: some([at(0), `${at(1)} | ${at(5)}`, `${at(2)} to ${at(3)}`, at(4)]) };
}

function caseStatement(body: Body): string[] {
  const { text, choices } = body.choose.part('selector', () => selector(body));
  const arms = [...choices, 'others'].flatMap((choice) => [`when ${choice} =>`, ...block(body)]);
  return [`case ${text} is`, ...indent(arms), 'end case;'];
}

function loop(body: Body): string[] {
  const { choose, wait, unbounded } = body;
  const label = body.fresh('l');
  const waits = wait !== undefined && choose.chance(0.6);
  const inside = (counter: Named, opening: string[] = []) => {
    const inner = { ...body, ...reading(body, counter), loops: [...body.loops, label], wait: waits ? wait : undefined };
    return [...indent([...opening, ...(waits ? [wait(body)] : [])]), ...block(inner), `end loop ${label};`];
  };
  const forLoop = (variable: boolean) => {
    const low = choose.pick([0, 0, 1, -1]);
    const type = { kind: 'integer', low, high: low + choose.pick([1, 0, 2, 3, 3, 5]) } as const;
    const high = variable ? integerIn({ ...body, depth: 1 }, { ...type, low: low - 1 }) : numeral(type.high);
    const name = body.fresh('i');
    const scheme = choose.chance(0.3) ? `${high} downto ${numeral(low)}` : `${numeral(low)} to ${high}`;
    return [
      `${label} : for ${name} in integer range ${scheme} loop`.replace('integer range ', low < 0 ? '$&' : ''),
      ...inside({ name, type }),
    ];
  };
  const countdown = () => {
    const counter = declareVariable(body, { kind: 'integer', low: 0, high: 5 });
    const { name } = counter;
    const start = `${name} := ${expression({ ...body, depth: 1 }, counter.type)};`;
    const step = `${name} := ${name} - 1;`;
    if (choose.chance(0.3)) return [start, `${label} : loop`, ...inside(counter, [`exit when ${name} = 0;`, step])];
    const more = choose.chance(0.3) ? ` and ${condition({ ...body, depth: 1 })}` : '';
    return [start, `${label} : while ${name} > 0${more} loop`, ...inside(counter, [step])];
  };
  const variable = unbounded || waits;
  return choose.oneOf(
    () => forLoop(false),
    variable && (() => forLoop(true)),
    variable && countdown,
    () => forLoop(false),
  );
}

function jump(body: Body): string[] {
  const { choose, loops, returns } = body;
  const test = condition({ ...body, depth: 1 });
  if (returns && (loops.length === 0 || choose.chance(0.4))) {
    return [`if ${test} then return${returns === 'nothing' ? '' : ` ${expression(body, returns)}`}; end if;`];
  }
  return [`${choose.pick(['exit', 'next'])} ${choose.pick(['', ...loops])} when ${test};`];
}

function procedureCall(body: Body): string[] {
  const callee = body.choose.pick(body.procedures);
  const result = declareVariable(body, callee.result);
  const target = body.choose.pick(body.targets);
  return [
    `${result.name} := ${expression({ ...body, depth: 0 }, result.type)};`,
    `${call({ ...body, depth: 1 }, callee, result.name)};`,
    `${target.name} ${target.assign} ${expression({ ...body, depth: 1, readable: [result] }, target.type)};`,
  ];
}

export function statements(body: Body, least: number, most: number): string[] {
  const { choose, wait, calls = [] } = body;
  const nests = body.nesting > 0;
  const jumps = (body.loops.length > 0 || body.returns !== undefined) && (() => jump(body));
  const statement = () =>
    choose.oneOf(
      () => assignment(body),
      jumps,
      () => assignment(body),
      body.procedures.length > 0 && (() => procedureCall(body)),
      calls.length > 0 && (() => [choose.pick(calls)]),
      () => recurrence(body),
      wait && (() => [wait(body)]),
      nests && (() => ifStatement(body)),
      nests && (() => (choose.chance(0.5) ? caseStatement(body) : ifStatement(body))),
      nests && (() => loop(body)),
    );
  return choose.list('statement', least, most, statement).flat();
}
