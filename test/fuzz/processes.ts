import { indent } from '../../src/rtl/text.ts';
import { condition, literalOf } from './expressions.ts';
import type { Scope, Target } from './scope.ts';
import { declareVariable, owning, statements, valueFor, type Body } from './statements.ts';
import { lengthOf, markOf, subtypeOf, vectorOf, type Named } from './types.ts';

export interface Clocking {
  readonly edge: 'rising' | 'falling';
  readonly reset?: { readonly active: 0 | 1; readonly asynchronous: boolean };
}

/** Where processes are being generated. */
export interface Region extends Scope {
  readonly clocking?: Clocking;
  readonly free: boolean;
  /** The readable objects that are signals. */
  readonly signals: readonly string[];
}

/** A process's variables, some of which stand for the signals that it drives and are copied to them at the end. */
function openProcess(region: Region, driven: readonly Named[]) {
  const { choose, dialect } = region;
  const bare: Body = { ...region, targets: [], declarations: [], loops: [], nesting: 2, unbounded: region.free };
  const copies: string[] = [];
  const signals: Target[] = [];
  const variables = choose.list('variable', 0, 2, () => declareVariable(bare));
  for (const { name, type } of driven) {
    choose.part('shadow', () => {
      if (!choose.chance(0.5)) return void signals.push({ name, type, assign: '<=' });
      variables.push(declareVariable(bare, type));
      copies.push(`${name} <= ${variables.at(-1)!.name};`);
    });
  }
  const aliases = choose.part('alias', () => {
    const [variable] = variables;
    if (variable?.type.kind !== 'vector' || !choose.chance(0.2)) return [];
    const alias = {
      ...variable,
      name: region.fresh('a'),
      type: { ...vectorOf(variable.type.family, lengthOf(variable.type)), ascending: true },
    };
    bare.declarations.push(`alias ${alias.name} : ${subtypeOf(dialect, alias.type)} is ${variable.name};`);
    return [alias];
  });
  return { body: owning({ ...bare, targets: signals }, [...variables, ...aliases]), signals, variables, copies };
}

function closeProcess({ declarations }: Body, sensitivity: string, lines: readonly string[]) {
  return [
    `process ${sensitivity && `(${sensitivity})`}`,
    ...indent(declarations),
    'begin',
    ...indent(lines),
    'end process;',
  ];
}

/** Now and then, a procedure of the process's own, which uses its variables and signals and may wait. */
function withLocalProcedure(body: Body): Body {
  return body.choose.part('local procedure', () => {
    if (!body.choose.chance(0.2)) return body;
    const name = body.fresh('act');
    const inner: Body = { ...body, declarations: [], nesting: 1, returns: 'nothing' };
    const lines = statements(inner, 1, 2);
    body.declarations.push(`procedure ${name} is`, ...indent(inner.declarations), 'begin', ...indent(lines), 'end;');
    return { ...body, calls: [`${name};`] };
  });
}

function assignAll(scope: Scope, targets: readonly Target[], value = valueFor) {
  return targets.map(({ name, type, assign }) =>
    scope.choose.part('default', () => `${name} ${assign} ${value(scope, type)};`),
  );
}

/** A process with no state: everything is assigned before it is read. */
export function combinationalProcess(outer: Region, driven: readonly Named[]) {
  const region = { ...outer, inferred: outer.dialect.modern && outer.choose.chance(0.5) };
  const { body, signals, variables, copies } = openProcess(region, driven);
  const defaults = assignAll({ ...region, depth: 1 }, [...variables, ...signals]);
  const lines = [...defaults, ...statements(withLocalProcedure(body), 1, 3), ...copies];
  // GHDL cannot work out `all` through a procedure or a conditional variable assignment.
  const inferable = ![...body.declarations, ...lines].some((line) => /^procedure|:= .* when /.test(line));
  return closeProcess(body, region.inferred && inferable ? 'all' : region.signals.join(', '), lines);
}

