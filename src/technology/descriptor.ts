import * as z from 'zod';
import { parseJsonFile } from '../support/json.ts';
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
  calibration: path.optional().describe('What `hlsc calibrate` wrote for the library, relative to the descriptor.'),
  /** Layer and datatype, by the LEF's layer name. */
  gdsLayers: z.record(z.string(), z.tuple([gdsNumber, gdsNumber])).default({}),
  dontUse: z.array(z.string()).default([]),
});

/** Says where a library's files are, and what they themselves do not. */
export type Descriptor = z.infer<typeof descriptorSchema>;

export function readDescriptor(file: SourceFile): Descriptor {
  return parseJsonFile(file, descriptorSchema);
}
