// How each stage's processor time and the peak memory grow with the design: npx tsx bench/growth.ts [SERIES...]
// Each size runs in a process of its own, from cold, as a user's would.
import { fileURLToPath } from 'node:url';
import { tuneEngine } from '../src/cli/engine.ts';
import { readSource } from '../src/cli/files.ts';
import { loadLibrary } from '../src/cli/libraries.ts';
import { implement, readBehaviour } from '../src/flow/high-level/synthesize.ts';
import { buildSynthesis } from '../src/flow/targets.ts';
import { dataFlow, manyEntities, oneArchitecture } from './growth/designs.ts';
import { costOf } from './process.ts';

const PATIENCE_S = 300;
const CELLS_PER_TAP = 200;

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

/** A filter with as many taps as make about so many cells. The stages are those that a build's progress names. */
const toLayout: Series['run'] = async (cells, done) => {
  const files = [readSource(fileURLToPath(new URL('../examples/fir_rtl.vhd', import.meta.url)))];
  const library = loadLibrary({ lib: 'osu035' });
  const options = { generics: { length: String(Math.round(cells / CELLS_PER_TAP)) } };
  const synthesis = await implement(await readBehaviour(files, options), library, options);
  let stage: string | undefined;
  const progress = (next: string) => {
    done(stage);
    stage = next;
  };
  buildSynthesis(synthesis, library, { target: 'stdcell', progress });
  done(stage);
};

const SERIES: Record<string, Series> = {
  entities: { unit: 'lines', sizes: [1000, 10_000], run: toRtl(manyEntities) },
  flat: { unit: 'lines', sizes: [1000, 10_000], run: toRtl(oneArchitecture) },
  operations: { unit: 'operations', sizes: [100, 1000, 10_000], run: toRtl(dataFlow) },
  layout: { unit: 'cells', sizes: [2000, 20_000], run: toLayout },
};

async function measure({ run }: Series, size: number) {
  tuneEngine();
  const costs = new Map<string, Cost>();
  let since = process.cpuUsage();
  await run(size, (stage) => {
    const { user, system } = process.cpuUsage(since);
    // A stage that is repeated counts once, with all its time.
    const cpuS = (user + system) / 1e6 + (costs.get(stage ?? '')?.cpuS ?? 0);
    if (stage) costs.set(stage, { stage, cpuS, peakMb: process.resourceUsage().maxRSS / 1024 });
    since = process.cpuUsage();
  });
  return [...costs.values()];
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
  runs[0]?.forEach(({ stage }) => {
    const inRow = runs.map((costs) => costs?.find((cost) => cost.stage === stage));
    const cells = inRow.map((cost, at) => cellOf(cost, inRow[at - 1]).padEnd(at > 0 ? 34 : 18));
    console.log(`  ${stage.padEnd(22)}${cells.join('')}`.trimEnd());
  });
}

const args = process.argv.slice(2);
if (args[0] === '--measure') console.log(JSON.stringify(await measure(SERIES[args[1]], Number(args[2]))));
else (args.length > 0 ? args : Object.keys(SERIES)).forEach(printSeries);
