/** Damaged files of every kind but VHDL. Each may be read or refused, but nothing else. */
import { readFileSync } from 'node:fs';
import { readModuleFile } from '../../src/estimate/module-file.ts';
import { build, estimate } from '../../src/flow/build.ts';
import { readDot } from '../../src/frontend/dot/read.ts';
import { checkNetlist } from '../../src/gates/check.ts';
import { readVerilog } from '../../src/gates/verilog/read.ts';
import { checkGraph } from '../../src/ir/check.ts';
import { writeGds } from '../../src/layout/formats/gds.ts';
import { readPinFile } from '../../src/layout/place/pin-file.ts';
import { readChannel } from '../../src/layout/route/channel/read.ts';
import { routeChannel } from '../../src/layout/route/channel/route.ts';
import { decodeSource } from '../../src/support/decode.ts';
import { Failure, rejectFaults } from '../../src/support/diagnostic.ts';
import { lazy } from '../../src/support/lazy.ts';
import { Random } from '../../src/support/random.ts';
import type { SourceFile } from '../../src/support/source.ts';
import { readDescriptor } from '../../src/technology/descriptor.ts';
import { readLef } from '../../src/technology/lef/read.ts';
import { readLiberty } from '../../src/technology/liberty/read.ts';
import { buildLibrary } from '../../src/technology/library.ts';
import { readVectors } from '../../src/verify/vectors/vectors.ts';
import { toyLayout, toyLef, toyLefText, toyNetlist } from '../layout/toy-chip.ts';
import { libraryNamed } from '../libraries.ts';
import { mutate, mutateBytes } from './mutate.ts';
import { crash, type Outcome } from './trial.ts';

interface Reader {
  readonly damaged: (random: Random) => Uint8Array;
  readonly read: (bytes: Uint8Array) => unknown;
}

const TOKEN = /-?\d+(?:\.\d+)?\b(?!')|[\w']+|->|\S/g;
const STRANGERS = [
  ...['0', '-1', '0.0001', '1.5', '1000', '1e9', '1e99', '1e999', '2147483648', '99999999999999999999', 'NaN'],
  ...[
    '(',
    ')',
    '{',
    '}',
    '[',
    ']',
    ';',
    ':',
    ',',
    '"',
    '""',
    '\\',
    '/*',
    '#',
    '\0',
    '\u00e9',
    '__proto__',
    'constructor',
  ],
];

function textReader(sample: () => string, strangers: string[], read: (file: SourceFile) => unknown): Reader {
  const text = lazy(sample);
  return {
    damaged: (random) => Buffer.from(mutate(text(), random, { token: TOKEN, strangers: [...STRANGERS, ...strangers] })),
    read: (bytes) => read(decodeSource('damaged', bytes)),
  };
}

const shipped = (path: string) => readFileSync(new URL(`../../libraries/${path}`, import.meta.url), 'utf8');
const generic = () => libraryNamed('generic');

const NETLIST = `\`timescale 1ns/1ps
(* top = 1 *) module m (clk, a, y, z);
  input clk; input signed [0:2] a; output [5:3] y; output z;
  wire [1:0] \\u.bus ; wire n, q; // a comment
  NAND2_X1 \\$abc$1 (.A(\\u.bus [1]), .B(\\u.bus [0]), .Y(n));
  DFF_X1 f (.CLK(clk), .D(n), .Q(q));
  INV_X1 g (.A(q), .Y(y[3])), h (.A(n), .Y(z));
  assign \\u.bus = a[1:2], y[5:4] = {{1{a[0]}}, 1'h1};
endmodule`;

/** Of the generic library, so that most damage falls on a cell that the netlist uses. */
const KEPT_CELLS = /\b(INV_X1|BUF_X1|NAND2_X1|DFF_X1|TIE1|FILL)\b/;

function fewCells(path: string, cell: RegExp) {
  return shipped(path).replace(cell, (text) => (KEPT_CELLS.test(text.split('\n')[0]) ? text : ''));
}

const smallLef = lazy(() => fewCells('generic/generic.lef', /^MACRO (\w+)$[^]*?^END \1$/gm));
const smallLiberty = lazy(() => fewCells('generic/generic.lib', /^ {2}cell ?\([^]*?^ {2}\}$/gm));

function layOut(lef: string, liberty: string) {
  const library = buildLibrary({
    lef: readLef([{ name: 'cells.lef', text: lef }]),
    liberty: readLiberty({ name: 'cells.lib', text: liberty }),
  });
  return build([{ name: 'm.v', text: NETLIST }], library, { target: 'stdcell', effort: 'low' });
}

