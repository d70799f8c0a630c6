// The ExPRESS graphs against their published optima: npx tsx bench/express.ts [normal|high] [GRAPH]
import { loadLibrary } from '../src/cli/libraries.ts';
import { expressCases, runExpress } from '../test/synthesis/express.ts';

const library = loadLibrary();
const effort = process.argv[2] === 'high' ? 'high' : 'normal';
const timed = async <T>(work: () => Promise<T>) => {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return { result, seconds: (user + system) / 1e6 };
};

const rows = [];
for (const { graph, options, measure, optimum } of expressCases().filter(({ graph }) =>
  graph.includes(process.argv[3] ?? ''),
)) {
  const { result, seconds } = await timed(() => runExpress(graph, library, { ...options, effort }));
  const reached = measure(result);
  rows.push({ reached, optimum, seconds });
  const goal = options.maxCycles ? `units in ${options.maxCycles} cycles` : 'cycles';
  const proof = result.optimal && !options.maxCycles ? 'proved' : '';
  console.log(
    `${graph.padEnd(34)}${goal.padEnd(20)}${`${reached}/${optimum}`.padEnd(8)}${seconds.toFixed(2)} s  ${proof}`,
  );
}
const optimal = rows.filter(({ reached, optimum }) => reached <= optimum).length;
const worst = Math.max(...rows.map(({ reached, optimum }) => reached - optimum));
const slowest = Math.max(...rows.map(({ seconds }) => seconds));
console.log(`\n${optimal} of ${rows.length} optimal; at most ${worst} off; slowest ${slowest.toFixed(2)} s of CPU`);

const units = new Map([
  ['mul', 7],
  ['alu', 13],
]);
const large = await timed(() => runExpress('dag_1500', library, { units, alpha: 1, effort }));
console.log(`dag_1500 on 7 mul and 13 alu: ${large.result.cycles} cycles, ${large.seconds.toFixed(2)} s of CPU`);
