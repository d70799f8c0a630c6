import { describe, expect, it } from 'vitest';
import { Builder } from '../../../src/ir/builder.ts';
import { isWellFormed } from '../../../src/ir/check.ts';
import { reachableFrom, type Node } from '../../../src/ir/node.ts';
import { entryOf } from '../../../src/support/collections.ts';
import { operandDemands } from '../../../src/synthesis/optimize/analysis/demand.ts';
import { transfer } from '../../../src/synthesis/optimize/analysis/transfer.ts';
import { narrowOperation } from '../../../src/synthesis/optimize/narrow-operation.ts';
import { trimOperation } from '../../../src/synthesis/optimize/passes/trim-unused-bits.ts';
import { rawNode, valueAt, valuesOfWidth } from '../../ir/evaluate.ts';
import { allows, casesOfWidth, combinations } from './small-facts.ts';

/** HLSC_EXHAUSTIVE_BITS=4 takes some minutes. */
const W = Number(process.env.HLSC_EXHAUSTIVE_BITS ?? 3);

type Shape = [operation: object, width: number, operandWidths: number[]];

const eitherSign = (kind: string, width: number, operands: number[]): Shape[] =>
  [false, true].map((signed) => [{ kind, signed }, width, operands]);

const SHAPES: Shape[] = [
  ...['add', 'sub', 'and', 'or', 'xor', 'shl'].map((kind): Shape => [{ kind }, W, [W, W]]),
  ...['mul', 'div', 'rem', 'shr'].flatMap((kind) => eitherSign(kind, W, [W, W])),
  ...eitherSign('mul', 2 * W + 1, [W, W]),
  ...eitherSign('mul', W, [W + 1, W - 1]),
  ...eitherSign('lt', 1, [W, W]),
  ...eitherSign('shr', W + 1, [W + 1, 1]),
  ...eitherSign('extend', W + 3, [W + 1]),
  [{ kind: 'add' }, W, [W, W, 1]],
  [{ kind: 'eq' }, 1, [W, W]],
  [{ kind: 'not' }, W + 1, [W + 1]],
  [{ kind: 'select' }, W, [1, W, W]],
  [{ kind: 'pick' }, 2, [2, 2, 2, 2]],
  [{ kind: 'concat' }, 2 * W, [W, W]],
  ...[0, 1, 2].map((low): Shape => [{ kind: 'slice', low }, W - 1, [W + 1]]),
];

describe.each(SHAPES)('%j to %i bits from %j', (operation, width, operandWidths) => {
  const build = new Builder();
  const inputs = operandWidths.map((bits, index) => build.input(`${index}`, bits));
  const node = rawNode(operation, width, inputs);
  const rows = combinations(operandWidths.map(valuesOfWidth));
  const rowOf = (values: readonly bigint[]) =>
    values.reduce((row, value, index) => row * 2 ** operandWidths[index] + Number(value), 0);
  const tables = new Map<Node, bigint[]>();
  const tableOf = (root: Node) =>
    entryOf(tables, root, () => {
      expect(root.width === width && reachableFrom([root]).every(isWellFormed)).toBe(true);
      return rows.map((values) => valueAt(root, Object.fromEntries(values.entries())));
    });
  const expected = tableOf(node);

  it('keeps its value when narrowed, for all facts about its operands', () => {
    const divides = node.kind === 'div' || node.kind === 'rem';
    for (const cases of combinations(operandWidths.map(casesOfWidth))) {
      const facts = transfer(
        node,
        cases.map((operand) => operand.facts),
      );
      const operands = cases.map((operand, index) => ({ node: inputs[index], facts: operand.facts }));
      const narrowed = tableOf(narrowOperation(build, { node, facts }, operands));
      for (const values of combinations(cases.map((operand) => operand.values))) {
        const row = rowOf(values);
        if ((divides && values[1] === 0n) || (allows(facts, expected[row]) && narrowed[row] === expected[row]))
          continue;
        expect.fail(`at ${values.join(', ')} among ${cases.map((operand) => operand.values).join(' / ')}`);
      }
    }
  });

  it('keeps the bits in demand when trimmed, whatever the operand bits that are not', () => {
    for (const bits of valuesOfWidth(width).slice(1)) {
      const trimmed = tableOf(trimOperation(build, node, inputs, bits) ?? node);
      const demands = operandDemands(node, bits);
      const isKept = (values: bigint[], row: number) =>
        ((trimmed[rowOf(values.map((value, index) => value & demands[index]))] ^ expected[row]) & bits) === 0n &&
        ((trimmed[row] ^ expected[row]) & bits) === 0n;
      expect(rows.every(isKept), `bits ${bits.toString(2)}`).toBe(true);
    }
  });
});
