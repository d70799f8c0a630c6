import type { PinSite } from './placement.ts';

export interface PlaceOptions {
  /** The cells' share of the rows, above 0 and up to 1. */
  readonly utilization?: number;
  /** The rows' height over their width. */
  readonly aspect?: number;
  readonly effort?: 'low' | 'normal' | 'high';
  readonly seed?: number;
  /** How much each net's length counts, by net index: 1 as a rule, more on a critical path, 0 to ignore it. */
  readonly netWeights?: ArrayLike<number>;
  /** How many times dearer the room for wire is than `netWeights` assume. Critical nets then stand out the less. */
  readonly wirePrice?: number;
  /** What a length of vertical wire costs, where the same length of horizontal wire costs 1. */
  readonly verticalWeight?: number;
  /** The expected distance from one row to the next, channel included. By default the rows abut. */
  readonly rowPitchDbu?: number;
  /** Cells stand at multiples of this, which is a multiple of the site's width. By default, that width. */
  readonly siteDbu?: number;
  /** How many metal layers will be routed on, from the rails' up, which tells where wires crowd. By default, all. */
  readonly layers?: number;
  /** Given where wires run in channels: how many feedthroughs fit over a kind of cell. Rows get room for the others. */
  readonly freeColumnsOf?: (cell: string) => number;
  /** Port bits that must meet the edge at a given place. The others go where their wires are shortest. */
  readonly pins?: readonly PinSite[];
}
