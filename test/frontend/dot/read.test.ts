import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readDot } from '../../../src/frontend/dot/read.ts';
import { checkGraph } from '../../../src/ir/check.ts';
import { nodesOf, type Graph } from '../../../src/ir/graph.ts';
import type { Node } from '../../../src/ir/node.ts';
import { Failure } from '../../../src/support/diagnostic.ts';
import { hasSuite, suitePath } from '../../judges.ts';

const read = (text: string) => readDot({ name: 'dir/Flow.dot', text });
const nameOf = (node: Node) => (node.kind === 'opaque' ? node.nodeName : node.kind);
const operationsOf = (graph: Graph) => nodesOf(graph.blocks[0]).filter((node) => node.kind === 'opaque');
const listing = (text: string) =>
  operationsOf(read(text)).map((node) => `${node.nodeName} = ${node.label}(${node.operands.map(nameOf).join(', ')})`);

describe('readDot', () => {
  it('pads operands with inputs and makes an output of each sink', () => {
    const text = 'digraph G { c [label=ADD]; a [label = Mul]; b [label="mul"]; d [label=les]; a -> c; b -> c; a -> d }';
    expect(listing(text)).toEqual([
      'a = mul(input, input)',
      'b = mul(input, input)',
      'c = add(a, b)',
      'd = les(a, input)',
    ]);
    const graph = read(text);
    expect(graph.interface.ports.map(({ direction }) => direction).join()).toBe('in,in,in,in,in,out,out');
    expect(graph.interface.name).toBe('g');
    expect(checkGraph(graph)).toEqual([]);
  });

  it('follows chains, groups, subgraphs and default labels', () => {
    const text = `digraph { // a comment
      node [label=add]; subgraph s { node [label=mul]; a; b } c; { a b c } -> d -> e:n [color=red]; d -> e }`;
    expect(listing(text).slice(1)).toEqual([
      'b = mul(input, input)',
      'c = add(input, input)',
      'd = add(a, b, c)',
      'e = add(d, d)',
    ]);
    expect(listing(`strict ${text}`).at(-1)).toBe('e = add(d, input)');
    expect(read(text).interface.name).toBe('flow');
  });

  it.each([
    'DiGraph { NODE [label=add]; a, b -> c }',
    'digraph { a [shape=box][label="a" + "dd"]; b [label=<add>]; c [label="ad\\\nd"]; "a" -> c [label=mul]; b:p:n -> c };',
    '# 1 "file"\ndigraph { rankdir=LR; node [ /* all */ label = add; x = -.5, ]; subgraph s { a } subgraph s { b } -> c }',
  ])('reads %j as Graphviz does', (text) => {
    expect(listing(text)).toEqual(['a = add(input, input)', 'b = add(input, input)', 'c = add(a, b)']);
  });

  it('joins every node of a group that has edges of its own', () => {
    expect(listing('digraph { node [label=add]; { a -> b } -> c }').at(-1)).toBe('c = add(a, b)');
  });

  it('reads a chain of 10,000 operations', () => {
    const edges = Array.from({ length: 9999 }, (_, index) => `n${index + 1} -> n${index};`);
    expect(operationsOf(read(`digraph { node [label=add]; ${edges.join('\n')} }`))).toHaveLength(10_000);
  });

  it.each([
    ['digraph {\n a [label=add;\n}', /Flow.dot:3:1: error: this is not valid DOT/],
    ['', /Flow.dot:1:1: error: this is not valid DOT/],
    ['// nothing', /error: this is not valid DOT/],
    [`digraph ${'{ subgraph '.repeat(20_000)}`, /limit of 100 levels of nesting/],
    ['digraph { a -- b }', /1:13: error: an edge .* must be directed/],
    ['digraph { node [label="\\N"]; a }', /has no label/],
    ['graph { a -- b }', /1:1: error: a data-flow graph must be directed/],
    ['digraph { }', /has no operations/],
    ['digraph { a [label=add];\n a -> typo }', /2:7: error: node `typo` has no label/],
    ['digraph { node [label=add];\n a -> b;\n b -> a }', /2:2: error: the edge from `a` to `b` closes a cycle/],
    ['digraph { a [label=add]; a -> a }', /closes a cycle/],
  ])('refuses faulty input %#', (text, message) => {
    expect(() => read(text)).toThrow(Failure);
    expect(() => read(text)).toThrow(message);
  });

  it.runIf(hasSuite('suites/express'))('keeps every node and edge of the ExPRESS graphs', () => {
    for (const name of readdirSync(suitePath('suites/express')).filter((file) => file.endsWith('.dot'))) {
      const text = readFileSync(suitePath(`suites/express/${name}`), 'utf8');
      const operations = operationsOf(readDot({ name, text }));
      const edges = operations.flatMap(({ operands }) => operands.filter(({ kind }) => kind === 'opaque'));
      expect(operations, name).toHaveLength(text.match(/label/g)!.length);
      expect(edges, name).toHaveLength(text.match(/->/g)!.length);
    }
  });
});
