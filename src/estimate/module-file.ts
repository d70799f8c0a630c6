import * as z from 'zod';
import { parseJsonFile } from '../support/json.ts';
import type { SourceFile } from '../support/source.ts';

const amount = z.number().nonnegative();

const unitType = z.strictObject({
  name: z.string().regex(/^[^,=\p{Cc}]+$/u, 'a name may not be empty or hold `,`, `=` or a control character'),
  areaUm2: amount,
  delayNs: z
    .record(z.string(), z.number().positive())
    .describe('The whole register-to-register time of each operation. `*` stands for every one that no unit names.'),
  pipelined: z.boolean().default(false).describe('The unit takes new operands every cycle.'),
});

export const moduleFileSchema = z.strictObject({
  format: z.literal(1).default(1),
  description: z.string().optional(),
  chaining: z.boolean().default(true),
  units: z
    .array(unitType)
    .min(1)
    .refine((units) => new Set(units.map(({ name }) => name)).size === units.length, 'two units have the same name'),
  registerBitUm2: amount.default(0),
  muxInputBitUm2: amount.default(0),
  controllerStateUm2: amount.default(0),
  wire: z
    .strictObject({ driverOhm: amount, loadPf: amount, ohmPerUm: amount, femtofaradPerUm: amount, pitchUm: amount })
    .optional(),
});

/** Unit types with given delays and areas, in place of the generated ones. */
export type ModuleFile = z.infer<typeof moduleFileSchema>;
export type GivenUnit = ModuleFile['units'][number];

export function readModuleFile(file: SourceFile): ModuleFile {
  return parseJsonFile(file, moduleFileSchema);
}
