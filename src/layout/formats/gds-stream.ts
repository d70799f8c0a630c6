/** GDSII's records: a 16-bit length, a 16-bit type and big-endian data. */
import { fail } from '../../support/diagnostic.ts';

/** Each is the record's number, then that of its data's type. */
export const RECORD = {
  header: 0x0002,
  beginLibrary: 0x0102,
  libraryName: 0x0206,
  units: 0x0305,
  endLibrary: 0x0400,
  beginStructure: 0x0502,
  structureName: 0x0606,
  endStructure: 0x0700,
  boundary: 0x0800,
  reference: 0x0a00,
  text: 0x0c00,
  layer: 0x0d02,
  datatype: 0x0e02,
  width: 0x0f03,
  xy: 0x1003,
  endElement: 0x1100,
  referenceName: 0x1206,
  textType: 0x1602,
  string: 0x1906,
  transformation: 0x1a01,
  angle: 0x1c05,
  beginExtension: 0x3003,
  endExtension: 0x3103,
} as const;

const HOLDS_LENGTHS: readonly number[] = [RECORD.xy, RECORD.width, RECORD.beginExtension, RECORD.endExtension];

export interface GdsRecord {
  readonly type: number;
  readonly data: Buffer;
}

export interface GdsLibrary {
  readonly dbuPerUm: number;
  /** Each structure's records, from its first to its last. */
  readonly structures: ReadonlyMap<string, readonly GdsRecord[]>;
}

export function readGds(bytes: Uint8Array): GdsLibrary {
  const structures = new Map<string, GdsRecord[]>();
  let dbuPerUm = 0;
  let structure: GdsRecord[] = [];
  for (const record of recordsOf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length))) {
    if (record.type === RECORD.beginStructure) structure = [];
    structure.push(record);
    if (record.type === RECORD.structureName) structures.set(textOf(record), structure);
    if (record.type === RECORD.units && record.data.length === 16) dbuPerUm = Math.round(1e-6 / realAt(record.data, 8));
  }
  if (!(dbuPerUm >= 1 && dbuPerUm <= 1e6)) fail('input', "the cells' GDSII file states no usable database unit");
  return { dbuPerUm, structures };
}

function* recordsOf(bytes: Buffer): Generator<GdsRecord> {
  if (bytes.length < 4 || bytes.readUInt16BE(2) !== RECORD.header) fail('input', "the cells' GDS file is not GDSII");
  for (let at = 0; ;) {
    const length = at + 4 <= bytes.length ? bytes.readUInt16BE(at) : 0;
    if (length < 4 || at + length > bytes.length) fail('input', `the cells' GDSII file breaks off at byte ${at}`);
    const type = bytes.readUInt16BE(at + 2);
    if (type === RECORD.endLibrary) return;
    yield { type, data: bytes.subarray(at + 4, at + length) };
    at += length;
  }
}

export function textOf({ data }: GdsRecord): string {
  return data.toString('utf8').replace(/\0+$/, '');
}

/** A positive real: a power of 16 in excess-64 form, then a 56-bit fraction. */
function realAt(data: Buffer, at: number): number {
  return (Number(data.readBigUInt64BE(at) & (2n ** 56n - 1n)) / 2 ** 56) * 16 ** ((data[at] & 0x7f) - 64);
}

export class GdsWriter {
  private buffer = Buffer.alloc(1 << 16);
  private length = 0;

  bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** A record of 16-bit integers, or of nothing. */
  shorts(type: number, ...values: number[]): void {
    const at = this.begin(type, 2 * values.length);
    values.forEach((value, index) => this.buffer.writeUInt16BE(value, at + 2 * index));
  }

  coordinates(values: readonly number[], scale: number): void {
    const at = this.begin(RECORD.xy, 4 * values.length);
    values.forEach((value, index) => this.buffer.writeInt32BE(Math.round(value * scale), at + 4 * index));
  }

  /** Of positive numbers only. */
  reals(type: number, ...values: number[]): void {
    const at = this.begin(type, 8 * values.length);
    values.forEach((value, index) => {
      const exponent = Math.floor(Math.log2(value) / 4) + 1;
      this.buffer.writeBigUInt64BE(BigInt(Math.round((value / 16 ** exponent) * 2 ** 56)), at + 8 * index);
      this.buffer[at + 8 * index] = exponent + 64;
    });
  }

  text(type: number, text: string): void {
    const length = Buffer.byteLength(text);
    const at = this.begin(type, length + (length % 2));
    this.buffer.write(text, at);
  }

  /** Another file's record, with its lengths multiplied by `scale`. */
  copy({ type, data }: GdsRecord, scale: number): void {
    const start = this.begin(type, data.length);
    data.copy(this.buffer, start);
    if (!HOLDS_LENGTHS.includes(type)) return;
    for (let at = 0; at + 4 <= data.length; at += 4) this.buffer.writeInt32BE(data.readInt32BE(at) * scale, start + at);
  }

  /** Writes a record's head, and returns where its data go. */
  private begin(type: number, size: number): number {
    const at = this.length;
    this.length += 4 + size;
    if (this.length > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * this.length);
    this.buffer.writeUInt16BE(4 + size, at);
    this.buffer.writeUInt16BE(type, at + 2);
    return at + 4;
  }
}
