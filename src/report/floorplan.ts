/** The picture that `hlsc estimate --floorplan` draws: the blocks and their wires, and beside them the congestion. */
import type { Floorplan } from '../estimate/floorplan/floorplan.ts';
import type { AreaParts } from '../estimate/parts.ts';
import { entryOf, maxOf } from '../support/collections.ts';
import type { Rect } from '../support/geometry.ts';
import { escapeMarkup } from '../support/markup.ts';
import { centreOf } from '../support/rectangles.ts';
import { grouped } from '../support/words.ts';
import { formatArea } from './quantities.ts';

const PARTS: Record<keyof AreaParts, [label: string, colour: string]> = {
  units: ['units', '#a9c9ee'],
  registers: ['registers', '#b5dfb0'],
  multiplexers: ['multiplexers and logic', '#f5d9a0'],
  controller: ['controller', '#dcbbe6'],
};
/** By fifths of the tracks; the last is for more wires than tracks. */
const HEAT = ['#f7f9fb', '#fdf0c4', '#fdd58c', '#fba55e', '#ea6b3d', '#b3202c'];

const [PANEL, MARGIN, TOP, LEGEND] = [520, 24, 76, 48];
const LETTER_WIDTH = 6.4;
const MOST_LINKS = 60;

export function drawFloorplan(plan: Floorplan, title: string): string {
  const { die, congestion } = plan;
  const scale = PANEL / Math.max(die.x2, die.y2, 1);
  const [panel, height] = [Math.max(PANEL * 0.85, die.x2 * scale), Math.round(TOP + die.y2 * scale + LEGEND)];
  const width = Math.round(2 * panel + 3 * MARGIN);
  const shown = ({ x1, y1, x2, y2 }: Rect): Rect => ({
    x1: x1 * scale,
    x2: x2 * scale,
    y1: (die.y2 - y2) * scale,
    y2: (die.y2 - y1) * scale,
  });
  const [frame, boxes] = [shown(die), plan.boxes.map(shown)];
  const size = `${grouped(die.x2 / 1000)} × ${grouped(die.y2 / 1000)} µm`;
  const peak = maxOf(congestion.flat(), (share) => share);
  const heatLabels = HEAT.map((colour, step): [string, string] => [
    step < 5 ? `< ${20 * (step + 1)}%` : 'more',
    colour,
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`,
    ' font-family="system-ui, sans-serif" font-size="11" fill="#1d2733">',
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    `<text x="${MARGIN}" y="30" font-size="16" font-weight="600">${escapeMarkup(title)}: ${size}, estimated</text>`,
    `<g transform="translate(${MARGIN} ${TOP})">`,
    caption('Blocks, and the heaviest bundles of wires between them'),
    ...plan.blocks.map(({ name, part, cellAreaUm2 }, block) => {
      const tip = `<title>${escapeMarkup(name)}: ${formatArea(cellAreaUm2)}</title>`;
      return rectangle(boxes[block], `fill="${PARTS[part][1]}" stroke="#fff" stroke-width="1.5"`, tip);
    }),
    ...links(plan, boxes),
    ...labels(plan, boxes),
    legend(Object.values(PARTS), frame.y2),
    `</g><g transform="translate(${Math.round(2 * MARGIN + panel)} ${TOP})">`,
    caption(`Horizontal tracks that wires will need: at most ${Math.round(100 * peak)}%`),
    ...heatMap(congestion, frame),
    ...boxes.map((box) => rectangle(box, 'fill="none" stroke="#1d2733" stroke-opacity=".35"')),
    legend(heatLabels, frame.y2),
    '</g></svg>\n',
  ].join('\n');
}

function caption(text: string): string {
  return `<text y="-10" font-size="13">${text}</text>`;
}

function rectangle({ x1, y1, x2, y2 }: Rect, style: string, content = ''): string {
  const [x, y, width, height] = [x1, y1, x2 - x1, y2 - y1].map((value) => value.toFixed(1));
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}" ${style}>${content}</rect>`;
}

function links({ bundles }: Floorplan, boxes: readonly Rect[]): string[] {
  const pairs = new Map<string, { ends: number[]; wires: number }>();
  for (const { blocks, wires } of bundles) {
    for (const reader of blocks.slice(1)) {
      const ends = [Math.min(blocks[0], reader), Math.max(blocks[0], reader)];
      entryOf(pairs, ends.join(), () => ({ ends, wires: 0 })).wires += wires;
    }
  }
  const heaviest = [...pairs.values()].sort((a, b) => b.wires - a.wires).slice(0, MOST_LINKS);
  return heaviest.map(({ ends, wires }) => {
    const [from, to] = ends.map((block) => centreOf(boxes[block]));
    const stroke = `stroke="#27415f" stroke-opacity=".2" stroke-width="${(0.6 * Math.sqrt(wires)).toFixed(1)}"`;
    return `<path d="M${from.x} ${from.y}L${to.x} ${to.y}" ${stroke} stroke-linecap="round"><title>${wires} wires</title></path>`;
  });
}

/** A name is turned if it then fits better, and cut short if it must be. */
function labels({ blocks }: Floorplan, boxes: readonly Rect[]): string[] {
  return blocks.flatMap(({ name }, block) => {
    const [box, letters] = [boxes[block], [...name]];
    const [width, height] = [box.x2 - box.x1, box.y2 - box.y1];
    const turned = letters.length * LETTER_WIDTH > width - 4 && height > width;
    const room = Math.floor(((turned ? height : width) - 4) / LETTER_WIDTH);
    if (room < Math.min(4, letters.length) || (turned ? width : height) < 11) return [];
    const text = letters.length > room ? `${letters.slice(0, room - 1).join('')}…` : name;
    const { x, y } = centreOf(box);
    const place = `translate(${x} ${y})${turned ? ' rotate(-90)' : ''}`;
    return `<text transform="${place}" y="4" text-anchor="middle" pointer-events="none">${escapeMarkup(text)}</text>`;
  });
}

function heatMap(congestion: Floorplan['congestion'], frame: Rect): string[] {
  const [width, height] = [frame.x2 / congestion[0].length, frame.y2 / congestion.length];
  return congestion.toReversed().flatMap((tiles, row) =>
    tiles.map((share, column) => {
      const tile = { x1: column * width, x2: (column + 1) * width, y1: row * height, y2: (row + 1) * height };
      return rectangle(tile, `fill="${HEAT[Math.min(5, Math.floor(5 * share))]}" shape-rendering="crispEdges"`);
    }),
  );
}

function legend(entries: readonly (readonly [string, string])[], below: number): string {
  let x = 0;
  const marks = entries.map(([label, colour]) => {
    const swatch = rectangle(
      { x1: x, x2: x + 12, y1: 0, y2: 12 },
      `fill="${colour}" stroke="#8894a2" stroke-width=".5"`,
    );
    const text = `<text x="${x + 17}" y="10">${escapeMarkup(label)}</text>`;
    x += Math.round(32 + label.length * LETTER_WIDTH);
    return swatch + text;
  });
  return `<g transform="translate(0 ${Math.round(below + 14)})">${marks.join('')}</g>`;
}
