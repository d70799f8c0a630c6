import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Exploration } from '../../../src/flow/explore/result.ts';
import { commandOf } from '../../../src/report/exploration-words.ts';
import { formatArea } from '../../../src/report/quantities.ts';
import { hlsc } from '../../cli/hlsc.ts';
import { hasTools, inScratchFolder } from '../../judges.ts';
import { launchChromium, PATIENTLY } from './chromium.ts';
import { HOSTILE_FILE, HOSTILE_NAME, HOSTILE_SOURCE } from './hostile.ts';

it.runIf(hasTools('chromium'))('shows each point of the front, by mouse and by keyboard', () =>
  inScratchFolder(async (folder) => {
    const source = join(folder, HOSTILE_FILE);
    writeFileSync(source, HOSTILE_SOURCE);
    const { code, stderr } = await hlsc(
      'explore',
      source,
      '--effort',
      'low',
      '--controller',
      'fsm',
      '--interconnect',
      'mux',
      '--layout',
      '1',
      '-j',
      '1',
      '-o',
      folder,
    );
    expect(code, stderr).toBe(0);
    const exploration = JSON.parse(readFileSync(join(folder, 'explore.json'), 'utf8')) as Exploration;
    const { front, knee } = exploration;
    expect(front.length).toBeGreaterThan(2);

    const browser = await launchChromium();
    try {
      const { page, complaints } = await browser.open(join(folder, 'explore.html'));
      const shows = async (index: number) => {
        await expect
          .poll(() => page.locator('.command code').textContent(), PATIENTLY)
          .toBe(commandOf(exploration, front[index]));
        expect(await page.locator('.figures').innerText()).toContain(formatArea(front[index].areaUm2));
        expect(await page.locator('.job').count()).toBeGreaterThan(0);
        expect(await page.locator('#page').innerHTML()).not.toMatch(/NaN|undefined|Infinity/);
      };
      await shows(knee);
      expect(await page.locator('.point').count()).toBe(front.length);
      expect(await page.locator('.outcome').count()).toBe(1);
      expect(await page.locator('.schedule').textContent()).toContain(HOSTILE_NAME);

      await page.locator('.point .body').last().click();
      await shows(front.length - 1);
      await page.keyboard.press('Home');
      await shows(0);
      expect(await page.locator('.comparison').innerText()).toContain(formatArea(front[1].areaUm2));
      await page.keyboard.press('ArrowRight');
      await shows(1);
      await page.locator('.comparison').getByRole('button', { name: 'Design 3' }).click();
      await shows(2);
      await page.locator('.designs .mark').first().click();
      await shows(0);

      await page.getByRole('button', { name: 'Copy' }).click();
      expect(await page.evaluate('getSelection().toString()')).toBe(commandOf(exploration, front[0]));
      expect(await page.locator('img').count()).toBe(0);
      expect(complaints).toEqual([]);
    } finally {
      await browser.close();
    }
  }),
);
