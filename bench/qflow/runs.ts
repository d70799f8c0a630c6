/** Runs of hlsc and of qflow on one example. qflow takes minutes, so its runs are kept, by a hash of their Verilog. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runTool } from '../../test/judges.ts';

const fromRoot = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const WORK = process.env.HLSC_BENCH_DIR ?? fromRoot('build/qflow');
const HLSC = process.env.HLSC_BIN ?? fromRoot('dist/cli/main.js');
const DENSITIES = ['1.0', '0.9', '0.8', '0.7', '0.6', '0.5'];
const HOUR_MS = 3_600_000;

/** The examples named on the command line, or else the smaller ones. */
export function chosenExamples() {
  const named = process.argv.slice(2);
  return named.length > 0 ? named : ['maze_cell', 'gcd', 'isqrt', 'facet', 'filter', 'fir_rtl'];
}

export interface Run {
  readonly areaUm2: number;
  readonly periodNs: number;
  readonly cpuSeconds: number;
}

/** Runs a program, and measures the CPU time of it and all its children. */
async function timed(program: string, args: string[]) {
  const script = 'TIMEFORMAT="%U %S %R"; time "$@"';
  const result = await runTool('bash', ['-c', script, 'bash', program, ...args], undefined, HOUR_MS);
  const [user, system, wallSeconds] = result.stderr.trim().split('\n').at(-1)!.split(' ').map(Number);
  return { ...result, cpuSeconds: user + system, wallSeconds };
}

/** From VHDL to a layout on osu035, in a process of its own. qflow knows no multicycle paths, so there must be none. */
export async function runHlsc(
  example: string,
): Promise<Run & { wallSeconds: number; cells: number; verilog: string; clock: string }> {
  const out = join(WORK, 'hlsc', example);
  const build = async (...options: string[]) => {
    const args = [fromRoot(`examples/${example}.vhd`), '--lib', 'osu035', '--json', '-o', out, ...options];
    const { code, stdout, stderr, cpuSeconds, wallSeconds } = await timed(process.execPath, [HLSC, ...args]);
    if (code !== 0) throw new Error(`hlsc failed on ${example}; has \`npm run build\` run?\n${stderr}`);
    const report = JSON.parse(stdout);
    const cycles = Math.max(1, ...report.schedule.operations.map((operation: { cycles: number }) => operation.cycles));
    return { report, cycles, cpuSeconds, wallSeconds };
  };
  let options: string[] = [];
  for (let plan = await build(); plan.cycles > 1; plan = await build(...options)) {
    options = ['--clock', (1.2 * plan.report.clock.periodNs).toFixed(1)];
  }
  const { report, cpuSeconds, wallSeconds } = await build('--target', 'stdcell', ...options);
  const { areaUm2, minPeriodNs, cells } = report.layout;
  const verilog = join(out, `${example}.v`);
  return { areaUm2, periodNs: minPeriodNs, cpuSeconds, wallSeconds, cells, verilog, clock: report.interface.clock };
}

/** qflow's run at the highest density that routes; the time of the runs that failed is not counted. */
export async function runQflow(
  top: string,
  verilog: string,
  clock: string,
): Promise<Run & { density: number; def: string }> {
  const code = readFileSync(verilog, 'utf8').replace(/\/\/.*/g, '');
  const folder = join(WORK, `${top}-${createHash('sha256').update(code).digest('hex').slice(0, 12)}`);
  const kept = join(folder, 'result.json');
  for (const density of DENSITIES) {
    if (existsSync(kept)) break;
    const work = join(folder, density);
    rmSync(work, { recursive: true, force: true });
    const run = await timed(fromRoot('test/tools/qflow-baseline'), [verilog, top, clock, work, density]);
    console.error(`qflow on ${top}, ${run.stderr.split('\n')[0]}`);
    const def = join(work, readdirSync(work)[0], 'layout', `${top}.def`);
    if (run.code === 0)
      writeFileSync(kept, JSON.stringify({ ...JSON.parse(run.stdout), cpuSeconds: run.cpuSeconds, def }));
  }
  if (!existsSync(kept)) throw new Error(`qflow did not route ${top} at any density; see ${folder}`);
  return JSON.parse(readFileSync(kept, 'utf8'));
}

export function geometricMean(values: number[]) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function printRow(label: string, ...columns: (string | number)[]) {
  console.log(label.padEnd(10) + columns.map((column) => String(column).padStart(12)).join(''));
}
