/**
 * Tracks against density, on the classic channels and on random ones of 160 columns:
 * `npx tsx bench/channels.ts [CHANNELS OF EACH KIND]`. The classic ones are read from HLSC_SUITES.
 */
import { readSource } from '../src/cli/files.ts';
import { densityOf, type Channel } from '../src/layout/route/channel/channel.ts';
import { readChannel } from '../src/layout/route/channel/read.ts';
import { PATIENCE, routeChannel } from '../src/layout/route/channel/route.ts';
import { maxOf, range, sumBy } from '../src/support/collections.ts';
import { Random } from '../src/support/random.ts';
import { hasSuite, suitePath } from '../test/judges.ts';
import { isCyclic, randomChannel } from '../test/layout/route/channel/samples.ts';
import { cpuSeconds } from './cpu-time.ts';

const CLASSICS = ['deutsch', 'burstein', 'joo6_16', 'course_pin400'];
const FAMILIES = {
  'local, 80% full': { fill: 0.8, reach: 20, mostPins: 4 },
  'local, full': { fill: 1, reach: 20, mostPins: 4 },
  'global, 80% full': { fill: 0.8, reach: 160, mostPins: 3 },
  'global, full': { fill: 1, reach: 160, mostPins: 5 },
};
const count = Number(process.argv[2] ?? 10);

function measure(channel: Channel) {
  const started = cpuSeconds();
  const { tracks, vias, firstColumn, lastColumn } = routeChannel(channel, { patience: PATIENCE.normal });
  const seconds = cpuSeconds() - started;
  const beyond = lastColumn - firstColumn + 1 - channel.top.length;
  const density = densityOf(channel);
  return { density, tracks, excess: tracks - density, vias: vias.length, beyond, seconds };
}

function print(label: string, ...columns: (string | number)[]) {
  console.log(label.padEnd(18) + columns.map((column) => String(column).padStart(12)).join(''));
}

if (hasSuite('suites/channels')) {
  print('', 'density', 'tracks', 'vias', 'beyond ends', 'CPU s');
  for (const name of CLASSICS) {
    const run = measure(readChannel(readSource(suitePath(`suites/channels/${name}.txt`))));
    print(name, run.density, run.tracks, run.vias, run.beyond, run.seconds.toFixed(1));
  }
}

print('', 'cyclic', 'density', 'at density', 'one more', 'most more', 'CPU s');
for (const [name, family] of Object.entries(FAMILIES)) {
  const channels = range(count).map((seed) => randomChannel({ columns: 160, ...family }, new Random(seed)));
  const runs = channels.map(measure);
  const mean = (value: (run: (typeof runs)[number]) => number) => (sumBy(runs, value) / count).toFixed(1);
  print(
    name,
    channels.filter(isCyclic).length,
    mean(({ density }) => density),
    ...[0, 1].map((tracks) => runs.filter(({ excess }) => excess === tracks).length),
    maxOf(runs, ({ excess }) => excess),
    mean(({ seconds }) => seconds),
  );
}
