import { pathToFileURL } from 'node:url';
import { chromium, type Page } from 'playwright-core';
import { toolPath } from '../../judges.ts';

export type Browser = Awaited<ReturnType<typeof launchChromium>>;

/** The system's own; none is downloaded. It has one window for all files, since each costs a second to open. */
export async function launchChromium() {
  const browser = await chromium.launch({ executablePath: toolPath('chromium'), args: ['--disable-gpu'] });
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
  let url = '';
  let complaints: string[] = [];
  page.on('console', (message) => complaints.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => complaints.push(`exception: ${error.message}`));
  page.on('request', (request) => request.url() === url || complaints.push(`request: ${request.url()}`));
  page.on('dialog', (dialog) => {
    complaints.push(`dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  return {
    /** `complaints` gathers every console message, exception, dialog and request for anything but the file. */
    async open(path: string, colorScheme: 'light' | 'dark' = 'light') {
      [url, complaints] = [pathToFileURL(path).href, []];
      await page.emulateMedia({ colorScheme });
      await page.goto(url);
      return { page, complaints };
    },
    close: () => browser.close(),
  };
}

/** Waits until the layout, if it is shown, has been painted sharply. */
export async function painted(page: Page): Promise<void> {
  await page.evaluate('new Promise(requestAnimationFrame)');
  await page.locator('[aria-busy=true]').waitFor({ state: 'detached' });
}

export async function showView(page: Page, name: string): Promise<void> {
  await page.locator(`nav a:text-is('${name}')`).click();
  await page.locator('[aria-current]', { hasText: name }).waitFor();
  await painted(page);
}

/** For `expect.poll`, whose one second is too little on a busy machine. */
export const PATIENTLY = { timeout: 30_000 };
