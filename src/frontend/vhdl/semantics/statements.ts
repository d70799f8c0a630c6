import { minBy } from '../../../support/collections.ts';
import type { Span } from '../../../support/source.ts';
import type * as Syntax from '../syntax/tree.ts';
import { quoted } from '../syntax/tree.ts';
import { matchesOf, rejectCall } from './calls.ts';
import { analyseCondition, analyseExpression, meaningOf } from './expressions.ts';
import { ambiguous, buildAlone, buildAs } from './meaning.ts';
import {
  markAssigned,
  rootOf,
  type Branch,
  type Choice,
  type DataObject,
  type Expression,
  type Iteration,
  type Selection,
  type Statement,
  type StatementBody,
} from './model.ts';
import { actualsOf, denote } from './names.ts';
import { BOOLEAN, INTEGER, literalOf, SEVERITY_LEVEL, STRING, UNIVERSAL_INTEGER } from './predefined-types.ts';
import { abandon, didYouMean, invalid, unsupported } from './problems.ts';
import { analyseChoices, analyseRange } from './ranges.ts';
import { labelledScope, type Scope } from './scope.ts';
import { isDiscrete, isOneDimensional, type Type } from './types.ts';

export function analyseStatements(statements: readonly Syntax.Statement[], scope: Scope): Statement[] {
  return statements.flatMap((statement): Statement[] => {
    const body = scope.library.problems.attempt(
      () => analyseStatement(statement, scope),
      (refusal): StatementBody | undefined => refusal && { kind: 'unsupported', refusal },
    );
    return body ? [{ ...body, span: statement.span }] : [];
  });
}

function analyseStatement(statement: Syntax.Statement, scope: Scope): StatementBody | undefined {
  const sequence = (body: readonly Syntax.Statement[]): Statement[] => analyseStatements(body, scope);
  switch (statement.kind) {
    case 'assign':
      return assignment(statement, scope);
    case 'if':
      return { kind: 'if', branches: analyseBranches(statement.branches, sequence, scope) };
    case 'case':
      return { kind: 'case', ...analyseSelection(statement, sequence, scope) };
    case 'loop':
      return loop(statement, scope);
    case 'next':
    case 'exit':
      return loopControl(statement, scope);
    case 'return':
      return returnStatement(statement, scope);
    case 'wait':
      return wait(statement, scope);
    case 'call':
      return procedureCall(statement.name, scope);
    case 'assertion':
      return assertion(statement, scope);
    case 'null':
      return undefined;
  }
}

/** Analyses the head of a compound statement. If that fails, the bodies are still looked at, for their own errors. */
function headThen<Head>(head: () => Head, bodies: () => void, scope: Scope): Head {
  return scope.library.problems.attemptPart(head, () => {
    bodies();
    return abandon();
  });
}

export function analyseBranches<From, To>(
  branches: readonly Syntax.Branch<From>[],
  analyse: (body: From) => To,
  scope: Scope,
): Branch<To>[] {
  return branches.map(({ condition, body }, index) => {
    const rest = (): void => {
      analyse(body);
      analyseBranches(branches.slice(index + 1), analyse, scope);
    };
    return {
      condition: condition && headThen(() => analyseCondition(condition, scope), rest, scope),
      body: analyse(body),
    };
  });
}

interface CaseSyntax<Body> {
  readonly selector: Syntax.Expression;
  readonly matching?: boolean;
  readonly alternatives: readonly Syntax.Alternative<Body>[];
  readonly span: Span;
}

export function analyseSelection<From, To>(
  syntax: CaseSyntax<From>,
  analyse: (body: From) => To,
  scope: Scope,
): Selection<To> {
  const { matching = false, span } = syntax;
  const bodies = (): To[] => syntax.alternatives.map(({ body }) => analyse(body));
  const { selector, choices } = headThen(() => caseHead(syntax, scope), bodies, scope);
  return { selector, matching, span, alternatives: bodies().map((body, index) => ({ choices: choices[index], body })) };
}

function caseHead(syntax: CaseSyntax<unknown>, scope: Scope): { selector: Expression; choices: Choice[][] } {
  const selectable = (type: Type): boolean =>
    isDiscrete(type) || (isOneDimensional(type) && type.element.type.kind === 'enumeration');
  const selector = buildAlone(meaningOf(syntax.selector, scope), 'a discrete value or a vector', selectable);
  const lists = syntax.alternatives.map(({ choices }) => choices);
  const early = lists
    .slice(0, -1)
    .flat()
    .find(({ kind }) => kind === 'others');
  if (early) invalid('`others` comes last', early.span);
  const type = selector.type === UNIVERSAL_INTEGER ? INTEGER.type : selector.type;
  return { selector, choices: lists.map((list) => analyseChoices(list, type, scope)) };
}

function assignment(
  { target: targetSyntax, signal, waveform, span }: Syntax.StatementOf<'assign'>,
  scope: Scope,
): StatementBody {
  if (waveform.length > 1) unsupported('a waveform of several values is', span, 'count clock cycles instead');
  const [{ value: valueSyntax, delay }] = waveform;
  if (delay) scope.library.problems.ignore(delay.span);
  const [left, right] = [meaningOf(targetSyntax, scope), meaningOf(valueSyntax, scope)];
  const target = targetSyntax.kind === 'aggregate' ? buildAs(left, buildAlone(right).type) : buildAlone(left);
  checkTarget(target, signal ? 'signal' : 'variable');
  return { kind: 'assign', target, value: buildAs(right, target.type) };
}

