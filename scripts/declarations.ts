// The API's declarations as one file that needs no other. Those of the reports are made from their JSON Schemas,
// since the types in src/ are zod's to work out.
import { readFileSync } from 'node:fs';
import { compile } from 'json-schema-to-typescript';
import ts from 'typescript';

const SOURCES = ['src/index.ts', 'src/api/types.ts'];
const REPORTS = { Report: 'schemas/report.json', Exploration: 'schemas/exploration.json' };
const LINK = /^(import|export) type [^;]* from '.*';\n/gm;

export async function apiDeclarations(): Promise<string> {
  const own = SOURCES.map(
    (fileName) => ts.transpileDeclaration(readFileSync(fileName, 'utf8'), { fileName }).outputText,
  );
  const reports = Object.entries(REPORTS).map(([title, path]) =>
    compile({ ...JSON.parse(readFileSync(path, 'utf8')), title }, title, {
      additionalProperties: false,
      bannerComment: '',
    }),
  );
  return [...own.map((text) => text.replace(LINK, '')), ...(await Promise.all(reports))].join('\n');
}
