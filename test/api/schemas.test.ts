import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { jsonSchemaOf, schemaPath, SCHEMAS, type SchemaName } from '../../scripts/schemas.ts';
import { hlsc } from '../cli/hlsc.ts';
import { inScratchFolder } from '../judges.ts';

const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));

function faultsOf(name: SchemaName, value: unknown) {
  const validate = new Ajv().compile(readJson(schemaPath(name)));
  return validate(value) ? [] : validate.errors!.map(({ instancePath, message }) => `${instancePath} ${message}`);
}

it.each(Object.keys(SCHEMAS) as SchemaName[])('schemas/%s.json is current: `npm run schemas` writes it', (name) => {
  expect(readJson(schemaPath(name))).toEqual(jsonSchemaOf(name));
});

it.each<[SchemaName, string]>([
  ['library', 'libraries'],
  ['modules', 'libraries/modules'],
  ['calibration', 'libraries/calibrations'],
])('the %s schema takes the files in %s, and no unknown key', (name, folder) => {
  const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
  const values = files.map((file) => readJson(join(folder, file)));
  for (const value of values) expect(faultsOf(name, { $schema: 'any', ...value })).toEqual([]);
  expect(faultsOf(name, { ...values[0], typo: 1 })).toEqual([' must NOT have additional properties']);
});

it.each<[SchemaName, string[]]>([
  ['report', ['--target', 'stdcell']],
  ['exploration', ['explore', '--jobs', '1']],
])('the %s schema takes what hlsc writes', (name, args) =>
  inScratchFolder(async (folder) => {
    const { stdout } = await hlsc(...args, 'examples/gcd.vhd', '--effort', 'low', '--json', '-o', folder);
    expect(faultsOf(name, JSON.parse(stdout))).toEqual([]);
    expect(faultsOf(name, { ...JSON.parse(stdout), top: 1 })).toEqual(['/top must be string']);
  }),
);
