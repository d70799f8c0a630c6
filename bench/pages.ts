/**
 * What report.html costs a build, and how smoothly it pans and zooms over 20,000 cells, which are a small layout tiled:
 * `npm run build && npx tsx bench/pages.ts`. Needs Chromium.
 */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSource } from '../src/cli/files.ts';
import { loadLibrary } from '../src/cli/libraries.ts';
import { codeOf, reportPage } from '../src/cli/pages.ts';
import { build, type Target } from '../src/flow/build.ts';
import { writeDocument } from '../src/report/pages/document.ts';
import { reportDataOf } from '../src/report/pages/extract.ts';
import { packTable, unpackTable, type PackedTable } from '../src/report/pages/packing.ts';
import type { Artwork, ReportData } from '../src/report/pages/report-data.ts';
import { reportOf } from '../src/report/report.ts';
import { range } from '../src/support/collections.ts';
import { inScratchFolder } from '../test/judges.ts';
import { launchChromium, painted, showView } from '../test/report/pages/chromium.ts';
import { cpuSeconds } from './cpu-time.ts';

const LEAST_CELLS = 20_000;
const FRAMES = 180;

async function measurePage(name: string, target: Target): Promise<ReportData> {
  const files = [readSource(`examples/${name}.vhd`)];
  const started = cpuSeconds();
  const result = await build(files, loadLibrary({}), { target });
  const report = reportOf(result);
  const built = cpuSeconds();
  const { length } = reportPage(result, report, files);
  const [buildMs, pageMs] = [built - started, cpuSeconds() - built].map((seconds) => Math.round(1000 * seconds));
  console.log(`${name}, ${target}: build ${buildMs} ms, page ${pageMs} ms and ${Math.round(length / 1000)} kB`);
  return reportDataOf(result, report, files);
}

function tiled(artwork: Artwork): Artwork {
  const side = Math.ceil(Math.sqrt(LEAST_CELLS / artwork.cells.rows));
  const offsetsOf = (tile: number): number[] => [
    (tile % side) * artwork.width,
    Math.floor(tile / side) * artwork.height,
  ];
  const copies = (table: PackedTable): PackedTable =>
    packTable(
      unpackTable(table).map((column, index) =>
        range(side * side).flatMap((tile) => [...column].map((value) => value + (offsetsOf(tile)[index] ?? 0))),
      ),
    );
  return {
    ...artwork,
    width: side * artwork.width,
    height: side * artwork.height,
    cells: copies(artwork.cells),
    cellNames: range(side * side)
      .map(() => artwork.cellNames)
      .join(' '),
    layers: artwork.layers.map(({ name, metal, cuts }) => ({ name, metal: copies(metal), cuts: copies(cuts) })),
  };
}

/** In the page: turns the wheel in each frame, in and then out about a moving point, and gives the frames' lengths. */
const GESTURE = `(async () => {
  const die = document.querySelector('.die');
  const times = [];
  for (let frame = 0; frame <= ${FRAMES}; frame++) {
    await new Promise(requestAnimationFrame);
    times.push(performance.now());
    const deltaY = frame < ${FRAMES / 2} ? -25 : 25;
    die.dispatchEvent(new WheelEvent('wheel', { deltaY, clientX: 200 + frame, clientY: 400, bubbles: true }));
  }
  return times.slice(1).map((time, frame) => time - times[frame]);
})()`;

async function measureViewer(data: ReportData, folder: string): Promise<void> {
  const artwork = tiled(data.artwork!);
  const html = writeDocument({ title: 'tiled', facts: [], data: { ...data, artwork } }, codeOf('report'));
  writeFileSync(join(folder, 'report.html'), html);
  const browser = await launchChromium();
  try {
    const { page } = await browser.open(join(folder, 'report.html'));
    const asked = performance.now();
    await showView(page, 'Layout');
    const shownMs = Math.round(performance.now() - asked);
    const frames = ((await page.evaluate(GESTURE)) as number[]).sort((a, b) => a - b);
    await painted(page);
    const [median, slow] = [0.5, 0.95].map((share) => frames[Math.floor(share * FRAMES)].toFixed(1));
    console.log(`${artwork.cells.rows} cells: ${(html.length / 1e6).toFixed(1)} MB, sharp after ${shownMs} ms`);
    console.log(`zooming and panning: a frame takes ${median} ms at the median, ${slow} ms at the 95th percentile`);
  } finally {
    await browser.close();
  }
}

await measurePage('ewf', 'rtl');
const data = await measurePage('filter', 'stdcell');
await inScratchFolder((folder) => measureViewer(data, folder));