export function checkTarget(target: Expression, wanted: DataObject['class']): void {
  const { span } = target;
  if (target.kind === 'record') return target.fields.forEach((field) => checkTarget(field, wanted));
  if (target.kind === 'array') {
    if (target.elements.some(({ choices }) => choices.length > 0)) {
      unsupported('choices in a target are', span, 'list its parts by position');
    }
    return target.elements.forEach(({ value }) => checkTarget(value, wanted));
  }
  const root = rootOf(target) ?? invalid(`${quoted(span)} cannot be assigned`, span);
  if (root.class === 'constant') invalid(`\`${root.name}\` is a constant, and cannot be assigned`, span);
  if (root.mode === 'in') invalid(`\`${root.name}\` is an input, and cannot be assigned`, span);
  if (root.class !== wanted) {
    invalid(`\`${root.name}\` is a ${root.class}`, span, `assign it with \`${root.class === 'signal' ? '<=' : ':='}\``);
  }
  markAssigned(root);
}

/** Declares the parameter of a `for` in `inner`. */
export function analyseIteration(
  { name, range: syntax }: Syntax.LoopParameter,
  inner: Scope,
  body: () => void,
): Iteration {
  const failed = (): void => {
    inner.add(name.text, { kind: 'faulty' });
    body();
  };
  const range = headThen(() => analyseRange(syntax, inner.parent!), failed, inner);
  const parameter: DataObject = {
    kind: 'object',
    class: 'constant',
    name: name.text,
    span: name.span,
    subtype: { type: range.type, constraints: [] },
  };
  inner.add(name.text, parameter);
  return { parameter, range };
}

function loop(syntax: Syntax.StatementOf<'loop'>, scope: Scope): StatementBody {
  const label = { name: syntax.label?.text };
  const inner = labelledScope(syntax.label, scope, { loop: label });
  const body = (): Statement[] => analyseStatements(syntax.body, inner);
  const condition = syntax.condition && headThen(() => analyseCondition(syntax.condition!, scope), body, scope);
  const iteration = syntax.parameter && analyseIteration(syntax.parameter, inner, body);
  return { kind: 'loop', label, condition, iteration, body: body() };
}

function loopControl(
  { kind, loop: name, condition, span }: Syntax.StatementOf<'next' | 'exit'>,
  scope: Scope,
): StatementBody {
  const loops = scope.outwards().flatMap(({ construct }) => construct.loop ?? []);
  const loop = loops.find((label) => !name || label.name === name.text);
  if (!loop && name) {
    const labels = loops.flatMap((label) => label.name ?? []);
    invalid(`no loop around this is labelled \`${name.text}\``, name.span, didYouMean(name.text, labels));
  }
  return {
    kind,
    loop: loop ?? invalid(`\`${kind}\` belongs inside a loop`, span),
    condition: condition && analyseCondition(condition, scope),
  };
}

function returnStatement({ value, span }: Syntax.StatementOf<'return'>, scope: Scope): StatementBody {
  const { result } = scope.enclosing('subprogram') ?? invalid('`return` belongs inside a subprogram', span);
  if (!result !== !value) invalid(result ? 'a function returns a value' : 'a procedure returns no value', span);
  return { kind: 'return', value: value && result && analyseExpression(value, result.type, scope) };
}

function wait({ on, until, timeout, span }: Syntax.StatementOf<'wait'>, scope: Scope): StatementBody {
  const subprogram = scope.enclosing('subprogram');
  if (subprogram?.result) invalid('a function cannot wait', span);
  if (!subprogram && !scope.enclosing('process')?.mayWait) {
    invalid('a process with a sensitivity list cannot wait', span, 'remove the list or the `wait`');
  }
  if (timeout) unsupported('`wait for` is', span, 'count clock edges: `wait until rising_edge(clk);` in a loop');
  return { kind: 'wait', on: on && analyseSignals(on, scope), until: until && analyseCondition(until, scope) };
}

/** It makes no hardware, so what cannot be analysed is left out. */
function assertion(syntax: Syntax.StatementOf<'assertion'>, scope: Scope): StatementBody | undefined {
  const { problems } = scope.library;
  problems.ignore(syntax.span);
  if (!syntax.condition && !syntax.severity) return undefined;
  return problems.quietly(() => ({
    kind: 'assertion',
    condition: syntax.condition ? analyseCondition(syntax.condition, scope) : literalOf(BOOLEAN.type, 0n),
    severity: syntax.severity && analyseExpression(syntax.severity, SEVERITY_LEVEL.type, scope),
    report: problems.quietly(() => syntax.report && analyseExpression(syntax.report, STRING.type, scope)),
  }));
}

export function analyseSignals(names: readonly Syntax.Expression[], scope: Scope): Expression[] {
  return names.map((name) => {
    const signal = buildAlone(meaningOf(name, scope));
    return rootOf(signal)?.class === 'signal' ? signal : invalid(`${quoted(name.span)} is not a signal`, name.span);
  });
}

function procedureCall(name: Syntax.Expression, scope: Scope): StatementBody {
  const { span } = name;
  const callee = denote(name.kind === 'apply' ? name.prefix : name, scope);
  if (callee.kind !== 'overloads') invalid(`${quoted(span)} is neither an assignment nor a procedure call`, span);
  const actuals = name.kind === 'apply' ? actualsOf(name.associations, scope) : [];
  const matches = matchesOf(callee.overloads, actuals, span).filter((match) => !match.callee.result);
  const best = minBy(matches, ({ cost }) => cost) ?? rejectCall(callee.overloads, actuals, span, 'procedure', scope);
  if (matches.some((other) => other !== best && other.cost === best.cost)) ambiguous(span);
  return { kind: 'call', ...best.build() };
}
