/** The one table from which the generic library's LEF, Liberty and Verilog files are made. */

export interface Output {
  readonly name: string;
  /** In `!`, `&`, `|` and `^`, with brackets wherever Liberty's and Verilog's precedences differ. */
  readonly function: string;
  /** The delay without a load. */
  readonly intrinsicNs: number;
}

export interface GenericCell {
  readonly name: string;
  readonly sites: number;
  /** Each input's load, in units of the smallest inverter's. */
  readonly inputs: Readonly<Record<string, number>>;
  readonly outputs: readonly Output[];
  /** The current of its outputs, in units of the smallest inverter's. */
  readonly drive: number;
  /** The `asynchronous` pin acts while it is low. */
  readonly flipFlop?: {
    readonly edge: 'rising' | 'falling';
    readonly asynchronous?: { readonly pin: string; readonly action: 'clear' | 'preset' };
  };
}

/** A gate with the output Y, whose inputs are the letters of its function and load their drivers alike. */
function gate(name: string, sites: number, formula: string, load: number, drive: number, intrinsicNs: number) {
  const letters = [...new Set(formula.match(/[A-Z]/g))].sort();
  const inputs = Object.fromEntries(letters.map((letter) => [letter, load]));
  return { name, sites, inputs, drive, outputs: [{ name: 'Y', function: formula, intrinsicNs }] };
}

function flipFlop(name: string, sites: number, drive: number, storage: NonNullable<GenericCell['flipFlop']>) {
  const { asynchronous } = storage;
  const inputs = { D: 0.9, CLK: 1.4, ...(asynchronous && { [asynchronous.pin]: 1.8 }) };
  const outputs = [{ name: 'Q', function: 'IQ', intrinsicNs: (asynchronous ? 0.24 : 0.19) + 0.02 * drive }];
  return { name, sites, inputs, outputs, drive, flipFlop: storage };
}

export const CELLS: readonly GenericCell[] = [
  gate('INV_X1', 2, '!A', 1, 1, 0.02),
  gate('INV_X2', 3, '!A', 2, 2, 0.02),
  gate('INV_X4', 4, '!A', 4, 4, 0.02),
  gate('INV_X8', 6, '!A', 8, 8, 0.02),
  gate('BUF_X1', 3, 'A', 0.7, 1, 0.08),
  gate('BUF_X2', 4, 'A', 1, 2, 0.09),
  gate('BUF_X4', 5, 'A', 1.5, 4, 0.1),
  gate('BUF_X8', 8, 'A', 2.5, 8, 0.11),
  gate('DLY_X1', 6, 'A', 0.7, 1, 0.35),
  gate('NAND2_X1', 3, '!(A & B)', 1.2, 1, 0.035),
  gate('NAND2_X2', 5, '!(A & B)', 2.4, 2, 0.035),
  gate('NAND3_X1', 4, '!(A & B & C)', 1.4, 0.95, 0.055),
  gate('NAND4_X1', 5, '!(A & B & C & D)', 1.6, 0.9, 0.08),
  gate('NOR2_X1', 3, '!(A | B)', 1.5, 0.9, 0.045),
  gate('NOR2_X2', 5, '!(A | B)', 3, 1.8, 0.045),
  gate('NOR3_X1', 5, '!(A | B | C)', 1.9, 0.8, 0.075),
  gate('AND2_X1', 4, 'A & B', 0.9, 1, 0.1),
  gate('AND2_X2', 5, 'A & B', 1.1, 2, 0.11),
  gate('AND3_X1', 5, 'A & B & C', 1, 1, 0.13),
  gate('OR2_X1', 4, 'A | B', 0.9, 1, 0.12),
  gate('OR2_X2', 5, 'A | B', 1.1, 2, 0.13),
  gate('OR3_X1', 6, 'A | B | C', 1, 1, 0.17),
  gate('AOI21_X1', 4, '!((A & B) | C)', 1.7, 0.9, 0.06),
  gate('AOI22_X1', 5, '!((A & B) | (C & D))', 1.8, 0.9, 0.08),
  gate('OAI21_X1', 4, '!((A | B) & C)', 1.7, 0.9, 0.06),
  gate('OAI22_X1', 5, '!((A | B) & (C | D))', 1.8, 0.9, 0.08),
  gate('XOR2_X1', 7, 'A ^ B', 2.4, 0.9, 0.1),
  gate('XNOR2_X1', 7, '!(A ^ B)', 2.4, 0.9, 0.1),
  { ...gate('MUX2_X1', 7, '(A & !S) | (B & S)', 1, 1, 0.17), inputs: { A: 1, B: 1, S: 1.8 } },
  {
    name: 'HA_X1',
    sites: 10,
    inputs: { A: 2, B: 2 },
    drive: 1,
    outputs: [
      { name: 'CO', function: 'A & B', intrinsicNs: 0.12 },
      { name: 'S', function: 'A ^ B', intrinsicNs: 0.2 },
    ],
  },
  {
    name: 'FA_X1',
    sites: 16,
    inputs: { A: 3.6, B: 3.6, CI: 2.7 },
    drive: 1,
    outputs: [
      { name: 'CO', function: '(A & B) | (A & CI) | (B & CI)', intrinsicNs: 0.22 },
      { name: 'S', function: 'A ^ B ^ CI', intrinsicNs: 0.32 },
    ],
  },
  flipFlop('DFF_X1', 13, 1, { edge: 'rising' }),
  flipFlop('DFF_X2', 14, 2, { edge: 'rising' }),
  flipFlop('DFFN_X1', 13, 1, { edge: 'falling' }),
  flipFlop('DFFR_X1', 17, 1, { edge: 'rising', asynchronous: { pin: 'RN', action: 'clear' } }),
  flipFlop('DFFS_X1', 17, 1, { edge: 'rising', asynchronous: { pin: 'SN', action: 'preset' } }),
  gate('TIE0', 2, '0', 0, 1, 0),
  gate('TIE1', 2, '1', 0, 1, 0),
  { name: 'FILL', sites: 1, inputs: {}, outputs: [], drive: 0 },
];

export const SITE_WIDTH_UM = 1.6;
export const ROW_HEIGHT_UM = 20;

export const NOTICE = "hlsc's generic library: illustrative, not manufacturable. Made by scripts/generic-library.ts.";

/** Without the noise of binary fractions. */
export function decimal(value: number): string {
  return String(Number(value.toPrecision(4)));
}
