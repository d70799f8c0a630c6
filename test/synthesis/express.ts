import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { readSource } from '../../src/cli/files.ts';
import { readModuleFile } from '../../src/estimate/module-file.ts';
import type { Synthesis, SynthesisOptions } from '../../src/flow/high-level/synthesis.ts';
import { synthesize } from '../../src/flow/high-level/synthesize.ts';
import type { Library } from '../../src/technology/library.ts';
import { suitePath } from '../judges.ts';

const path = (name: string) => suitePath(`suites/express/${name}`);
const table = (name: string) => parse<Record<string, string>>(readFileSync(path(name)), { columns: true });

/** The published optima: fewest cycles on given units, and fewest units within given cycles. */
export function expressCases() {
  const fewestCycles = table('fewest-cycles.csv').map((row) => ({
    graph: row.graph,
    options: {
      alpha: 1,
      units: new Map([
        ['mul', Number(row.mul)],
        ['alu', Number(row.alu)],
      ]),
    } as SynthesisOptions,
    measure: (result: Synthesis) => result.cycles,
    optimum: Number(row.cycles),
  }));
  const fewestUnits = table('fewest-units.csv').map((row) => ({
    graph: row.graph,
    options: { alpha: 0, maxCycles: Number(row.max_cycles) } as SynthesisOptions,
    measure: (result: Synthesis) => [...result.unitCounts.values()].reduce((a, b) => a + b),
    optimum: Number(row.units),
  }));
  return [...fewestCycles, ...fewestUnits];
}

export function runExpress(graph: string, library: Library, options: SynthesisOptions) {
  const modules = readModuleFile(readSource(path('modules.json')));
  return synthesize([readSource(path(`${graph}.dot`))], library, { ...options, modules, clockNs: 1 });
}
