/** The shape of report.json. Code that only writes reports imports the types alone, and so never loads zod. */
import * as z from 'zod';

const count = z.int().min(0);
const line = z.int().min(1).nullable().describe('In the source, where there is one.');
const port = z.string().nullable();

const parts = z
  .object({ units: z.number(), registers: z.number(), multiplexers: z.number(), controller: z.number() })
  .describe('Cell areas. Registers include the clock tree, and multiplexers all logic outside units and controller.');

const point = z.object({ name: z.string(), arrivalNs: z.number(), line });

const figures = {
  areaUm2: z.number().describe('Of the die.'),
  cellAreaUm2: z.number(),
  minPeriodNs: z.number(),
  partsUm2: parts.optional(),
  wiringUm2: z.number().describe('The die less its cells.'),
  criticalPath: z.array(point),
};

const operation = z.object({ id: z.string(), kind: z.string(), step: count, cycles: count, unit: z.string(), line });

export const reportSchema = z
  .object({
    format: z.literal(1),
    top: z.string(),
    library: z.string(),
    interface: z.object({
      timing: z.enum(['free', 'exact']),
      clock: port,
      reset: port,
      resetActive: z.literal([0, 1]).nullable(),
      start: port,
      ready: port,
      done: port,
      ports: z.array(
        z.object({ name: z.string(), direction: z.enum(['in', 'out']), bits: count, signed: z.boolean() }),
      ),
    }),
    clock: z.object({
      periodNs: z.number(),
      lengthenedFromNs: z.number().optional().describe('The selected period, if the gates or the layout missed it.'),
      candidates: z.array(z.object({ periodNs: z.number(), cost: z.number() })).describe('Cheapest first.'),
    }),
    schedule: z
      .object({
        cycles: count,
        latencyCycles: count,
        intervalCycles: count,
        provedOptimal: z.boolean(),
        operations: z.array(operation),
      })
      .optional(),
    datapath: z.object({ units: z.record(z.string(), count), registerBits: count, muxInputBits: count }).optional(),
    estimate: z
      .object({
        ...figures,
        partsUm2: parts,
        calibrated: z.boolean().describe('Whether the estimator was fitted to layouts in this library.'),
        band: z
          .object({ area: z.number(), period: z.number() })
          .describe('About nine layouts in ten come within these shares of the estimate. Zero for a module file.'),
      })
      .describe('Made before any layout, and never revised.')
      .optional(),
    gates: z.object({ cellAreaUm2: z.number(), minPeriodNs: z.number(), cells: count }).optional(),
    layout: z.object({ ...figures, cells: count, wireLengthUm: z.number() }).optional(),
  })
  .describe('A netlist has no schedule, datapath or estimate, and only a layout has `layout`.');

export type Report = z.infer<typeof reportSchema>;
