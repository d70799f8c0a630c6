/**
 * GDSII. The cells' own structures are copied in where the library has them, and drawn from their LEF shapes where it
 * has not. Each kind of via is a structure. All dates are the same, so that equal layouts give equal bytes.
 */
import type { Netlist } from '../../gates/netlist.ts';
import { maxOf } from '../../support/collections.ts';
import { type Diagnostic, fail } from '../../support/diagnostic.ts';
import { ORIGIN, type Point } from '../../support/geometry.ts';
import { centreOf, rectBetween } from '../../support/rectangles.ts';
import type { Macro } from '../../technology/lef/lef.ts';
import type { GdsLayer, Library } from '../../technology/library.ts';
import { macroOf, macroShapes, placedRect, viasByKind, viaShapes, wiringShapes } from '../geometry.ts';
import type { Layout, Orientation, Shape } from '../layout.ts';
import { type GdsLibrary, type GdsRecord, GdsWriter, readGds, RECORD, textOf } from './gds-stream.ts';

export type GdsTechnology = Pick<Library, 'lef' | 'gds' | 'gdsLayers'>;

type LayerNumbers = Map<string, GdsLayer>;

const STREAM_VERSION = 600;
const DATES = [2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0];
const REFLECTED = 0x8000;

export function writeGds(
  layout: Layout,
  netlist: Netlist,
  library: GdsTechnology,
): { bytes: Uint8Array; diagnostics: Diagnostic[] } {
  const { lef } = library;
  const cellFile: GdsLibrary = library.gds ? readGds(library.gds) : { dbuPerUm: lef.dbuPerUm, structures: new Map() };
  const components = [...layout.cells, ...layout.fillers];
  const macros = [...new Set(components.map(({ cell }) => macroOf(lef, cell)))];
  const abstracts = new Set(macros.filter((macro) => !cellFile.structures.has(macro.foreign.name)));
  const copied = structuresUnder(macros, cellFile);
  if (copied.has(layout.name) || macros.some((macro) => macro.name === layout.name)) {
    fail('input', `the design is named \`${layout.name}\`, as is one of the library's cells`, { help: 'rename it' });
  }
  let dbuPerUm = cellFile.dbuPerUm;
  while (dbuPerUm % lef.dbuPerUm !== 0) dbuPerUm += cellFile.dbuPerUm;
  const cellRecords = [...copied.values()].flat();
  const stream = new Stream(layout.name, dbuPerUm, library, cellRecords);

  for (const record of cellRecords) stream.writer.copy(record, dbuPerUm / cellFile.dbuPerUm);
  for (const macro of abstracts) stream.structure(macro.name, () => stream.shapes(macroShapes(macro)));
  const vias = viasByKind(layout);
  for (const via of vias.keys()) {
    stream.structure(`${layout.name}$${via}`, () => stream.shapes(viaShapes({ via, at: ORIGIN }, lef)));
  }
  stream.structure(layout.name, () => {
    for (const component of components) {
      const macro = macroOf(lef, component.cell);
      const structure = abstracts.has(macro) ? { name: macro.name, ...ORIGIN } : macro.foreign;
      const { x1: x, y1: y } = placedRect(rectBetween(structure, structure), component, macro);
      stream.references(structure.name, [{ x, y }], component.orientation);
    }
    for (const [via, places] of vias) stream.references(`${layout.name}$${via}`, places, 'N');
    for (const { wires, patches } of layout.routes) stream.shapes(wiringShapes({ wires, vias: [], patches }, lef));
    for (const { shapes } of layout.supplies) stream.shapes(shapes);
    for (const { name, pin } of layout.supplies) stream.pin(name, pin);
    for (const { net, shape } of layout.pins) stream.pin(netlist.nets[net].name, shape);
  });
  stream.writer.mark(RECORD.endLibrary);
  return { bytes: stream.writer.bytes(), diagnostics: warnings(library, [...abstracts], stream.invented) };
}

/** The macros' structures, and all that those refer to. */
function structuresUnder(macros: readonly Macro[], { structures }: GdsLibrary): Map<string, readonly GdsRecord[]> {
  const names = new Set(macros.map((macro) => macro.foreign.name).filter((name) => structures.has(name)));
  const found = new Map<string, readonly GdsRecord[]>();
  for (const name of names) {
    const records =
      structures.get(name)?.() ?? fail('input', `the cells' GDSII file refers to \`${name}\`, and lacks it`);
    found.set(name, records);
    for (const record of records) if (record.type === RECORD.referenceName) names.add(textOf(record));
  }
  return found;
}

/**
 * A process keeps its labels apart from its metal by their text type, and its extraction rules find no others. This is
 * the one that the cells use on a routing layer.
 */
function labelTypeOf(cellRecords: readonly GdsRecord[], { lef, gdsLayers }: GdsTechnology): number | undefined {
  const metals = new Set(lef.routingLayers.map(({ name }) => gdsLayers.get(name)?.layer));
  const label = cellRecords.find(({ type }, index) => {
    const before = cellRecords[index - 1];
    return type === RECORD.textType && before.type === RECORD.layer && metals.has(before.data.readInt16BE(0));
  });
  return label?.data.readInt16BE(0);
}

