import { pathToFileURL } from 'node:url';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { toolPath } from '../../judges.ts';

/** The system's own; none is downloaded. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: toolPath('chromium'), args: ['--disable-gpu'] });
}

/** Opens a file. `complaints` gathers every console message, exception, dialog and request for anything else. */
export async function open(browser: Browser, path: string, options: BrowserContextOptions = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, ...options });
  const url = pathToFileURL(path).href;
  const complaints: string[] = [];
  page.on('console', (message) => complaints.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => complaints.push(`exception: ${error.message}`));
  page.on('request', (request) => request.url() === url || complaints.push(`request: ${request.url()}`));
  page.on('dialog', (dialog) => {
    complaints.push(`dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  await page.goto(url);
  return { page, complaints };
}

/** Waits until the layout, if it is shown, has been painted sharply. */
export async function painted(page: Page): Promise<void> {
  await page.evaluate('new Promise(requestAnimationFrame)');
  await page.locator('[aria-busy=true]').waitFor({ state: 'detached' });
}

export async function showView(page: Page, name: string): Promise<void> {
  await page.getByRole('link', { name, exact: true }).click();
  await page.locator('[aria-current]', { hasText: name }).waitFor();
  await painted(page);
}
