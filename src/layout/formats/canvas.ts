import type { Point, Rect } from '../../support/geometry.ts';

/** Drawing units in a pixel: whole numbers of them are short to write, and still sharp when zoomed. */
export const PIXEL = 20;

/** Turns a die's coordinates into SVG's, with y downward, and shapes into path data. */
export class Canvas {
  readonly width: number;
  readonly height: number;
  private readonly scale: number;

  /** The die's longer side becomes `pixels` long. */
  constructor(
    private readonly die: Rect,
    pixels: number,
  ) {
    this.scale = (pixels * PIXEL) / Math.max(die.x2 - die.x1, die.y2 - die.y1);
    this.width = this.x(die.x2);
    this.height = this.y(die.y1);
  }

  x(dbu: number): number {
    return Math.round((dbu - this.die.x1) * this.scale);
  }

  y(dbu: number): number {
    return Math.round((this.die.y2 - dbu) * this.scale);
  }

  length(dbu: number): number {
    return Math.max(1, Math.round(dbu * this.scale));
  }

  rects(rects: readonly Rect[]): string {
    let path = '';
    for (let i = 0, penX = 0, penY = 0; i < rects.length; i++) {
      const { x1, y1, x2, y2 } = rects[i];
      const x = this.x(x1);
      const y = this.y(y2);
      const width = this.x(x2) - x;
      path += `m${x - penX} ${y - penY}h${width}v${this.y(y1) - y}h${-width}z`;
      penX = x;
      penY = y;
    }
    return path;
  }

  /** Horizontal and vertical lines. One of no length gets the least length, so that its caps are drawn. */
  lines(lines: readonly { readonly from: Point; readonly to: Point }[]): string {
    const steps: string[] = [];
    for (let i = 0, penX = 0, penY = 0; i < lines.length; i++) {
      const { from, to } = lines[i];
      const x = this.x(from.x);
      const y = this.y(from.y);
      const dy = this.y(to.y) - y;
      const dx = dy === 0 ? this.x(to.x) - x || 1 : 0;
      steps.push(`m${x - penX} ${y - penY}${dy === 0 ? 'h' : 'v'}${dx + dy}`);
      penX = x + dx;
      penY = y + dy;
    }
    return steps.join('');
  }
}
