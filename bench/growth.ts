// How each stage's processor time and the peak memory grow with the design: npx tsx bench/growth.ts [SERIES...]
// Each size runs in a process of its own, from cold, as a user's would.
import { fileURLToPath } from 'node:url';
import { tuneEngine } from '../src/cli/engine.ts';
import { loadLibrary } from '../src/cli/libraries.ts';
import { buildSynthesis } from '../src/flow/stages.ts';
import { implement, readBehaviour } from '../src/flow/synthesize.ts';
import { dataFlow, manyEntities, oneArchitecture } from './growth/designs.ts';
import { costOf } from './process.ts';

const PATIENCE_S = 300;

interface Series {
  readonly unit: string;
  readonly sizes: readonly number[];
  /** Calls `done` at the end of each stage. */
  readonly run: (size: number, done: (stage?: string) => void) => Promise<void>;
}

interface Cost {
  readonly stage: string;
  readonly cpuS: number;
  /** Of the whole process, so far. */
  readonly peakMb: number;
}

function toRtl(source: (size: number) => string): Series['run'] {
  return async (size, done) => {
    const files = [{ name: 'top.vhd', text: source(size) }];
    const library = loadLibrary();
    await import('../src/frontend/vhdl/compile.ts');
    done();
    const behaviour = await readBehaviour(files, {});
    done('source to graph');
    const synthesis = await implement(behaviour, library, {});
    done('graph to RTL');
    buildSynthesis(synthesis, library, {});
    done('writing the RTL');
  };
}

const SERIES: Record<string, Series> = {
  entities: { unit: 'lines', sizes: [1000, 10_000], run: toRtl(manyEntities) },
  flat: { unit: 'lines', sizes: [1000, 10_000], run: toRtl(oneArchitecture) },
  operations: { unit: 'operations', sizes: [100, 1000, 10_000], run: toRtl(dataFlow) },
};

async function measure({ run }: Series, size: number) {
  tuneEngine();
  const costs: Cost[] = [];
  let since = process.cpuUsage();
  await run(size, (stage) => {
    const { user, system } = process.cpuUsage(since);
    if (stage) costs.push({ stage, cpuS: (user + system) / 1e6, peakMb: process.resourceUsage().maxRSS / 1024 });
    since = process.cpuUsage();
  });
  return costs;
}

/** Undefined if it is not done in time. */
function costsOf(name: string, size: number): Cost[] | undefined {
  const command = [...process.execArgv, fileURLToPath(import.meta.url), '--measure', name, `${size}`];
  const { code, stdout, stderr } = costOf(command, PATIENCE_S);
  if (code !== 0 && stderr) throw new Error(stderr);
  return code === 0 ? JSON.parse(stdout) : undefined;
}

function cellOf(cost: Cost | undefined, before: Cost | undefined) {
  if (!cost) return `  over ${PATIENCE_S} s`;
  const { cpuS, peakMb } = cost;
  const growth = before ? ` (${(cpuS / before.cpuS).toFixed(1)}x, ${(peakMb / before.peakMb).toFixed(1)}x)` : '';
  return `${cpuS.toFixed(2).padStart(7)} s ${peakMb.toFixed(0).padStart(5)} MB${growth}`;
}

function printSeries(name: string) {
  const { unit, sizes } = SERIES[name];
  const runs = sizes.map((size) => costsOf(name, size));
  console.log(`\n${name}: ${sizes.join(', ')} ${unit}`);
  runs[0]?.forEach(({ stage }, row) => {
    const cells = runs.map((costs, at) => cellOf(costs?.[row], runs[at - 1]?.[row]).padEnd(at > 0 ? 34 : 18));
    console.log(`  ${stage.padEnd(18)}${cells.join('')}`.trimEnd());
  });
}

const args = process.argv.slice(2);
if (args[0] === '--measure') console.log(JSON.stringify(await measure(SERIES[args[1]], Number(args[2]))));
else (args.length > 0 ? args : Object.keys(SERIES)).forEach(printSeries);
