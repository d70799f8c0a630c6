import type { Builder } from '../../ir/builder.ts';
import type { Node, Variable } from '../../ir/node.ts';
import type { Controller, Register } from '../../rtl/rtl.ts';
import { rangeWidth } from '../../support/bits.ts';
import type { Clocking } from './ports.ts';

/**
 * A controller's table as horizontal microcode. A word has a bit for each control signal, the number of a condition
 * to test, and the next address for either outcome. The next word is fetched while this one executes, so control
 * signals come straight from flip-flops.
 */
export function microcodeOf(
  { signals, states }: Pick<Controller, 'signals' | 'states'>,
  build: Builder,
  clocking: Clocking,
): { registers: Register[]; caseComments: Map<Node, string[]> } {
  const conditions = [...new Set(states.flatMap(({ transitions }) => transitions[0].when ?? []))];
  const addressBits = rangeWidth(0n, BigInt(states.length - 1));
  const field = (name: string, width: number, values: number[]): { variable: Variable; values: bigint[] } => ({
    variable: { name, width },
    values: values.map(BigInt),
  });
  const ifTrue = field(
    'micro_if_true',
    addressBits,
    states.map(({ transitions }) => transitions[0].target),
  );
  const ifFalse = field(
    'micro_if_false',
    addressBits,
    states.map(({ transitions }) => transitions[transitions.length - 1].target),
  );
  const test = field(
    'micro_test',
    rangeWidth(0n, BigInt(conditions.length - 1)),
    states.map(({ transitions: [{ when }] }) => (when ? conditions.indexOf(when) : 0)),
  );
  const fields = [
    ...(conditions.length > 1 ? [test] : []),
    ifTrue,
    ifFalse,
    ...signals.map(({ variable }) => ({ variable, values: states.map(({ high }) => BigInt(high.has(variable))) })),
  ];

  const holds = build.pick(build.read(test.variable), conditions);
  const address = build.select(holds, build.read(ifTrue.variable), build.read(ifFalse.variable));
  const words = states.map((_, state) =>
    build.concat(fields.map(({ variable, values }) => build.constant(values[state], variable.width))),
  );
  const word = build.pick(address, words);
  address.name = 'micro_address';
  word.name = 'micro_word';

  let low = word.width;
  const registers = fields.map(({ variable, values }) => {
    low -= variable.width;
    const loads = [{ when: build.ones(1), value: build.slice(word, low, variable.width) }];
    return clocking.register({ variable, loads, role: 'control' }, values[0]);
  });
  const comments = states.map(({ name, comments }) => `${name}: ${comments.join('; ')}`);
  return {
    registers,
    caseComments: new Map(word.kind === 'pick' ? [[word, comments.slice(0, word.operands.length - 1)]] : []),
  };
}
