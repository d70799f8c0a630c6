import type { Channel, ChannelRouting } from './channel.ts';

/** Pixels from one column or track to the next. */
const PITCH = 14;
const STYLE = `text{font:8px sans-serif;text-anchor:middle;fill:#222}.edge{fill:#dfe3e8}
path{fill:none;stroke-width:2.5;stroke-linecap:square}.h{stroke:#2f6fd0}.v{stroke:#d8483c}circle{fill:#222}
g:hover path{stroke:#111}`;

/** Horizontal wires in blue, vertical ones in red. Pointing at a net picks it out. */
export function drawChannel({ top, bottom }: Channel, routing: ChannelRouting): string {
  const { tracks, firstColumn, lastColumn, wires, vias } = routing;
  const [width, height] = [(lastColumn - firstColumn + 2) * PITCH, (tracks + 3) * PITCH];
  const px = (x: number): number => (x - firstColumn + 1) * PITCH;
  const py = (y: number): number => (tracks + 2 - y) * PITCH;
  const edge = (y: number, pins: readonly number[]): string[] => [
    `<rect class="edge" x="${px(-0.5)}" y="${y}" width="${pins.length * PITCH}" height="${PITCH}"/>`,
    ...pins.flatMap((net, x) => (net === 0 ? [] : `<text x="${px(x)}" y="${y + 10}">${net}</text>`)),
  ];
  const netGroup = (net: number): string => {
    const own = wires.filter((wire) => wire.net === net);
    const paths = ['h', 'v'].map((layer) => {
      const lines = own.filter((wire) => wire.layer === layer);
      const steps = lines.map(({ x1, y1, x2, y2 }) => `M${px(x1)} ${py(y1)}L${px(x2)} ${py(y2)}`);
      return `<path class="${layer}" d="${steps.join('')}"/>`;
    });
    const dots = vias.filter((via) => via.net === net).map(({ x, y }) => `<circle cx="${px(x)}" cy="${py(y)}" r="3"/>`);
    return `<g><title>net ${net}</title>${[...paths, ...dots].join('')}</g>`;
  };
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<style>${STYLE}</style>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...edge(0, top),
    ...edge(height - PITCH, bottom),
    ...[...new Set(wires.map(({ net }) => net))].map(netGroup),
    '</svg>\n',
  ].join('\n');
}
