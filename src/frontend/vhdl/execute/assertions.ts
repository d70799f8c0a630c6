/**
 * Assertions make no hardware. But one that every run reaches and fails is how a design rejects its generics, so
 * severity `failure` stops the compilation, as it stops a simulator, and `error` warns.
 */
import { constantOf } from '../../../ir/node.ts';
import { Failure } from '../../../support/diagnostic.ts';
import type { Expression, StatementOf } from '../semantics/model.ts';
import { SEVERITY_LEVEL } from '../semantics/predefined-types.ts';
import { invalid } from '../semantics/problems.ts';
import { imageOf } from '../values/shape.ts';
import { partsOf, type Bit, type Composite, type Integer, type Value } from '../values/value.ts';
import { evaluate } from './evaluate.ts';
import type { Frame } from './frame.ts';

const LONGEST_REPORT = 400;

export function executeAssertion({ condition, severity, report, span }: StatementOf<'assertion'>, frame: Frame): void {
  const { machine } = frame;
  if (constantOf(machine.flow.predicate) !== 1n) return;
  const position = severity && (withoutSignals(severity, frame) as Integer | undefined);
  const level = !severity ? 'error' : position && !position.node && imageOf(SEVERITY_LEVEL.type, position.low);
  if (level !== 'error' && level !== 'failure') return;
  const holds = withoutSignals(condition, frame) as Bit | undefined;
  if (!holds || constantOf(holds.node) !== 0n) return;
  const text = report && textOf(withoutSignals(report, frame));
  const message = `this assertion always fails${text ? `: ${text}` : ''}`;
  if (level === 'failure') invalid(message, span);
  machine.warn(span, message);
}

/** The value, unless it needs a signal or a process's variable, or cannot be built. It leaves no trace. */
function withoutSignals(expression: Expression, frame: Frame): Value | undefined {
  const { machine } = frame;
  const { build } = machine;
  const { work, span } = build;
  let value: Value | undefined;
  try {
    machine.with({ events: undefined, accesses: [], passed: [], checks: [] }, () =>
      machine.attempt(() => {
        const found = evaluate(expression, frame);
        if (machine.accesses.length === 0) value = found;
        return false;
      }),
    );
  } catch (error) {
    if (!(error instanceof Failure) || machine.exhausted) throw error;
  }
  Object.assign(build, { work, span });
  return value;
}

function textOf(string: Value | undefined): string | undefined {
  const characters = string && (partsOf(string as Composite).slice(0, LONGEST_REPORT) as Integer[]);
  if (!characters || characters.some(({ node }) => node)) return undefined;
  return String.fromCharCode(...characters.map(({ low }) => Number(low))).replace(/\s+/g, ' ');
}
