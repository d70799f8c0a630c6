/**
 * A picture of the chip: cells coloured by module under the metal layers, labelled pins, and beside it the modules
 * alone, a legend and a scale. Each module and each layer is one path in relative steps, to keep large designs small.
 */
import { formatHex, modeOklch, useMode } from 'culori/fn';
import { moduleRoles } from '../../gates/module-roles.ts';
import type { Netlist } from '../../gates/netlist.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import { groupBy, maxOf, sumBy } from '../../support/collections.ts';
import { distance, type Rect } from '../../support/geometry.ts';
import { escapeMarkup } from '../../support/markup.ts';
import { moduleColours } from '../../support/module-colours.ts';
import { areaOf, centreOf } from '../../support/rectangles.ts';
import { grouped } from '../../support/words.ts';
import type { Lef } from '../../technology/lef/lef.ts';
import { macroOf, outlineOf, viasByKind } from '../geometry.ts';
import type { Component, Layout, Wire } from '../layout.ts';
import { Canvas, PIXEL } from './canvas.ts';

const DIE_PIXELS = 1000;
const PANEL_PIXELS = 260;
const LINE_PIXELS = 18;
const MAX_LABEL_CHARACTERS = 22;
const MAX_MODULES_IN_LEGEND = 14;
/** Above this many cells, a via is too small to see. */
const MAX_CELLS_WITH_VIAS = 4000;

const LAYER_COLOURS = ['#5b8cff', '#ff6b81', '#4fe0a0', '#ffd24d', '#c58bff', '#4dd9ff', '#ff9d4d', '#e8e8e8'];

interface Module {
  readonly name: string;
  readonly colour: string;
  readonly outlines: readonly Rect[];
}

type WiresByLayer = ReadonlyMap<string, readonly Wire[]>;

