import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatHex } from 'culori';
import type { Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { unpackTable } from '../../../src/report/pages/packing.ts';
import type { ReportData } from '../../../src/report/pages/report-data.ts';
import type { Report } from '../../../src/report/report-schema.ts';
import { range, sumBy } from '../../../src/support/collections.ts';
import { moduleColours } from '../../../src/support/module-colours.ts';
import { hlsc } from '../../cli/hlsc.ts';
import { hasTools } from '../../judges.ts';
import { launchChromium, painted, PATIENTLY, showView, type Browser } from './chromium.ts';
import { HOSTILE_COMMENT, HOSTILE_FILE, HOSTILE_NAME, HOSTILE_SOURCE, SUM_LINE } from './hostile.ts';

const scratch = mkdtempSync(join(tmpdir(), 'hlsc-'));
let runs = 0;
let chip: Awaited<ReturnType<typeof run>>;

function write(name: string, text: string) {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

async function run(...args: string[]) {
  const folder = join(scratch, `run${runs++}`);
  const { code, stdout, stderr } = await hlsc(...args, '--effort', 'low', '--json', '-o', folder);
  expect(code, stderr).toBe(0);
  const path = join(folder, 'report.html');
  return { folder, path, html: readFileSync(path, 'utf8'), report: JSON.parse(stdout) as Report };
}

beforeAll(async () => {
  chip = await run(write(HOSTILE_FILE, HOSTILE_SOURCE), '--target', 'stdcell');
});
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

describe('the file', () => {
  it('is the same wherever the source lies', async () => {
    const copy = write('maze_cell.vhd', readFileSync('examples/maze_cell.vhd', 'utf8'));
    expect((await run(copy)).html).toBe((await run('examples/maze_cell.vhd')).html);
  });

  it("has none of the source's markup, and has its packages' licences", () => {
    expect(chip.html.match(/<\/?script|<!--|<img|\u2028/g)).toEqual(['<script', '</script', '<script', '</script']);
    expect(chip.html).toMatch(/\/\*! [^\n]*dagre[^]*Permission is hereby granted/);
  });

  it('has each cell where the DEF has it', () => {
    const { artwork, origins } = JSON.parse(/application\/json">(.*)<\/script>/.exec(chip.html)![1]) as ReportData;
    const { cells, cellNames, cellTypes, height } = artwork!;
    const [xs, ys, , heights, types] = unpackTable(cells);
    const def = readFileSync(join(chip.folder, 'steps.def'), 'utf8');
    const [left, bottom] = /DIEAREA \( (\S+) (\S+)/.exec(def)!.slice(1).map(Number);
    cellNames.split(' ').forEach((name, cell) => {
      const corner = `\\( ${left + xs[cell]} ${bottom + height - ys[cell] - heights[cell]} \\)`;
      expect(def).toMatch(new RegExp(`- ${name} ${cellTypes[types[cell]]} .*${corner}`));
    });
    expect(cells.rows).toBe(chip.report.layout!.cells);
    expect(sumBy(origins, ({ areaUm2 }) => areaUm2)).toBeCloseTo(chip.report.layout!.cellAreaUm2, 1);
  });
});

it("gives each module the colour that it has in the layout's SVG", () => {
  const { modules } = JSON.parse(/application\/json">(.*)<\/script>/.exec(chip.html)![1]) as ReportData;
  const colourOf = moduleColours(modules);
  const svg = readFileSync(join(chip.folder, 'steps.svg'), 'utf8');
  const legend = [...svg.matchAll(/>([\w ]+)<\/text>\n<rect [^>]*fill="(#\w+)"\/>\n.*%</g)];
  const kinds = legend.map(([, name]) => modules.find((module) => module.name === name)?.kind);
  expect(kinds).toEqual(expect.arrayContaining(['unit', 'register', 'controller']));
  for (const [, name, colour] of legend) expect(colour, name).toBe(formatHex(colourOf(name)));
});

describe.runIf(hasTools('chromium'))('in a browser', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());

  const status = (page: Page) => page.getByRole('status').innerText();
  const litLines = async (page: Page) =>
    (await page.locator('.listing .lit .line-number').allTextContents()).map(Number);
  const picture = (page: Page) => page.evaluate("document.querySelector('canvas').toDataURL()");

  /** Opens every view, and chooses the first thing in it. Gives their names. */
  async function clickThrough(page: Page) {
    const views = await page.getByRole('link').allTextContents();
    for (const view of views) {
      await showView(page, view);
      expect(await page.locator('main').innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
      const mark = page.locator('main .mark').first();
      if ((await mark.count()) === 0) continue;
      await mark.click();
      await page.locator('.trail b').waitFor();
      await page.keyboard.press('Escape');
      await page.locator('.trail b').waitFor({ state: 'detached' });
    }
    return views.join(', ');
  }

  it('shows every view of a layout, and keeps names and comments as text', async () => {
    const { page, complaints } = await browser.open(chip.path);
    expect(await page.locator('.figures').innerText()).toContain(`${chip.report.clock.periodNs} ns`);
    expect(await clickThrough(page)).toBe('Summary, Schedule, Data flow, Datapath, Controller, Timing, Layout');
    expect((await page.locator('.listing code').allTextContents()).join('\n')).toBe(HOSTILE_SOURCE.trimEnd());
    expect(await page.locator('.comment').first().textContent()).toBe(HOSTILE_COMMENT);
    expect(await page.locator('.source h2').textContent()).toBe(HOSTILE_FILE);
    await showView(page, 'Schedule');
    expect(await page.locator('.schedule').textContent()).toContain(HOSTILE_NAME);
    expect(await page.locator('img').count()).toBe(0);
    expect(complaints).toEqual([]);
  });

  it('leads from a line to its operation, its unit and its cells, and back', async () => {
    const { page, complaints } = await browser.open(chip.path);
    const { operations } = chip.report.schedule!;
    const { unit, step } = operations.find(({ line }) => line === SUM_LINE)!;
    await showView(page, 'Layout');
    const plain = await picture(page);
    await page.locator('.listing .mark', { hasText: 'the sum' }).click();
    await painted(page);
    expect(await status(page)).toMatch(new RegExp(`1 operation.*${unit}.*\\d+ cells`));
    expect(await picture(page)).not.toBe(plain);
    await showView(page, 'Schedule');
    expect(await page.locator('.job.lit title').allTextContents()).toEqual([
      expect.stringMatching(new RegExp(`${unit} · steps? ${step}`)),
    ]);
    await showView(page, 'Datapath');
    expect(await page.locator('.unit.lit .name').allTextContents()).toEqual([unit]);

    await showView(page, 'Layout');
    await page.keyboard.press('Escape');
    const box = (await page.locator('canvas').boundingBox())!;
    for (const spot of range(400)) {
      await page.mouse.move(box.x + box.width * ((spot * 0.618) % 1), box.y + box.height * ((spot * 0.414) % 1));
      if ((await page.locator('.pointed').allTextContents())[0]?.endsWith(`· ${unit}`)) break;
    }
    await page.mouse.down();
    await page.mouse.up();
    const lines = operations.filter((operation) => operation.unit === unit).map(({ line }) => line!);
    await expect.poll(() => litLines(page), PATIENTLY).toEqual([...new Set(lines)].sort((a, b) => a - b));
    expect(complaints).toEqual([]);
  });

  it('works by keyboard, in both themes', async () => {
    const { page, complaints } = await browser.open(chip.path, 'dark');
    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
      await painted(page);
    };
    const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    expect(await background()).toBe('rgb(15, 18, 23)');
    await press('Tab', 'Tab', 'Enter');
    expect(await background()).toBe('rgb(244, 245, 247)');

    await press('Tab', 'Tab', 'Enter');
    await page.locator('.schedule').focus();
    await press('ArrowDown', 'Enter');
    expect(await status(page)).toMatch(/^alu0/);

    await showView(page, 'Layout');
    await page.locator('.die').focus();
    const pictures = [await picture(page)];
    for (const keys of [['+'], ['ArrowLeft'], ['0']]) pictures.push(await press(...keys).then(() => picture(page)));
    await page.getByLabel('metal2').focus();
    pictures.push(await press('Space').then(() => picture(page)));
    expect(pictures.map((shown) => pictures.indexOf(shown))).toEqual([0, 1, 2, 0, 4]);
    expect(complaints).toEqual([]);
  });

  const SCHEDULED = 'Summary, Schedule, Data flow, Datapath, Controller, Timing';
  it.each([
    ['examples/gcd.vhd --controller microcode --interconnect bus --clock 5', SCHEDULED],
    ['examples/filter.vhd --pipeline 1 --clock 9', 'Summary, Schedule, Data flow, Datapath, Timing'],
    ['examples/maze_cell.vhd --target gates', 'Summary, Data flow, Datapath, Timing'],
  ])('shows %s', async (args, views) => {
    const { page, complaints } = await browser.open((await run(...args.split(' '))).path);
    expect(await clickThrough(page)).toBe(views);
    expect(complaints).toEqual([]);
  });

  it('shows a netlist', async () => {
    const { path } = await run(join(chip.folder, 'steps.gates.v'), '--target', 'stdcell');
    const { page, complaints } = await browser.open(path);
    expect(await clickThrough(page)).toBe('Summary, Timing, Layout');
    expect(complaints).toEqual([]);
  });

  it('turns to the file of what is chosen', async () => {
    const parts = 'package parts is function next_of(n : integer) return integer; end;\npackage body parts is\n';
    const { path } = await run(
      write('parts.vhd', `${parts}function next_of(n : integer) return integer is begin return n + 1; end; end;`),
      write(
        'top.vhd',
        `entity top is port (a : in integer range 0 to 9; y : out integer range 0 to 15); end;
        architecture rtl of top is begin y <= work.parts.next_of(a); end;`,
      ),
      ...['--timing', 'exact'],
    );
    const { page, complaints } = await browser.open(path);
    await page.getByLabel('File').selectOption('top.vhd');
    await showView(page, 'Data flow');
    await page.locator('.box.operation').click();
    await expect.poll(() => litLines(page), PATIENTLY).toEqual([3]);
    expect(await page.getByLabel('File').inputValue()).toBe('parts.vhd');
    expect(complaints).toEqual([]);
  });

  it('summarises a large graph, and opens a part of it', async () => {
    const nodes = range(150).map(
      (node) => `n${node} [label=add]; ${node > 0 ? `n${(node - 1) >> 1} -> n${node};` : ''}`,
    );
    const modules = { units: [{ name: '<u>', areaUm2: 1, delayNs: { '*': 1 } }] };
    const graph = write('tree.dot', `digraph tree {\n${nodes.join('\n')}\n}`);
    const { path } = await run('estimate', graph, '--modules', write('modules.json', JSON.stringify(modules)));
    const { page, complaints } = await browser.open(path);
    await showView(page, 'Data flow');
    const groups = await page.locator('.box.operation .name').allTextContents();
    expect(groups.length).toBeLessThan(20);
    expect(sumBy(groups, (title) => parseInt(title) || 1)).toBe(150);
    await page.locator('.listing .mark', { hasText: 'n0 -> n1;' }).click();
    await page.getByText('Only the chosen').click();
    await expect.poll(() => page.locator('.box.operation').count(), PATIENTLY).toBe(4);
    expect(complaints).toEqual([]);
  });

  it('forbids requests by its policy', async () => {
    let requests = 0;
    const server = createServer((_, response) => response.end(String(++requests)));
    await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
    const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
    const fetchFrom = async (path: string) => {
      const { page, complaints } = await browser.open(path);
      await page.evaluate((url) => fetch(url, { mode: 'no-cors' }).then(String, String), url);
      return complaints;
    };
    try {
      expect((await fetchFrom(chip.path)).join()).toMatch(/Content Security Policy/);
      expect(requests).toBe(0);
      const unguarded = write('unguarded.html', chip.html.replace(/<meta http-equiv.*>/, ''));
      expect(await fetchFrom(unguarded)).toEqual([`request: ${url}`]);
      expect(requests).toBe(1);
    } finally {
      server.close();
      server.closeAllConnections();
    }
  });
});
