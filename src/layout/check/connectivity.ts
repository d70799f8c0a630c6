/**
 * Traces what the metal joins, layer by layer as the chip is made. The pieces that exist after each layer are those
 * that the antenna rules are about; those that exist at the end must be the netlist's nets.
 */
import { entryOf } from '../../support/collections.ts';
import { DisjointSets } from '../../support/disjoint-sets.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import { AntennaCheck } from './antenna.ts';
import { type Artwork, NO_NODE, type Report } from './artwork.ts';
import type { LayerShapes } from './layer-shapes.ts';

export function checkConnectivity(artwork: Artwork, lef: Lef, report: Report): void {
  const pieces = new DisjointSets(artwork.conductors.length);
  const antennas = new AntennaCheck(artwork, lef, (node) => pieces.find(node), report);
  for (const layer of lef.routingLayers) {
    joinTouching(artwork.shapesOn(layer.name), pieces);
    antennas.expose(layer);
    for (const cutLayer of lef.cutLayers.filter(({ below }) => below === layer.name)) {
      const cuts = artwork.cutsOn(cutLayer.name);
      for (const { node, below } of cuts) pieces.join(node, below);
      antennas.expose(cutLayer);
      for (const { node, above } of cuts) pieces.join(node, above);
    }
  }
  compareWithNets(artwork, pieces, report);
}

function joinTouching(shapes: LayerShapes, pieces: DisjointSets): void {
  shapes.nodes.forEach((node, shape) => {
    if (node === NO_NODE || shapes.origins[shape] === 'inner pin') return;
    for (const other of shapes.touching(shapes.rect(shape))) {
      if (shapes.nodes[other] !== NO_NODE) pieces.join(node, shapes.nodes[other]);
    }
  });
}

function compareWithNets({ conductors }: Artwork, pieces: DisjointSets, report: Report): void {
  const piecesOfNet = new Map<string, Set<number>>();
  const netOfPiece = new Map<number, string>();
  conductors.forEach(({ net, where }, node) => {
    const piece = pieces.find(node);
    const known = entryOf(piecesOfNet, net, () => new Set<number>());
    if (known.has(piece)) return;
    if (known.add(piece).size > 1) report(`open in ${net}`, where);
    const owner = entryOf(netOfPiece, piece, () => net);
    if (owner !== net) report(`short between ${owner} and ${net}`, where);
  });
}
