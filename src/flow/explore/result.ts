/** What explore.json holds. */
import * as z from 'zod';

const amount = z.number().nonnegative();
const count = z.int().nonnegative();

export const pointSchema = z.object({
  areaUm2: amount.describe('The estimated die area.'),
  timeNs: amount.describe("A transaction's time: `intervalCycles` times `periodNs`."),
  periodNs: amount,
  cycles: count.describe('As `schedule.cycles` in report.json.'),
  intervalCycles: amount.describe('Between transactions; with vectors, the mean over them.'),
  args: z.array(z.string()).describe('The options that rebuild exactly this design.'),
});

const layoutOutcomeSchema = z.union([
  z.object({
    areaUm2: amount,
    timeNs: amount,
    periodNs: amount,
    folder: z.string().describe('Where its files are, within the output folder.'),
  }),
  z.object({ failure: z.string().describe('Why there is no layout.') }),
]);

const describedPointSchema = pointSchema.extend({
  band: z.object({ area: amount, period: amount }).describe('As `estimate.band` in report.json.'),
  units: z.record(z.string(), count).describe('Unit counts by class or module name.'),
  decisions: z.record(z.string(), z.string()).describe('Each decision that makes this design, in words.'),
  layout: layoutOutcomeSchema.optional().describe('Only for the points that `--layout` chose.'),
});

const assumptionsSchema = z.object({
  loops: z
    .array(z.object({ file: z.string(), line: count, trips: amount }))
    .describe('The loops that depend on data, each with the trips that it is taken to make whenever it is reached.'),
  vectors: z
    .object({ file: z.string(), transactions: count })
    .optional()
    .describe('What the trips were measured on. Without it each such loop is taken once.'),
});

export const explorationSchema = z.object({
  format: z.literal(1),
  top: z.string(),
  library: z.string(),
  sources: z.array(z.string()).describe('The input files. `hlsc SOURCES ARGS` builds a point.'),
  timing: z.enum(['free', 'exact']),
  evaluated: count.describe('The distinct designs that were estimated, within the limits or not.'),
  front: z.array(describedPointSchema).describe('Designs that no other beats in both area and time, smallest first.'),
  knee: count.describe('The index in `front` of the design with the least area times time.'),
  reference: describedPointSchema.optional().describe('A clocked source under exact timing, as it is written.'),
  assumptions: assumptionsSchema,
  dominated: z
    .array(pointSchema)
    .describe('The other designs within the limits, smallest first. The front beats them, or has their near twin.'),
});

export type ExploredPoint = z.infer<typeof pointSchema>;
export type DescribedPoint = z.infer<typeof describedPointSchema>;
export type LayoutOutcome = z.infer<typeof layoutOutcomeSchema>;
export type Assumptions = z.infer<typeof assumptionsSchema>;
export type Exploration = z.infer<typeof explorationSchema>;
