/**
 * Traces what the metal joins, layer by layer as the chip is made. The pieces that exist after each layer are those
 * that the antenna rules are about; those that exist at the end must be the netlist's nets.
 */
import { DisjointSets } from '../../support/disjoint-sets.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import { AntennaCheck } from './antenna.ts';
import { type Artwork, FIRST_CUT, LOWER_PAD, NO_NODE, type Report, UPPER_PAD } from './artwork.ts';
import type { LayerShapes } from './layer-shapes.ts';

export function checkConnectivity(artwork: Artwork, lef: Lef, report: Report): void {
  const pieces = new DisjointSets(artwork.nets.length);
  const antennas = new AntennaCheck(artwork, lef, pieces, report);
  for (const layer of lef.routingLayers) {
    joinTouching(artwork.shapesOn(layer.name), pieces);
    antennas.expose(layer);
    for (const cutLayer of lef.cutLayers.filter(({ below }) => below === layer.name)) {
      joinCuts(artwork, cutLayer.name, LOWER_PAD, pieces);
      antennas.expose(cutLayer);
      joinCuts(artwork, cutLayer.name, UPPER_PAD, pieces);
    }
  }
  compareWithNets(artwork, pieces, report);
}

function joinTouching(shapes: LayerShapes, pieces: DisjointSets): void {
  const { nodes } = shapes;
  const pairs = shapes.pairsWithin(0);
  for (let i = 0; i < pairs.length; i += 2) {
    const a = pairs[i];
    const b = pairs[i + 1];
    if (nodes[b] !== NO_NODE && shapes.gap(a, b, 0) <= 0 && shapes.gap(a, b, 1) <= 0) pieces.join(nodes[a], nodes[b]);
  }
}

function joinCuts({ vias }: Artwork, layer: string, pad: number, pieces: DisjointSets): void {
  for (const { via, nodes } of vias.values()) {
    for (let cut = 0; cut < via.cuts.length; cut++) {
      if (via.cuts[cut].layer !== layer) continue;
      for (let i = 0; i < nodes.length; i++) pieces.join(nodes[i] + FIRST_CUT + cut, nodes[i] + pad);
    }
  }
}

/** A piece is known by its first conductor, and so has that one's net. */
function compareWithNets(artwork: Artwork, pieces: DisjointSets, report: Report): void {
  const { nets, netNames } = artwork;
  const firstPieces = new Int32Array(netNames.length).fill(NO_NODE);
  const reported = new Set<string>();
  for (let node = 0; node < nets.length; node++) {
    const net = nets[node];
    const piece = pieces.find(node);
    const isFirst = firstPieces[net] === NO_NODE;
    if (isFirst) firstPieces[net] = piece;
    if (firstPieces[net] === piece && (!isFirst || nets[piece] === net)) continue;
    if (reported.has(`${net} ${piece}`)) continue;
    reported.add(`${net} ${piece}`);
    if (!isFirst) report(`open in ${netNames[net]}`, artwork.whereIs(node));
    if (nets[piece] !== net) {
      report(`short between ${netNames[nets[piece]]} and ${netNames[net]}`, artwork.whereIs(node));
    }
  }
}
