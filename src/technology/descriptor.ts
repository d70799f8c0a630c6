import { z } from 'zod';
import { fail } from '../support/diagnostic.ts';
import type { SourceFile } from '../support/source.ts';

const path = z.string().min(1);
const gdsNumber = z.int().min(0).max(32767);

const descriptorSchema = z.strictObject({
  format: z.literal(1),
  name: z.string().min(1),
  description: z.string().optional(),
  /** Where the files may be, relative to the descriptor; `${NAME}` is an environment variable. The first that has them counts. */
  folders: z.array(path).min(1).default(['.']),
  /** What to tell a user who does not have the files. */
  install: z.string().optional(),
  lef: z.array(path).min(1),
  liberty: path,
  /** These two are used if they are there. */
  gds: path.optional(),
  verilog: path.optional(),
  /** Layer and datatype, by the LEF's layer name. */
  gdsLayers: z.record(z.string(), z.tuple([gdsNumber, gdsNumber])).default({}),
  dontUse: z.array(z.string()).default([]),
});

/** Says where a library's files are, and what they themselves do not. */
export type Descriptor = z.infer<typeof descriptorSchema>;

export function readDescriptor(file: SourceFile): Descriptor {
  let json: unknown;
  try {
    json = JSON.parse(file.text);
  } catch (error) {
    fail('input', `${file.name} is not valid JSON: ${(error as Error).message}`);
  }
  const result = descriptorSchema.safeParse(json);
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': '));
  fail('input', `${file.name} is not a library descriptor: ${faults.join('; ')}`);
}
