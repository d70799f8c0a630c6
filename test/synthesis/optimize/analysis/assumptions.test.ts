import { describe, expect, it } from 'vitest';
import { Builder } from '../../../../src/ir/builder.ts';
import { reachableFrom, type Node } from '../../../../src/ir/node.ts';
import { Assumptions } from '../../../../src/synthesis/optimize/analysis/assumptions.ts';
import { includes, join, meet, type Facts } from '../../../../src/synthesis/optimize/analysis/facts.ts';
import { transfer } from '../../../../src/synthesis/optimize/analysis/transfer.ts';
import { valueAt, valuesOfWidth } from '../../../ir/evaluate.ts';
import { allows, casesOfWidth, combinations } from '../small-facts.ts';

const PAIRS = combinations([casesOfWidth(3), casesOfWidth(3)]);

it('joins, meets and compares all facts of three bits without losing a value', () => {
  for (const [a, b] of PAIRS) {
    const both = meet(a.facts, b.facts);
    const sound =
      [...a.values, ...b.values].every((value) => allows(join(a.facts, b.facts), value)) &&
      a.values.every((value) => !b.values.includes(value) || (both && allows(both, value))) &&
      (!includes(a.facts, b.facts) || b.values.every((value) => allows(a.facts, value)));
    if (!sound) expect.fail(`${a.values} and ${b.values}`);
  }
});

describe('Assumptions', () => {
  const build = new Builder();
  const [x, y] = [build.input('x', 3), build.input('y', 3)];
  const [signedX, signedY, plainX, plainY] = [true, false].flatMap((signed) =>
    [x, y].map((node) => build.resize(node, 4, signed)),
  );
  const values = [
    x,
    y,
    build.sub(y, x),
    build.sub(x, y),
    build.sub(signedY, signedX),
    build.sub(plainY, plainX),
    build.sub(plainX, signedY),
  ];
  const conditions = {
    unsigned: build.lt(x, y, false),
    signed: build.lt(x, y, true),
    mixed: build.lt(signedY, plainX, true),
    reinterpreted: build.lt(signedX, signedY, false),
    stepped: build.eq(build.add(x, build.constant(3, 3)), y),
    sliced: build.and(build.bit(x, 2), build.eq(build.slice(y, 1, 2), build.slice(x, 0, 2))),
  };

  it.each(Object.entries(conditions))('allow every value that a %s condition does', (_, condition) => {
    const rows = combinations([valuesOfWidth(3), valuesOfWidth(3)]);
    const [outcomes, ...tables] = [condition, ...values].map((node) => rows.map(([x, y]) => valueAt(node, { x, y })));
    const nodes = reachableFrom([condition, ...values]);
    for (const [a, b] of PAIRS) {
      const facts = new Map<Node, Facts>([
        [x, a.facts],
        [y, b.facts],
      ]);
      const factsOf = (node: Node) => facts.get(node)!;
      for (const node of nodes) if (!facts.has(node)) facts.set(node, transfer(node, node.operands.map(factsOf)));
      const claims = [false, true].map((outcome) => {
        const assumed = new Assumptions(condition, outcome, factsOf);
        return assumed.possible ? values.map((node) => assumed.factsOf(node)) : undefined;
      });
      for (const [first, second] of combinations([a.values, b.values])) {
        const row = Number(first * 8n + second);
        if (claims[Number(outcomes[row])]?.every((claim, index) => allows(claim, tables[index][row]))) continue;
        expect.fail(`x = ${first} of ${a.values}, y = ${second} of ${b.values}`);
      }
    }
  });
});
