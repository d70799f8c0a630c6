import * as z from 'zod';
import { parseJsonFile } from '../support/json.ts';
import type { SourceFile } from '../support/source.ts';

const path = z.string().min(1);
const gdsNumber = z.int().min(0).max(32767);

export const descriptorSchema = z.strictObject({
  format: z.literal(1),
  name: z.string().min(1),
  description: z.string().optional(),
  folders: z
    .array(path)
    .min(1)
    .default(['.'])
    .describe('Where the files may be, relative to the descriptor. `${NAME}` is an environment variable.'),
  install: z.string().optional().describe('What to tell a user who does not have the files.'),
  lef: z.array(path).min(1),
  liberty: path,
  gds: path.optional().describe("The cells' layouts, used if the file is there."),
  verilog: path.optional().describe("The cells' simulation models, used if the file is there."),
  calibration: path.optional().describe('What `hlsc calibrate` wrote for the library, relative to the descriptor.'),
  gdsLayers: z
    .record(z.string(), z.tuple([gdsNumber, gdsNumber]))
    .default({})
    .describe("Layer and datatype, by the LEF's layer name."),
  dontUse: z.array(z.string()).default([]).describe('Cells to avoid, beyond those that the Liberty file marks.'),
  taps: z
    .strictObject({
      cell: z.string().min(1).optional().describe('By default, a cell of CLASS CORE WELLTAP.'),
      distanceUm: z
        .number()
        .positive()
        .optional()
        .describe('The most from any point of a cell to the middle of a tap in its row.'),
    })
    .optional()
    .describe('The well taps that the rows need.'),
});

/** Says where a library's files are, and what they themselves do not. */
export type Descriptor = z.infer<typeof descriptorSchema>;

export function readDescriptor(file: SourceFile): Descriptor {
  return parseJsonFile(file, descriptorSchema);
}
