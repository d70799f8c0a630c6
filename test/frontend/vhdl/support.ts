import { expect } from 'vitest';
import { analyseVhdl, lowerVhdl, type LowerOptions } from '../../../src/frontend/vhdl/compile.ts';
import { checkGraph } from '../../../src/ir/check.ts';
import { nodesOf, type Graph } from '../../../src/ir/graph.ts';
import { initialState, runTransaction } from '../../../src/ir/interpret.ts';
import { Failure, type Diagnostic } from '../../../src/support/diagnostic.ts';
import { cosimulate } from '../../cosim/cosim.ts';
import { inScratchFolder } from '../../judges.ts';

export const IEEE = 'library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;';

/** An entity `top` and its architecture. `body` holds the declarations, `begin` and the statements. */
export function design(ports: string, body: string, context = IEEE) {
  return `${context}\nentity top is port (${ports}); end;\narchitecture rtl of top is\n${body}\nend;\n`;
}

function filesOf(source: string | string[]) {
  return [source].flat().map((text, index) => ({ name: `file${index}.vhd`, text }));
}

export function lower(source: string | string[], options?: LowerOptions) {
  const lowered = lowerVhdl(analyseVhdl(filesOf(source)), options);
  expect(checkGraph(lowered.graph)).toEqual([]);
  return lowered;
}

export function failureOf(source: string | string[], options?: LowerOptions) {
  try {
    lowerVhdl(analyseVhdl(filesOf(source)), options);
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
  throw new Error('the source was accepted');
}

/** The source text that a diagnostic points at. */
export function markedBy({ span }: Diagnostic) {
  return span?.file.text.slice(span.start, span.end);
}

export function countOf(graph: Graph, kind: string) {
  return graph.blocks.flatMap(nodesOf).filter((node) => node.kind === kind).length;
}

/** `y` after each transaction. */
export function outputsFor(source: string | string[], rows: Record<string, number>[], options = {}) {
  const { graph } = lower(source, options);
  let state = initialState(graph);
  return rows.map((row) => {
    const outcome = runTransaction(
      graph,
      state,
      new Map(Object.entries(row).map(([port, value]) => [port, BigInt(value)])),
    );
    if (outcome.kind !== 'done') throw new Error(outcome.kind);
    state = outcome.state;
    return Number(outcome.outputs.get('y'));
  });
}

/** Lowers a source, and expects the graph to do what GHDL does on random stimuli, none of which stops GHDL. */
export async function expectLikeGhdl(
  source: string | string[],
  options: LowerOptions & { standard?: '93' | '08' } = {},
) {
  const lowered = lower(source, options);
  const subject = { standard: '08' as const, ...options, files: filesOf(source), source: lowered.graph };
  const { faults, stopped, script } = await inScratchFolder((folder) =>
    cosimulate(folder, subject, { count: 120, seed: 1 }),
  );
  expect(faults).toEqual([]);
  expect(stopped).toBeUndefined();
  expect(script.steps.length).toBeGreaterThan(20);
  return lowered;
}
