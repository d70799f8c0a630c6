// Writes schemas/ from the zod schemas that read the files and give their types. A test keeps it current.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as z from 'zod';
import { moduleFileSchema } from '../src/estimate/module-file.ts';
import { explorationSchema } from '../src/flow/explore/result.ts';
import { reportSchema } from '../src/report/report-schema.ts';
import { calibrationSchema } from '../src/technology/calibration.ts';
import { descriptorSchema } from '../src/technology/descriptor.ts';

export const SCHEMAS = {
  library: descriptorSchema,
  modules: moduleFileSchema,
  calibration: calibrationSchema,
  report: reportSchema,
  exploration: explorationSchema,
};

export type SchemaName = keyof typeof SCHEMAS;

export function schemaPath(name: SchemaName) {
  return fileURLToPath(new URL(`../schemas/${name}.json`, import.meta.url));
}

/** What a file may hold. The reports' objects are open, since later versions may add keys. */
export function jsonSchemaOf(name: SchemaName) {
  const schema = z.toJSONSchema(SCHEMAS[name], {
    target: 'draft-7',
    io: 'input',
    override: ({ jsonSchema }) => {
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
  const isClosed = schema.additionalProperties === false;
  const properties = isClosed ? { $schema: { type: 'string' as const }, ...schema.properties } : schema.properties;
  return { title: `hlsc ${name}`, ...schema, properties };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const name of Object.keys(SCHEMAS) as SchemaName[]) {
    writeFileSync(schemaPath(name), `${JSON.stringify(jsonSchemaOf(name), null, 2)}\n`);
  }
}