const LEF_WORDS = [
  'END',
  'POLYGON',
  'PATH',
  'VIA',
  'ITERATE',
  'DO 3 BY 3 STEP 1 1',
  'MASK',
  'PWL',
  'RANGE',
  'BEGINEXT',
];
const LIBERTY_WORDS = ['inout', 'internal', 'scalar', 'latch', 'non_unate', 'clear', '!', "'", '^', '='];
const RICH_LEF = toyLefText.replace(
  'SITE core',
  `LAYER v2 TYPE CUT ; END v2
  LAYER m3 TYPE ROUTING ; DIRECTION HORIZONTAL ; PITCH 1 1 ; OFFSET 0.5 ; WIDTH 0.4 ;
    SPACINGTABLE PARALLELRUNLENGTH 0 1 WIDTH 0 0.4 0.4 WIDTH 3 0.5 0.6 ;
    SPACINGTABLE TWOWIDTHS WIDTH 0 0.4 0.5 WIDTH 2 PRL 1 0.5 0.6 ;
    ANTENNADIFFAREARATIO PWL ( ( 0 400 ) ( 1 800 ) ) ; END m3
  VIA made VIARULE r ; CUTSIZE 0.2 0.2 ; LAYERS m2 v2 m3 ; CUTSPACING 0.2 0.2 ; ENCLOSURE 0.1 0 0 0.1 ; ROWCOL 1 2 ; END made
  MACRO ODD FOREIGN ODD 1 1 N ; ORIGIN 1 0 ; SIZE 4 BY 10 ;
    OBS LAYER m1 ; POLYGON 0 0 3 0 3 3 2 3 2 1 0 1 ; WIDTH 1 ; PATH 1 1 3 1 ; VIA 1 1 v12 ;
    RECT ITERATE 0 0 1 1 DO 2 BY 2 STEP 2 2 ; END END ODD
  SITE core`,
);

const GRAPH = `strict digraph "flow" { // a comment
  node [label=add]; rankdir = LR;
  subgraph s { node [label="mul"]; a; b }
  c [label = <sub>][color = red];
  { a b } -> c:in -> d [weight = 1.5];
  a, b -> e; e -> d;
}`;

const RECORDS = `package p is type hue is (red, green); type job is record h : hue; n : integer range -8 to 7; end record; end;
  use work.p.all; entity e is port (j : in job; m : in bit_vector(3 downto 0); y : out integer range -8 to 7); end;
  architecture a of e is begin y <= j.n when m = "0000" and j.h = red else 0; end;`;
const recordsRtl = lazy(async () => (await estimate([{ name: 'e.vhd', text: RECORDS }], generic())).synthesis!.rtl);

const toyGds = lazy(
  () => writeGds({ ...toyLayout, name: 'cells' }, toyNetlist, { lef: toyLef, gdsLayers: new Map() }).bytes,
);

const READERS: Record<string, Reader> = {
  lef: textReader(
    () => RICH_LEF,
    LEF_WORDS,
    (file) => readLef([file]),
  ),
  liberty: textReader(smallLiberty, LIBERTY_WORDS, readLiberty),
  verilog: textReader(
    () => NETLIST,
    ["1'bx", "9999'd1", "2'sb11", 'inout', 'supply1', 'reg', '(*', '`'],
    (file) => rejectFaults('netlist', checkNetlist(readVerilog([file], generic()), generic())),
  ),
  dot: textReader(
    () => GRAPH,
    ['--', '<', '+', 'subgraph', 'graph'],
    (file) => rejectFaults('graph', checkGraph(readDot(file))),
  ),
  gds: {
    damaged: (random) => mutateBytes(toyGds(), random),
    read: (gds) => writeGds(toyLayout, toyNetlist, { lef: toyLef, gds, gdsLayers: new Map() }),
  },
  csv: textReader(
    () => 'Title\nj.h,j.n,m,y\nred,-3,0000,-3\n"green",0x7,1010,-\n# end\n',
    ['\t', '|', 'x"F"', '1,5', '='],
    async (file) => readVectors(file, await recordsRtl()),
  ),
  channel: textReader(
    () => '1 2 0 3 4 1\n2 0 3 1 0 4\n',
    [],
    (file) => routeChannel(readChannel(file), { patience: 1, seed: 1 }),
  ),
  pins: textReader(
    () => 'clk top 0.5 # the clock\na[0:1] left 0.2 0.8\na[2] left\ny right\n',
    ['bottom', 'a[9]', 'y[3:5]'],
    (file) => readPinFile(file, readVerilog([{ name: 'm.v', text: NETLIST }], generic())),
  ),
  descriptor: textReader(() => shipped('generic.json'), ['null', '[]', '{}'], readDescriptor),
  modules: textReader(() => shipped('modules/fidias-1.json'), ['null', '[]', '{}'], readModuleFile),
};

/** These go on to a layout, since a library can be well formed and still absurd. */
const FLOWS: Record<string, Reader> = {
  'lef-layout': textReader(smallLef, LEF_WORDS, ({ text }) => layOut(text, smallLiberty())),
  'liberty-layout': textReader(smallLiberty, LIBERTY_WORDS, ({ text }) => layOut(smallLef(), text)),
};

const ALL = { ...READERS, ...FLOWS };

export const QUICK_READER_NAMES = Object.keys(READERS);
export const READER_NAMES = Object.keys(ALL);

export function damagedFile(reader: string, seed: number) {
  return ALL[reader].damaged(new Random(seed));
}

export async function attemptReader(reader: string, seed: number): Promise<Outcome> {
  try {
    await ALL[reader].read(damagedFile(reader, seed));
    return { kind: 'match', detail: 'read' };
  } catch (error) {
    return error instanceof Failure ? { kind: 'match', detail: 'refused' } : crash(error);
  }
}
