// Makes the pictures in docs/images/ from real runs. Needs Chromium, and `npm run build` first.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { hlsc } from '../test/cli/hlsc.ts';
import { inScratchFolder } from '../test/judges.ts';
import { launchChromium, painted, showView } from '../test/report/pages/chromium.ts';

interface Picture {
  readonly name: string;
  readonly command: string;
  readonly file: string;
  readonly colorScheme: 'light' | 'dark';
  readonly pose?: (page: Page) => Promise<void>;
}

const PICTURES: readonly Picture[] = [
  {
    name: 'layout',
    command: 'examples/diffeq.vhd --target stdcell --units mul=1,alu=2',
    file: 'report.html',
    colorScheme: 'dark',
    pose: (page) => showView(page, 'Layout'),
  },
  {
    name: 'schedule',
    command: 'examples/diffeq.vhd --units mul=1,alu=2',
    file: 'report.html',
    colorScheme: 'light',
    async pose(page) {
      await showView(page, 'Schedule');
      await page.locator('.listing .mark', { hasText: 'u := u -' }).click();
    },
  },
  {
    name: 'explore',
    command: 'explore examples/ewf.vhd --no-pipeline --jobs 1',
    file: 'explore.html',
    colorScheme: 'light',
  },
];

const wanted = process.argv.slice(2);
const browser = await launchChromium();
mkdirSync('docs/images', { recursive: true });
try {
  for (const { name, command, file, colorScheme, pose } of PICTURES) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    await inScratchFolder(async (folder) => {
      const { code, stderr } = await hlsc(...command.split(' '), '-o', folder);
      if (code !== 0) throw new Error(stderr);
      const { page } = await browser.open(join(folder, file), colorScheme);
      await pose?.(page);
      await painted(page);
      await page.screenshot({ path: `docs/images/${name}.png` });
    });
  }
} finally {
  await browser.close();
}
