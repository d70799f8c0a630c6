import type { Build } from '../../flow/build.ts';
import type { SourceFile } from '../../support/source.ts';
import type { Report } from '../report-schema.ts';
import { headlinesOf } from '../terminal/summary.ts';
import { writeDocument, type PageCode } from './document.ts';
import { reportDataOf } from './extract.ts';

/** report.html. */
export function writeReportPage(build: Build, report: Report, files: readonly SourceFile[], code: PageCode): string {
  const title = `${report.top} on ${report.library}`;
  return writeDocument({ title, facts: headlinesOf(report), data: reportDataOf(build, report, files) }, code);
}
