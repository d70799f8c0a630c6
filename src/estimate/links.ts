/**
 * How much wire a design needs, from how well it clusters (after Donath, 1979). Each cell joins the neighbour that it is
 * most tightly wired to for their size, then each cluster does, and so on until one is left. A net with two pins in a new
 * cluster needs a *link* within it, which is about as long as the cluster is wide. A pipeline's nets end in small
 * clusters, and a crossbar's only in large ones.
 *
 * Nothing gets a place. Each round leaves a share of the clusters, and takes two passes over the pins that remain.
 */
import type { Nets } from './nets.ts';

/** Lengths in sides of the whole design. */
export interface Links {
  /** Of nets with a few pins. */
  readonly plain: number;
  /** Of the others. */
  readonly multiSink: number;
}

const MOST_PLAIN_PINS = 9;
/**
 * A link's length grows with this power of its cluster's size. That is more than the root, since the larger clusters are,
 * the less a placer can lay them all out compactly. At the reference size, in gates, it is the cluster's side.
 */
const GROWTH = { exponent: 0.58, reference: 100 };
/** No cluster grows in one round to more than this many of the mean size. */
const LARGEST_CLUSTER = 4;
/** A pin draws this many on either side of it in its net. Generators make neighbours in the circuit one after another. */
const WINDOW = 2;
/** A round that leaves more than this share of the clusters doubles their limit, so that the work stays linear. */
const STALLED = 0.7;
const NONE = -1;

/** It uses up the arrays of `nets`. */
export function linksOf(nets: Nets): Links {
  const total = nets.sizes.reduce((sum, size) => sum + size, 0);
  const clustering = new Clustering(nets);
  for (let limit = 0; clustering.nets > 0;) {
    const before = clustering.clusters;
    limit = Math.max(limit, (LARGEST_CLUSTER * total) / before);
    clustering.merge(limit);
    if (clustering.clusters > STALLED * before) limit *= 2;
  }
  const side = Math.sqrt(total / GROWTH.reference);
  return { plain: clustering.lengths[0] / side, multiSink: clustering.lengths[1] / side };
}

class Clustering {
  clusters: number;
  /** Those that still join several clusters. */
  nets: number;
  /** Of the links so far, plain and multi-sink. */
  readonly lengths = new Float64Array(2);

  /** By net. */
  private readonly ends: Int32Array;
  private readonly isMultiSink: Uint8Array;
  /** By pin. The pins of a cluster form a list. */
  private readonly pinClusters: Int32Array;
  private readonly pinNets: Int32Array;
  private readonly nextPins: Int32Array;
  /** By cluster. */
  private readonly sizes: Float64Array;
  private readonly firstPins: Int32Array;
  /** While merging, the cluster that it has joined; then the number that it has in the next round. */
  private readonly leaders: Int32Array;
  /** While merging, how tightly it is wired to the one that seeks a partner; then the length of a link within it. */
  private readonly bonds: Float64Array;
  /** Scratch, one entry for each cluster. */
  private readonly marks: Int32Array;

  constructor({ sizes, pinCells, ends }: Nets) {
    this.clusters = sizes.length;
    this.nets = ends.length;
    this.ends = ends;
    this.isMultiSink = new Uint8Array(ends.length);
    this.pinClusters = pinCells;
    this.pinNets = new Int32Array(pinCells.length);
    this.nextPins = new Int32Array(pinCells.length);
    this.sizes = sizes;
    this.firstPins = new Int32Array(sizes.length);
    this.leaders = new Int32Array(sizes.length);
    this.bonds = new Float64Array(sizes.length);
    this.marks = new Int32Array(sizes.length);
    for (let cell = 0; cell < sizes.length; cell++) this.leaders[cell] = cell;
    this.contract();
    for (let net = 0; net < this.nets; net++) {
      this.isMultiSink[net] = Number(ends[net] - this.startOf(net) > MOST_PLAIN_PINS);
    }
  }

  /** One round, in which no cluster grows past `limit`. */
  merge(limit: number): void {
    const { clusters, leaders, sizes, marks, bonds } = this;
    leaders.fill(NONE, 0, clusters);
    for (let cluster = 0; cluster < clusters; cluster++) {
      if (leaders[cluster] !== NONE) continue;
      const partner = this.partnerOf(cluster, limit);
      leaders[cluster] = leaders[partner] = partner;
      if (partner !== cluster) sizes[partner] += sizes[cluster];
    }
    let count = 0;
    for (let cluster = 0; cluster < clusters; cluster++) {
      // One that is wired to nothing has no more links to give.
      if (leaders[cluster] !== cluster || this.firstPins[cluster] === NONE) continue;
      sizes[count] = sizes[cluster];
      bonds[count] = (sizes[count] / GROWTH.reference) ** GROWTH.exponent;
      marks[cluster] = count++;
    }
    for (let cluster = 0; cluster < clusters; cluster++) leaders[cluster] = marks[leaders[cluster]];
    this.clusters = count;
    this.contract();
    bonds.fill(0, 0, count);
  }

  /** Itself, if no neighbour is small enough. */
  private partnerOf(cluster: number, limit: number): number {
    const { ends, pinClusters, pinNets, nextPins, sizes, leaders, bonds, marks: neighbours } = this;
    let count = 0;
    for (let pin = this.firstPins[cluster]; pin !== NONE; pin = nextPins[pin]) {
      const start = this.startOf(pinNets[pin]);
      const end = ends[pinNets[pin]];
      const bond = 1 / Math.sqrt(end - start - 1);
      for (let at = Math.max(start, pin - WINDOW), last = Math.min(end - 1, pin + WINDOW); at <= last; at++) {
        if (at === pin) continue;
        const other = leaders[pinClusters[at]] === NONE ? pinClusters[at] : leaders[pinClusters[at]];
        if (bonds[other] === 0) neighbours[count++] = other;
        bonds[other] += bond;
      }
    }
    let best = cluster;
    for (let index = 0, tightest = 0; index < count; index++) {
      const other = neighbours[index];
      const joint = sizes[cluster] + sizes[other];
      if (joint <= limit && bonds[other] > tightest * joint) {
        best = other;
        tightest = bonds[other] / joint;
      }
      bonds[other] = 0;
    }
    return best;
  }

  /** Moves the pins to their new clusters. Each but a net's first in one becomes a link, whose length is in `bonds`. */
  private contract(): void {
    const { ends, isMultiSink, pinClusters, pinNets, nextPins, firstPins, leaders, bonds, marks: lastNets } = this;
    firstPins.fill(NONE, 0, this.clusters);
    lastNets.fill(NONE, 0, this.clusters);
    let nets = 0;
    for (let net = 0, pin = 0, kept = 0; net < this.nets; net++) {
      const start = kept;
      let length = 0;
      for (const end = ends[net]; pin < end; pin++) {
        const cluster = leaders[pinClusters[pin]];
        if (lastNets[cluster] === net) length += bonds[cluster];
        else pinClusters[kept++] = cluster;
        lastNets[cluster] = net;
      }
      this.lengths[isMultiSink[net]] += length;
      if (kept - start < 2) {
        kept = start;
        continue;
      }
      for (let at = start; at < kept; at++) {
        pinNets[at] = nets;
        nextPins[at] = firstPins[pinClusters[at]];
        firstPins[pinClusters[at]] = at;
      }
      isMultiSink[nets] = isMultiSink[net];
      ends[nets++] = kept;
    }
    this.nets = nets;
  }

  private startOf(net: number): number {
    return net === 0 ? 0 : this.ends[net - 1];
  }
}
