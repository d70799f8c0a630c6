/** What `hlsc calibrate` finds out about a library, and the estimator goes by. docs/estimation.md has the model. */
import * as z from 'zod';
import { parseJsonFile } from '../support/json.ts';
import type { SourceFile } from '../support/source.ts';
import type { Library } from './library.ts';
import { lookUp } from './table.ts';

function figures<Key extends string>(meanings: Record<Key, string>): z.ZodObject<Record<Key, z.ZodNumber>> {
  const keys = Object.entries<string>(meanings).map(([key, meaning]) => [key, z.number().positive().describe(meaning)]);
  return z.strictObject(Object.fromEntries(keys) as Record<Key, z.ZodNumber>);
}

const cellsUm2 = figures({
  flipFlop: 'With its share of the clock tree.',
  clearedFlipFlop: 'The same, with an asynchronous clear or preset.',
  and: 'A two-input AND that ends a cell.',
  innerAnd: 'One within a cell.',
  xor: 'A two-input XOR.',
  sharedXor: 'One whose inputs both have other readers.',
  mux: 'A two-way multiplexer.',
  holdingMux: "One that keeps a flip-flop's value.",
  majority: 'One carry of a comparator.',
  fullAdder: 'A full adder.',
  halfAdder: 'A half adder.',
  branch: 'The inverters at a net of several sinks.',
  sink: 'The buffers for each sink of a net, past the first few.',
}).describe('Cell areas, before anything is sized for speed.');

const GATES = {
  and: 'An AND that ends a cell.',
  innerAnd: 'An AND within a cell.',
  xor: 'A two-input XOR.',
  mux: 'A two-way multiplexer.',
  majority: 'One carry of a comparator.',
  halfCarry: 'The carry of a half adder.',
  carry: 'The carry of a full adder, from the carry before.',
  sum: 'The sum of a full adder, from its last input.',
};

const delaysNs = figures({
  register: 'Clock to output, setup and skew.',
  clear: 'What an asynchronous clear adds to that.',
  ...GATES,
  earlyCarry: 'What a carry takes longer from any other gate.',
  earlySum: 'What a sum takes longer from its other two inputs.',
  fanOut: 'Each doubling of the critical sinks of a net.',
  heavyPins: "Each plain gate's pin by which the sinks of a net are heavier than one, on average.",
  wire: 'Each millimetre of wire.',
}).describe('Delays, with everything sized for speed.');

const slowerNs = figures({
  ...GATES,
  fanOut: 'Each doubling of the sinks of a net that has no buffers.',
}).describe('How much longer the smallest gates take.');

const worthUm2PerNs = figures({
  gate: 'Of a gate.',
  adder: 'Of a full adder.',
  load: "Of a net's fan-out.",
}).describe('The area that a nanosecond must be worth for sizing to take off half of what it can.');

const wires = figures({
  near: 'The near part of a net, in widths of a full adder.',
  guess: 'The far and multi-sink parts that are guessed net by net, against those of a typical library.',
  far: 'The length of a link within a cluster of a hundred gates, in thirds of its side.',
  multiSink: 'The same, for a net of more than nine pins.',
  growth: 'The percent of wire for each percent of area that sizing adds.',
});

const die = figures({
  rowSpare: "The rows' empty sites, feedthroughs and edges, as a share of the cells.",
  marginRows: 'The border around the rows, in row heights.',
  trackFill: 'The share of the horizontal tracks over the cells that wires can fill.',
  columnFill: 'The same, for the vertical tracks.',
  channelPitch: 'The height of channel for each horizontal wire that does not fit, in pitches.',
});

const band = figures({
  area: 'Three times the mean error of the dies that were not fitted on, as a share of the estimate.',
  period: 'The same, for the least period.',
});

const routing = z.strictObject({ wires, die, band });

const outcome = figures({ area: 'The die, over its estimate.', period: 'The least period, over its estimate.' });

export const calibrationSchema = z.strictObject({
  format: z.literal(1),
  library: z.string().describe('The name of the library that it was fitted to.'),
  fingerprint: z.string().describe('Of its cells and layers, by which it is known under any name.'),
  cellsUm2,
  delaysNs,
  slowerNs,
  worthUm2PerNs,
  overCells: routing.optional().describe('On all the layers. A library of two has none.'),
  inChannels: routing.optional().describe('On two layers. Absent if the library cannot be routed on them.'),
  probe: outcome.describe('How three small samples came out, by which to tell that the layouts have since changed.'),
});

export type Calibration = z.infer<typeof calibrationSchema>;

/** Changes with the cells, their corner and the routing layers. */
export function fingerprintOf({ cells, inverters, lef }: Library): string {
  const facts = [
    [...cells.values()].map(({ name, areaUm2 }) => [name, areaUm2]),
    inverters[0].arcs.map(({ delayNs }) => lookUp(delayNs, 0, 0).toPrecision(4)),
    lef.routingLayers.map(({ name, pitch }) => [name, pitch]),
  ];
  // FNV-1a, since node:crypto takes longer to load than a library does to hash.
  let hash = 0x811c9dc5;
  for (const letter of JSON.stringify(facts)) hash = Math.imul(hash ^ letter.charCodeAt(0), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

export function readCalibration(file: SourceFile): Calibration {
  return parseJsonFile(file, calibrationSchema);
}
