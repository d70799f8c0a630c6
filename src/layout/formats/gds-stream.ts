/** GDSII's records: a 16-bit length, a 16-bit type and big-endian data. */
import { fail } from '../../support/diagnostic.ts';
import { LIMITS } from '../../support/limits.ts';
import { grouped } from '../../support/words.ts';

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
  /** Each structure's records, from its first to its last. They are read on demand, since a design needs few. */
  readonly structures: ReadonlyMap<string, () => readonly GdsRecord[]>;
}

/** The size of the data of those records whose content hlsc depends on. */
const DATA_BYTES = new Map<number, number>([
  [RECORD.units, 16],
  [RECORD.layer, 2],
  [RECORD.textType, 2],
]);

export function readGds(stream: Uint8Array): GdsLibrary {
  const bytes = Buffer.from(stream.buffer, stream.byteOffset, stream.length);
  if (bytes.length < 4 || bytes.readUInt16BE(2) !== RECORD.header) fail('input', "the cells' GDS file is not GDSII");
  const structures = new Map<string, () => GdsRecord[]>();
  let dbuPerUm = 0;
  let open: { start: number; name?: string } | undefined;
  for (let at = 0, next = endOfRecord(bytes, at); ; at = next, next = endOfRecord(bytes, at)) {
    const type = bytes.readUInt16BE(at + 2);
    if (open && (type === RECORD.beginStructure || type === RECORD.endLibrary)) {
      faulty('has a structure with no end', at);
    }
    if (type === RECORD.endLibrary) break;
    if (type === RECORD.units) dbuPerUm = Math.round(1e-6 / realAt(bytes, at + 12));
    if (type === RECORD.beginStructure) open = { start: at };
    if (type === RECORD.structureName && open) open.name = textOf(recordAt(bytes, at));
    if (type !== RECORD.endStructure) continue;
    if (open?.name === undefined) faulty('has a structure with no name', at);
    const [start, end] = [open.start, next];
    structures.set(open.name, () => recordsBetween(bytes, start, end));
    if (structures.size > LIMITS.words) faulty(`passes the limit of ${grouped(LIMITS.words)} structures`, at);
    open = undefined;
  }
  if (!(dbuPerUm >= 1 && dbuPerUm <= 1e6)) fail('input', "the cells' GDSII file states no usable database unit");
  return { dbuPerUm, structures };
}

function endOfRecord(bytes: Buffer, at: number): number {
  const length = at + 4 <= bytes.length ? bytes.readUInt16BE(at) : 0;
  if (length < 4 || at + length > bytes.length) faulty('breaks off', at);
  if (length - 4 !== (DATA_BYTES.get(bytes.readUInt16BE(at + 2)) ?? length - 4)) {
    faulty('has a record of the wrong size', at);
  }
  return at + length;
}

function recordAt(bytes: Buffer, at: number): GdsRecord {
  return { type: bytes.readUInt16BE(at + 2), data: bytes.subarray(at + 4, endOfRecord(bytes, at)) };
}

function recordsBetween(bytes: Buffer, start: number, end: number): GdsRecord[] {
  const records: GdsRecord[] = [];
  for (let at = start; at < end; at = endOfRecord(bytes, at)) {
    if (records.push(recordAt(bytes, at)) > LIMITS.words) {
      faulty(`passes the limit of ${grouped(LIMITS.words)} records in a structure`, at);
    }
  }
  return records;
}

function faulty(how: string, at: number): never {
  fail('input', `the cells' GDSII file ${how} at byte ${at}`);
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
  private view = viewOf(this.buffer);
  private length = 0;

  bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** A record without data. */
  mark(type: number): void {
    this.begin(type, 0);
  }

  short(type: number, value: number): void {
    const at = this.begin(type, 2);
    this.view.setUint16(at, value);
  }

  shorts(type: number, values: readonly number[]): void {
    const at = this.begin(type, 2 * values.length);
    values.forEach((value, index) => this.view.setUint16(at + 2 * index, value));
  }

  coordinates(values: readonly number[], scale: number): void {
    const at = this.begin(RECORD.xy, 4 * values.length);
    for (let i = 0; i < values.length; i++) this.dimension(Math.round(values[i] * scale), at + 4 * i);
  }

  /** Writes some records, and returns their bytes for `repeat`. */
  recorded(write: () => void): Uint8Array {
    const start = this.length;
    write();
    return Uint8Array.from(this.buffer.subarray(start, this.length));
  }

  repeat(records: Uint8Array): void {
    const at = this.reserve(records.length);
    this.buffer.set(records, at);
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
    for (let at = 0; at + 4 <= data.length; at += 4) this.dimension(data.readInt32BE(at) * scale, start + at);
  }

  private dimension(value: number, at: number): void {
    if (value !== (value | 0)) {
      fail('input', "a length does not fit GDSII's 32 bits, in a unit that suits both the LEF and the cells' GDSII");
    }
    this.view.setInt32(at, value);
  }

  /** Writes a record's head, and returns where its data go. */
  private begin(type: number, size: number): number {
    const at = this.reserve(4 + size);
    this.view.setUint16(at, 4 + size);
    this.view.setUint16(at + 2, type);
    return at + 4;
  }

  private reserve(size: number): number {
    this.length += size;
    if (this.length > this.buffer.length) {
      this.buffer = Buffer.concat([this.buffer], 2 * this.length);
      this.view = viewOf(this.buffer);
    }
    return this.length - size;
  }
}

function viewOf({ buffer, byteOffset, length }: Buffer): DataView {
  return new DataView(buffer, byteOffset, length);
}
