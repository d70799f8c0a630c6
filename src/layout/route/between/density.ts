import { range } from '../../../support/collections.ts';
import type { Link } from './stations.ts';

/** Powers stop growing here, so that the product of two channels' sums cannot overflow. */
const GREATEST_POWER = 1e150;

/**
 * How many links pass between each two columns of each channel. A channel is as high as its densest place. That is taken
 * softly, as the logarithm of a sum of powers, so that a place counts for the more the nearer it is to the peak.
 */
export class Density {
  /** Channel after channel. They start at one, since a link that moves may leave a place before it enters it. */
  private readonly counts: Int32Array;
  private readonly powers: Float64Array;
  private readonly sums: Float64Array;
  private logBase = 0;

  constructor(
    channels: number,
    private readonly columns: number,
    mostLinks: number,
    base: number,
  ) {
    this.counts = new Int32Array(channels * columns).fill(1);
    this.powers = new Float64Array(2 * mostLinks + 3);
    this.sums = new Float64Array(channels);
    this.sharpen(base);
  }

  /** From now on, a place that has one link more weighs this many times as much. */
  sharpen(base: number): void {
    const { counts, powers, sums, columns } = this;
    this.logBase = Math.log(base);
    powers[0] = 1;
    for (let count = 1; count < powers.length; count++)
      powers[count] = Math.min(GREATEST_POWER, base * powers[count - 1]);
    for (const channel of range(sums.length)) {
      let sum = 0;
      for (let at = channel * columns; at < (channel + 1) * columns; at++) sum += powers[counts[at]];
      sums[channel] = sum;
    }
  }

  /** The sum of its powers. */
  weightOf(channel: number): number {
    return this.sums[channel];
  }

  /** What some channels gain in area, in columns of one track, when the product of their weights grows by this factor. */
  growthFor(ratio: number): number {
    return (this.columns * Math.log(ratio)) / this.logBase;
  }

  /** The share of a channel's weight that lies between two columns. */
  shareOf(channel: number, x1: number, x2: number): number {
    const { counts, powers } = this;
    const start = channel * this.columns;
    let sum = 0;
    for (let at = start + Math.min(x1, x2), end = start + Math.max(x1, x2); at < end; at++) sum += powers[counts[at]];
    return sum / this.sums[channel];
  }

  add(link: Link): void {
    link.right = link.left;
    this.follow(link);
  }

  /** Moves a counted link to where its stations now are, and returns how much longer it has become. */
  follow(link: Link): number {
    const { channel } = link;
    const from = link.from.columnIn(channel);
    const to = link.to.columnIn(channel);
    const left = from < to ? from : to;
    const right = from < to ? to : from;
    const longer = right - left - link.right + link.left;
    if (left >= link.right || right <= link.left) {
      this.sweep(channel, link.right, link.left);
      this.sweep(channel, left, right);
    } else {
      this.sweep(channel, left, link.left);
      this.sweep(channel, link.right, right);
    }
    link.left = left;
    link.right = right;
    return longer;
  }

  /** Stops counting a link, and returns the length that it had. */
  drop(link: Link): number {
    const length = link.right - link.left;
    this.sweep(link.channel, link.right, link.left);
    link.right = link.left;
    return length;
  }

  /** Adds a link from left to right, or takes one away from right to left. */
  private sweep(channel: number, from: number, to: number): void {
    if (from === to) return;
    const { counts, powers } = this;
    const step = from < to ? 1 : -1;
    const start = channel * this.columns;
    let change = 0;
    for (let at = start + (from < to ? from : to), end = start + (from < to ? to : from); at < end; at++) {
      const count = counts[at];
      change += powers[count + step] - powers[count];
      counts[at] = count + step;
    }
    this.sums[channel] += change;
  }
}
