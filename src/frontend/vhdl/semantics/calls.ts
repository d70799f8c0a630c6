import { sumBy } from '../../../support/collections.ts';
import type { Span } from '../../../support/source.ts';
import { quoted } from '../syntax/tree.ts';
import { buildAs, describe, type Meaning, type Reading, type TypedReading } from './meaning.ts';
import {
  markAssigned,
  rootOf,
  type Call,
  type DataObject,
  type Expression,
  type Named,
  type Subprogram,
} from './model.ts';
import type { Actual } from './names.ts';
import { didYouMean, invalid } from './problems.ts';
import type { Scope } from './scope.ts';

interface Match {
  readonly callee: Subprogram;
  readonly cost: number;
  build(): Call;
}

/** Each parameter's actual, absent where its default applies; or, as a string, why they do not pair up. */
function pairUp({ name, parameters }: Subprogram, actuals: readonly Actual[]): (Meaning | undefined)[] | string {
  if (actuals.length > parameters.length) {
    return `\`${name}\` takes ${parameters.length} parameters, not ${actuals.length}`;
  }
  const paired = parameters.map((): Meaning | undefined => undefined);
  for (const [position, { formal, meaning }] of actuals.entries()) {
    const index = formal ? parameters.findIndex((parameter) => parameter.name === formal.text) : position;
    if (index < 0) return `\`${name}\` has no parameter \`${formal?.text}\``;
    if (paired[index]) return `\`${parameters[index].name}\` is given twice`;
    paired[index] = meaning;
  }
  const missing = parameters.find(({ value }, index) => !paired[index] && !value);
  return missing ? `\`${name}\` needs a value for \`${missing.name}\`` : paired;
}

/** The subprograms that accept these actuals. */
export function matchesOf(overloads: readonly Named[], actuals: readonly Actual[], span: Span): Match[] {
  return overloads.flatMap((callee) => {
    if (callee.kind !== 'subprogram') return [];
    const paired = pairUp(callee, actuals);
    if (typeof paired === 'string') return [];
    const readings: Reading[] = [];
    for (const [index, { subtype, value }] of callee.parameters.entries()) {
      const reading = paired[index] ? paired[index].as(subtype.type) : { cost: 0, build: () => value! };
      if (!reading) return [];
      readings.push(reading);
    }
    const build = (): Call => ({
      callee,
      actuals: readings.map((reading, index) => checked(callee.parameters[index], reading.build())),
      span,
    });
    return [{ callee, cost: sumBy(readings, ({ cost }) => cost), build }];
  });
}

function checked(parameter: DataObject, actual: Expression): Expression {
  if (parameter.class === 'constant' || (parameter.class === 'variable' && parameter.mode === 'in')) return actual;
  const root = rootOf(actual);
  if (root?.class !== parameter.class) {
    invalid(`\`${parameter.name}\` needs a ${parameter.class}, and ${quoted(actual.span)} is none`, actual.span);
  }
  if (root.mode === 'in' && parameter.mode !== 'in') {
    invalid(`\`${root.name}\` is an input, and cannot be assigned`, actual.span);
  }
  if (parameter.mode !== 'in') markAssigned(root);
  return actual;
}

/** The readings of a call as a function. */
export function callReadings(overloads: readonly Named[], actuals: readonly Actual[], span: Span): TypedReading[] {
  return matchesOf(overloads, actuals, span).flatMap(({ callee: { result, intrinsic }, cost, build }) => {
    if (!result) return [];
    const { type } = result;
    const expression = (): Expression =>
      typeof intrinsic === 'string'
        ? { kind: intrinsic, signal: build().actuals[0], type, span }
        : { kind: 'call', ...build(), type };
    return [{ type, cost, build: expression }];
  });
}

/** Says why none of the overloads accepts a call. */
export function rejectCall(
  overloads: readonly Named[],
  actuals: readonly Actual[],
  span: Span,
  kind: 'function' | 'procedure',
  scope?: Scope,
): never {
  const callees = overloads
    .filter((named) => named.kind === 'subprogram')
    .filter(({ result }) => (kind === 'function') === (result !== undefined));
  if (callees.length === 0) invalid(`${quoted(span)} does not call a ${kind}`, span);
  const [callee] = callees;
  const clause = scope?.library.suggestClause(callee.name, (named) => matchesOf([named], actuals, span).length > 0);
  const pairings = callees.map((other) => pairUp(other, actuals));
  const [paired] = pairings;
  if (!clause && typeof paired === 'string' && pairings.every((other) => typeof other === 'string')) {
    const stray = actuals.find(({ formal }) => formal && paired.includes(`no parameter \`${formal.text}\``))?.formal;
    const names = callee.parameters.map(({ name }) => name);
    invalid(paired, stray?.span ?? span, stray && didYouMean(stray.text, names));
  }
  if (callees.length === 1 && typeof paired !== 'string') {
    paired.forEach((meaning, index) => meaning && buildAs(meaning, callee.parameters[index].subtype.type));
  }
  const given = actuals.map(({ meaning }) => (meaning ? describe(meaning) : '`open`')).join(', ');
  return invalid(`no ${kind} \`${callee.name}\` takes (${given})`, span, clause);
}