/** The RTL, if the netlist was made from one, tells units from registers. */
export function drawLayout(layout: Layout, netlist: Netlist, lef: Lef, rtl?: Rtl): string {
  const canvas = new Canvas(layout.die, DIE_PIXELS);
  const labels = pinLabels(layout, netlist);
  const margin = 30 + 6 * maxOf(labels, ({ text }) => text.length);
  const [dieWidth, dieHeight] = [canvas.width / PIXEL, canvas.height / PIXEL];
  const modules = modulesOf(layout, netlist, lef, rtl);
  const allWires = layout.routes.flatMap((wiring) => wiring.wires);
  const wires = groupBy(allWires, (wire) => wire.layer);
  const panel = drawPanel(layout, lef, modules, wires, canvas);
  const width = Math.ceil(dieWidth + 2 * margin + PANEL_PIXELS + 20);
  const height = Math.ceil(Math.max(dieHeight + margin, panel.height + 20) + margin);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ` +
      'font-family="sans-serif" font-size="12" fill="#d5dae3">',
    `<title>${escapeMarkup(layout.name)}</title>`,
    `<rect width="${width}" height="${height}" fill="#12151c"/>`,
    `<g transform="translate(${margin} ${margin}) scale(${1 / PIXEL})">`,
    `<path d="${canvas.rects([layout.die])}" fill="#05070a" stroke="#8791a3" stroke-width="${PIXEL}"/>`,
    `<path d="${canvas.rects(layout.fillers.map((filler) => outline(filler, lef)))}" fill="#1a1f29"/>`,
    `<g opacity=".6" stroke="#05070a" stroke-width="${Math.ceil(canvas.length(lef.routingLayers[0].width) / 2)}">`,
    '<g id="cells">',
    ...modules.map(({ colour, outlines }) => `<path fill="${colour}" d="${canvas.rects(outlines)}"/>`),
    '</g></g>',
    ...drawMetal(layout, lef, wires, canvas),
    `<path d="${canvas.rects(layout.pins.map(({ shape }) => shape.rect))}" fill="#fff"/>`,
    '</g>',
    `<g transform="translate(${margin} ${margin})" font-size="10">`,
    ...drawLabels(labels, canvas),
    '</g>',
    `<g transform="translate(${Math.ceil(dieWidth + 2 * margin)} ${margin})">`,
    ...panel.parts,
    '</g>',
    '</svg>',
    '',
  ].join('\n');
}

function outline(component: Component, lef: Lef): Rect {
  return outlineOf(component, macroOf(lef, component.cell));
}

/** Largest first. */
function modulesOf(layout: Layout, netlist: Netlist, lef: Lef, rtl: Rtl | undefined): Module[] {
  const colourOf = moduleColours(moduleRoles(rtl, netlist.instances));
  return [...groupBy(layout.cells.keys(), (index) => netlist.instances[index].module)]
    .map(([name, cells]) => ({
      name,
      colour: inHex(colourOf(name)),
      outlines: cells.map((index) => outline(layout.cells[index], lef)),
    }))
    .sort((a, b) => sumBy(b.outlines, areaOf) - sumBy(a.outlines, areaOf));
}

/** Outside browsers, few programs that draw SVG know `oklch()`. */
function inHex(colour: string): string {
  useMode(modeOklch);
  return formatHex(colour)!;
}

/** The smallest modules are taken together. */
function legendOf(modules: readonly Module[]): readonly Module[] {
  const others = modules.slice(MAX_MODULES_IN_LEGEND);
  const rest = { name: `${others.length} more`, colour: 'none', outlines: others.flatMap((m) => m.outlines) };
  return others.length > 1 ? [...modules.slice(0, MAX_MODULES_IN_LEGEND), rest] : modules;
}

function layerColour(level: number): string {
  return LAYER_COLOURS[level % LAYER_COLOURS.length];
}

function drawMetal(layout: Layout, lef: Lef, wires: WiresByLayer, canvas: Canvas): string[] {
  const supplyShapes = layout.supplies.flatMap((supply) => supply.shapes);
  const power = groupBy(supplyShapes, (shape) => shape.layer);
  const metal = lef.routingLayers.flatMap(({ name, width }, level) => {
    if (!wires.has(name) && !power.has(name)) return [];
    const colour = layerColour(level);
    const stroke = `stroke="${colour}" stroke-width="${canvas.length(width)}" stroke-linecap="square"`;
    return [
      `<g opacity=".7"><title>${escapeMarkup(name)}</title>`,
      `<path fill="${colour}" d="${canvas.rects((power.get(name) ?? []).map(({ rect }) => rect))}"/>`,
      `<path fill="none" ${stroke} d="${canvas.lines(wires.get(name) ?? [])}"/></g>`,
    ];
  });
  if (layout.cells.length > MAX_CELLS_WITH_VIAS) return metal;
  const vias = [...viasByKind(layout).values()].map((places) => places.map((at) => ({ from: at, to: at })));
  const stroke = `stroke="#fff" stroke-width="${canvas.length(lef.routingLayers[0].width)}" stroke-linecap="square"`;
  return [...metal, `<g opacity=".75" ${stroke}>`, ...vias.map((kind) => `<path d="${canvas.lines(kind)}"/>`), '</g>'];
}

interface Label {
  readonly text: string;
  readonly rect: Rect;
}

function pinLabels({ pins, supplies }: Layout, { nets }: Netlist): Label[] {
  return [
    ...supplies.map(({ name, pin }) => ({ text: shortened(name), rect: pin.rect })),
    ...pins.map(({ net, shape }) => ({ text: shortened(nets[net].name), rect: shape.rect })),
  ];
}

function shortened(text: string): string {
  return text.length > MAX_LABEL_CHARACTERS ? `…${text.slice(1 - MAX_LABEL_CHARACTERS)}` : text;
}

/** Outside the edge nearest to each pin. A label that would run into an earlier one is left out. */
function drawLabels(labels: readonly Label[], canvas: Canvas): string[] {
  const [width, height] = [canvas.width / PIXEL, canvas.height / PIXEL];
  const taken: number[][] = [[], [], [], []];
  return labels.flatMap(({ text, rect }) => {
    const centre = centreOf(rect);
    const [x, y] = [canvas.x(centre.x) / PIXEL, canvas.y(centre.y) / PIXEL];
    const distances = [x, width - x, y, height - y];
    const side = distances.indexOf(Math.min(...distances));
    const along = Math.round(side < 2 ? y : x);
    if (taken[side].some((other) => Math.abs(other - along) < 9)) return [];
    taken[side].push(along);
    const place = [
      `x="-5" y="${along + 3}" text-anchor="end"`,
      `x="${Math.ceil(width) + 5}" y="${along + 3}"`,
      `x="5" y="${along + 3}" transform="rotate(-90)"`,
      `x="${-Math.ceil(height) - 5}" y="${along + 3}" transform="rotate(-90)" text-anchor="end"`,
    ][side];
    return [`<text ${place}>${escapeMarkup(text)}</text>`];
  });
}

function drawPanel(
  layout: Layout,
  lef: Lef,
  modules: readonly Module[],
  wires: WiresByLayer,
  canvas: Canvas,
): { parts: string[]; height: number } {
  const parts: string[] = [];
  let y = 0;
  const line = (text: string, attributes = ''): void => {
    y += LINE_PIXELS;
    parts.push(`<text y="${y}"${attributes}>${escapeMarkup(text)}</text>`);
  };
  const key = (colour: string, text: string, figure: string): void => {
    line(shortened(text), ' x="20"');
    parts.push(`<rect y="${y - 11}" width="13" height="13" fill="${colour}"/>`);
    parts.push(`<text x="${PANEL_PIXELS}" y="${y}" text-anchor="end">${figure}</text>`);
  };
  const um = (dbu: number): string => grouped(dbu / lef.dbuPerUm, 1).replace(/\.0$/, '');
  const { die } = layout;

  line(shortened(layout.name), ' font-size="18" font-weight="bold"');
  line(`${um(die.x2 - die.x1)} × ${um(die.y2 - die.y1)} µm, ${grouped(layout.cells.length)} cells`);
  const shrink = PANEL_PIXELS / DIE_PIXELS / PIXEL;
  parts.push(`<use href="#cells" transform="translate(0 ${y + 12}) scale(${shrink})"/>`);
  y += 16 + Math.ceil(canvas.height * shrink);
  for (const { name, colour, outlines } of legendOf(modules)) {
    key(colour, name, `${((100 * sumBy(outlines, areaOf)) / areaOf(die)).toFixed(1)}%`);
  }
  y += LINE_PIXELS / 2;
  lef.routingLayers.forEach(({ name }, level) => {
    const length = sumBy(wires.get(name) ?? [], ({ from, to }) => distance(from, to));
    const carriesSupply = layout.supplies.some(({ shapes }) => shapes.some(({ layer }) => layer === name));
    if (length > 0 || carriesSupply) key(layerColour(level), name, length > 0 ? `${um(length)} µm` : 'supplies');
  });
  const barUm = roundLength((Math.max(die.x2 - die.x1, die.y2 - die.y1) / lef.dbuPerUm) * (PANEL_PIXELS / DIE_PIXELS));
  const bar = canvas.length(barUm * lef.dbuPerUm) / PIXEL;
  y += LINE_PIXELS;
  parts.push(`<path d="M0 ${y}v6h${bar}v-6" fill="none" stroke="#d5dae3" stroke-width="2"/>`);
  y += 4;
  line(`${barUm} µm`);
  return { parts, height: y };
}

/** The greatest of 1, 2, 5, 10, 20, ... that does not exceed the limit. */
function roundLength(limit: number): number {
  const decade = 10 ** Math.floor(Math.log10(limit));
  return decade * ([5, 2].find((step) => step * decade <= limit) ?? 1);
}
