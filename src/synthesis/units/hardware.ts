import type { Builder } from '../../ir/builder.ts';
import type { Node, Variable } from '../../ir/node.ts';
import { signalPiecesOf } from '../../ir/pieces.ts';
import { range } from '../../support/collections.ts';
import type { Shape } from './shape.ts';
import { stepwiseProduct, stepwiseQuotient, type Stepwise } from './stepwise.ts';
import type { UnitStyle } from './style.ts';

/** What is inside a unit. */
export interface UnitHardware {
  /** The outputs of the shape's logic, for an operation that takes this many cycles. */
  readonly outputsAfter: (cycles: number) => readonly Node[];
  /** Each is loaded in every cycle. */
  readonly registers: readonly { readonly variable: Variable; readonly next: Node }[];
}

export interface UnitRequest {
  readonly name: string;
  readonly family: string;
  readonly shape: Shape;
  readonly style: UnitStyle;
  readonly ports: readonly Node[];
  /** Of its slowest operation. */
  readonly cycles: number;
  /** A signal that is 1 in each step where an operation starts, and 0 in those that it then runs for. */
  readonly starts: () => Node;
}

export function unitHardware(build: Builder, request: UnitRequest): UnitHardware {
  const { name, family, shape, style, ports, cycles } = request;
  const registers: { variable: Variable; next: Node }[] = [];
  /** The constant low bits of a word need no flip-flops. */
  const delayed = (word: Node, hint: string): Node => {
    const pieces = signalPiecesOf(word);
    if (pieces.length === 0) return word;
    const low = pieces[0].at;
    const width = word.width - low;
    const variable = { name: `${name}_${hint}`, width };
    registers.push({ variable, next: build.slice(word, low, width) });
    return build.concat([build.read(variable), ...(low > 0 ? [build.slice(word, 0, low)] : [])]);
  };

  if (!('steps' in style)) {
    const stages = [shape.logic(ports)];
    if (style.form === 'plain') return { outputsAfter: () => stages[0], registers };
    for (const stage of range(cycles - 1)) stages.push(stages[stage].map((word) => delayed(word, `stage${stage + 1}`)));
    return { outputsAfter: (count) => stages[count - 1], registers };
  }

  const method: Stepwise = (family === 'mul' ? stepwiseProduct : stepwiseQuotient)(build, shape, style.steps);
  let state = method.start(ports);
  if (style.form === 'pipelined') {
    state = method.step(state);
    for (const stage of range(style.steps - 1)) {
      state = method.step(state.map((word, index) => delayed(word, `${method.names[index]}${stage + 1}`)));
    }
  } else {
    const first = state;
    const variables = first.map(({ width }, index) => ({ name: `${name}_${method.names[index]}`, width }));
    const starts = request.starts();
    state = method.step(variables.map((variable) => build.read(variable)));
    variables.forEach((variable, index) =>
      registers.push({ variable, next: build.select(starts, first[index], state[index]) }),
    );
  }
  const outputs = method.finish(state);
  return { outputsAfter: () => outputs, registers };
}

/** The cycles of a stepwise unit, whatever the clock. An iterative one can load new operands during its last step. */
export function stepwiseTiming({ form, steps }: Extract<UnitStyle, { steps: number }>): {
  cycles: number;
  busy: number;
} {
  return form === 'iterative' ? { cycles: steps + 1, busy: steps } : { cycles: steps, busy: 1 };
}