function warnings(library: GdsTechnology, abstracts: readonly Macro[], invented: LayerNumbers): Diagnostic[] {
  if (!library.gds) {
    const message = 'the library has no cell GDSII, so the .gds file holds metal only and cannot be manufactured';
    return [{ severity: 'warning', message, help: "give the cells' layouts with --gds FILE" }];
  }
  const cells = abstracts.map(({ name }) => name).join(', ');
  const numbers = [...invented].map(([name, { layer }]) => `${name} ${layer}/0`).join(', ');
  const messages: string[] = [];
  if (cells) messages.push(`the cells' GDSII lacks ${cells}, so only their metal is drawn`);
  if (numbers) messages.push(`no layer map gives GDSII numbers for these layers, so hlsc chose them: ${numbers}`);
  return messages.map((message) => ({ severity: 'warning', message }));
}

/** Writes elements given in the LEF's units and layer names. */
class Stream {
  readonly writer = new GdsWriter();
  /** The numbers given to the layers in use that the library's map lacks. */
  readonly invented: LayerNumbers = new Map();
  private readonly scale: number;
  private readonly labelType: number | undefined;
  /** The records that begin a shape on each layer, and a reference to each structure as it is turned. */
  private readonly heads = { shapes: new Map<string, Uint8Array>(), references: new Map<string, Uint8Array>() };
  /** The LEF's layers from the bottom up, numbered from just above all numbers that are taken. */
  private readonly spareNumbers: ReadonlyMap<string, number>;

  constructor(
    name: string,
    dbuPerUm: number,
    private readonly library: GdsTechnology,
    cellRecords: readonly GdsRecord[],
  ) {
    const { routingLayers, cutLayers } = library.lef;
    const cutsUnder = (metal: string): string[] =>
      cutLayers.filter(({ above }) => above === metal).map((cut) => cut.name);
    const stack = routingLayers.flatMap((metal) => [...cutsUnder(metal.name), metal.name]);
    const inCells = maxOf(cellRecords, ({ type, data }) => (type === RECORD.layer ? data.readInt16BE(0) : 0));
    const highest = maxOf(library.gdsLayers.values(), ({ layer }) => layer, inCells);
    this.spareNumbers = new Map(stack.map((layer, level) => [layer, highest + 1 + level]));
    this.labelType = labelTypeOf(cellRecords, library);
    this.scale = dbuPerUm / library.lef.dbuPerUm;
    this.writer.short(RECORD.header, STREAM_VERSION);
    this.writer.shorts(RECORD.beginLibrary, DATES);
    this.writer.text(RECORD.libraryName, name);
    this.writer.reals(RECORD.units, 1 / dbuPerUm, 1e-6 / dbuPerUm);
  }

  structure(name: string, writeElements: () => void): void {
    this.writer.shorts(RECORD.beginStructure, DATES);
    this.writer.text(RECORD.structureName, name);
    writeElements();
    this.writer.mark(RECORD.endStructure);
  }

  shapes(shapes: readonly Shape[]): void {
    const { writer, heads } = this;
    for (let i = 0; i < shapes.length; i++) {
      const { layer, rect } = shapes[i];
      const { x1, y1, x2, y2 } = rect;
      const head = heads.shapes.get(layer);
      if (head) writer.repeat(head);
      else heads.shapes.set(layer, this.beginShape(layer));
      writer.coordinates([x1, y1, x2, y1, x2, y2, x1, y2, x1, y1], this.scale);
      writer.mark(RECORD.endElement);
    }
  }

  pin(name: string, shape: Shape): void {
    const { x, y } = centreOf(shape.rect);
    this.shapes([shape]);
    this.begin(RECORD.text, shape.layer, RECORD.textType, this.labelType);
    this.writer.coordinates([x, y], this.scale);
    this.writer.text(RECORD.string, name);
    this.writer.mark(RECORD.endElement);
  }

  references(name: string, places: readonly Point[], orientation: Orientation): void {
    const { writer, heads } = this;
    const key = `${orientation} ${name}`;
    let head = heads.references.get(key);
    for (let i = 0; i < places.length; i++) {
      if (head) writer.repeat(head);
      else {
        head = writer.recorded(() => this.beginReference(name, orientation));
        heads.references.set(key, head);
      }
      writer.coordinates([places[i].x, places[i].y], this.scale);
      writer.mark(RECORD.endElement);
    }
  }

  private beginShape(layer: string): Uint8Array {
    return this.writer.recorded(() => this.begin(RECORD.boundary, layer, RECORD.datatype));
  }

  /** GDSII reflects top to bottom, and then turns. */
  private beginReference(name: string, orientation: Orientation): void {
    const { writer } = this;
    writer.mark(RECORD.reference);
    writer.text(RECORD.referenceName, name);
    if (orientation !== 'N') writer.short(RECORD.transformation, orientation === 'S' ? 0 : REFLECTED);
    if (orientation === 'FN' || orientation === 'S') writer.reals(RECORD.angle, 180);
  }

  private begin(element: number, layerName: string, typeRecord: number, type?: number): void {
    const mapped = this.library.gdsLayers.get(layerName);
    const numbers = mapped ?? { layer: this.spareNumbers.get(layerName) ?? 0, datatype: 0 };
    if (!mapped) this.invented.set(layerName, numbers);
    this.writer.mark(element);
    this.writer.short(RECORD.layer, numbers.layer);
    this.writer.short(typeRecord, type ?? numbers.datatype);
  }
}
