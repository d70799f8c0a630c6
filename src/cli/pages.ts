/** The HTML pages, with the browser code that `npm run build` left in dist/pages/. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Build } from '../flow/build.ts';
import type { Exploration } from '../flow/explore/result.ts';
import type { PageCode } from '../report/pages/document.ts';
import { writeExplorePage, type PointDetails } from '../report/pages/explore-page.ts';
import { writeReportPage } from '../report/pages/report-page.ts';
import type { Report } from '../report/report-schema.ts';
import type { SourceFile } from '../support/source.ts';

export function reportPage(build: Build, report: Report, files: readonly SourceFile[]): string {
  return writeReportPage(build, report, files, codeOf('report'));
}

export function explorePage(exploration: Exploration, details: PointDetails): string {
  return writeExplorePage(exploration, details, codeOf('explore'));
}

export function codeOf(page: 'report' | 'explore'): PageCode {
  const root = dirname(createRequire(import.meta.url).resolve('../../package.json'));
  const read = (suffix: string): string => readFileSync(join(root, 'dist', 'pages', page + suffix), 'utf8');
  return { script: read('.js'), style: read('.css') };
}
