import { isWiring, type Node } from './node.ts';

/** A run of bits that wiring takes from a node that is not wiring. */
export interface Piece {
  readonly base: Node;
  /** The first bit in the base. */
  readonly low: number;
  readonly width: number;
  /** The first bit in the result. */
  readonly at: number;
  /** Every bit is a copy of bit `low`, as in a sign extension. */
  readonly repeated: boolean;
}

/** Where a node's bits come from, lowest first. The zeros of an unsigned extension are in no piece. */
export function piecesOf(node: Node): Piece[] {
  if (!isWiring(node)) return [{ base: node, low: 0, width: node.width, at: 0, repeated: false }];
  if (node.kind === 'slice') return window(piecesOf(node.operands[0]), node.low, node.width);
  const pieces: Piece[] = [];
  let at = 0;
  for (let index = node.operands.length - 1; index >= 0; index--) {
    const part = node.operands[index];
    for (const piece of piecesOf(part)) {
      const { base, low, width, repeated } = piece;
      pieces.push({ base, low, width, at: piece.at + at, repeated });
    }
    at += part.width;
  }
  const top = pieces.at(-1);
  if (node.kind === 'extend' && node.signed && top && top.at + top.width === at) {
    pieces.push({ base: top.base, low: lastBitOf(top), width: node.width - at, at, repeated: true });
  }
  return pieces;
}

/** The pieces that are not constant. */
export function signalPiecesOf(node: Node): Piece[] {
  const pieces = piecesOf(node);
  return pieces.every(isSignal) ? pieces : pieces.filter(isSignal);
}

function isSignal({ base }: Piece): boolean {
  return base.kind !== 'constant';
}

/** The highest bit of its base that a piece takes. */
export function lastBitOf(piece: Piece): number {
  return piece.repeated ? piece.low : piece.low + piece.width - 1;
}

function window(pieces: readonly Piece[], low: number, width: number): Piece[] {
  const seen: Piece[] = [];
  for (const piece of pieces) {
    const { base, at, repeated } = piece;
    const from = Math.max(at, low);
    const to = Math.min(at + piece.width, low + width);
    const skipped = repeated ? 0 : from - at;
    if (from < to) seen.push({ base, low: piece.low + skipped, width: to - from, at: from - low, repeated });
  }
  return seen;
}

/** Text that is the same for two nodes if they wire equally named leaves in the same way. */
export function wiringPattern(node: Node, leafName: (leaf: Node) => string | undefined): string {
  const name = node.kind === 'constant' ? `#${node.value}:${node.width}` : leafName(node);
  if (name !== undefined) return name;
  const detail = node.kind === 'slice' ? node.low : node.kind === 'extend' && node.signed ? 's' : '';
  return `${node.kind[0]}${detail}:${node.width}(${node.operands.map((part) => wiringPattern(part, leafName)).join()})`;
}