/** A process with no clock that keeps state. It reads the inputs alone, so that it runs once for each transaction. */
export function statefulProcess(region: Region, driven: readonly Named[]) {
  const { choose } = region;
  const { body, signals, copies } = openProcess(region, driven);
  const inputs = region.signals.join(', ');
  const wait = (scope: Scope) =>
    `wait on ${inputs}${choose.chance(0.3) ? ` until ${condition({ ...scope, depth: 1 })}` : ''};`;
  const waits = choose.chance(0.25);
  const lines = [
    ...statements(withLocalProcedure(waits ? { ...body, wait } : body), 1, 4),
    ...closing(body, signals),
    ...copies,
  ];
  return waits ? closeProcess(body, '', [...lines, wait(body)]) : closeProcess(body, inputs, lines);
}

function closing(body: Body, signals: readonly Target[]) {
  return body.choose.part('closing', () =>
    assignAll(
      body,
      signals.filter(() => body.choose.chance(0.6)),
    ),
  );
}

/** The `leading` process always uses the reset, so that the port is known for one. */
export function clockedProcess(region: Region, driven: readonly Named[], leading: boolean) {
  const { choose, dialect } = region;
  const { edge, reset } = region.clocking!;
  const { body, signals, variables, copies } = openProcess(region, driven);
  const level = `clk = '${edge === 'rising' ? 1 : 0}'`;
  const edgeTest = () =>
    choose.pick([
      `${edge}_edge(clk)`,
      `clk'event and ${level}`,
      `${level} and clk'event`,
      `not clk'stable and ${level}`,
    ]);
  // Folding runs no process during a synchronous reset, where the source would run one that ignores it.
  const mustReset = reset !== undefined && (leading || (region.free && !reset.asynchronous));
  if (!mustReset && choose.chance(0.25)) {
    const wait = (scope: Scope) =>
      `wait until ${choose.oneOf(
        edgeTest,
        () => level,
        () => `${edgeTest()} and ${condition({ ...scope, depth: 0 })}`,
      )};`;
    const lines = [
      wait(body),
      ...statements(withLocalProcedure({ ...body, wait }), 1, 4),
      ...closing(body, signals),
      ...copies,
    ];
    return closeProcess(body, '', lines);
  }
  const work = [...statements(withLocalProcedure(body), 1, 4), ...closing(body, signals)];
  const [inside, after] = choose.chance(0.2) ? [work, copies] : [[...work, ...copies], []];
  if (!reset || (!mustReset && choose.chance(0.15))) {
    const enable = choose.chance(0.2) ? ` and ${condition({ ...region, depth: 0 })}` : '';
    return closeProcess(body, 'clk', [`if ${edgeTest()}${enable} then`, ...indent(inside), 'end if;', ...after]);
  }
  const cleared = [...variables, ...signals].reverse().filter((_, place) => place === 0 || choose.chance(0.85));
  const clearing = indent([
    ...assignAll(region, cleared, literalOf),
    ...(after.length > 0 ? [] : copies.filter((copy) => cleared.some(({ name }) => copy.endsWith(` ${name};`)))),
  ]);
  const implicit = dialect.modern && markOf(dialect, { kind: 'logic' }) === 'std_logic' && choose.chance(0.3);
  const resetTest = implicit ? `${reset.active ? '' : 'not '}rst` : `rst = '${reset.active}'`;
  const lines = reset.asynchronous
    ? [`if ${resetTest} then`, ...clearing, `elsif ${edgeTest()} then`, ...indent(inside), 'end if;']
    : [
        `if ${edgeTest()} then`,
        ...indent([`if ${resetTest} then`, ...clearing, 'else', ...indent(inside), 'end if;']),
        'end if;',
      ];
  return closeProcess(body, reset.asynchronous ? 'clk, rst' : 'clk', [...lines, ...after]);
}
