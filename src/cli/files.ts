import {
  closeSync,
  fstatSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { decodeSource } from '../support/decode.ts';
import { fail, invariant } from '../support/diagnostic.ts';
import { LIMITS } from '../support/limits.ts';
import type { SourceFile } from '../support/source.ts';
import { grouped } from '../support/words.ts';
import { reasonOf } from './io.ts';
import { uninterrupted } from './signals.ts';

const PIECE_BYTES = 1 << 16;

/** Gzipped or not. */
export function readBytes(path: string): Uint8Array {
  let bytes: Buffer | undefined;
  try {
    bytes = readBounded(path);
    if (bytes?.[0] === 0x1f && bytes[1] === 0x8b) bytes = gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_BUFFER_TOO_LARGE')
      fail('input', `cannot read ${path}: ${reasonOf(error)}`);
    bytes = undefined;
  }
  return (
    bytes ?? fail('input', `${path} passes the limit of ${grouped(LIMITS.fileBytes)} bytes, unpacked, in one file`)
  );
}

/** Undefined past the limit. A pipe or a device tells no size, and may never end. */
function readBounded(path: string): Buffer | undefined {
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    if (size > LIMITS.fileBytes) return undefined;
    let buffer = Buffer.allocUnsafe(size + PIECE_BYTES);
    for (let length = 0; length <= LIMITS.fileBytes;) {
      if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(2 * length, LIMITS.fileBytes + 1));
      const count = readSync(descriptor, buffer, length, buffer.length - length, null);
      if (count === 0) return buffer.subarray(0, length);
      length += count;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

export function readSource(path: string): SourceFile {
  return decodeSource(path, readBytes(path));
}

/**
 * Every file is written aside before any takes its place, and Ctrl-C waits meanwhile, so the folder holds either all
 * the earlier files or all the new ones. No input is replaced, and a link in the folder is replaced, not followed.
 */
export function writeOutputs(
  folder: string,
  files: ReadonlyMap<string, string | Uint8Array>,
  inputs: readonly string[],
  help = 'choose another folder with --out',
): void {
  const obstacle = obstacleIn(folder, [...files.keys()], inputs);
  if (obstacle) fail('usage', obstacle, { help });
  try {
    uninterrupted(() => replaceFiles(folder, files));
  } catch (error) {
    fail('input', `cannot write to ${folder}: ${reasonOf(error)}`);
  }
}

/** Likewise, for a file that the user has named. */
export function writeOutput(path: string, content: string, inputs: readonly string[]): void {
  writeOutputs(dirname(path), new Map([[basename(path), content]]), inputs, 'choose another name');
}

function replaceFiles(folder: string, files: ReadonlyMap<string, string | Uint8Array>): void {
  mkdirSync(folder, { recursive: true });
  const staging = mkdtempSync(join(folder, '.hlsc-'));
  try {
    for (const [name, content] of files) writeFileSync(join(staging, name), content);
    for (const name of files.keys()) renameSync(join(staging, name), join(folder, name));
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

function obstacleIn(folder: string, names: readonly string[], inputs: readonly string[]): string | undefined {
  const identityOf = (path: string): string | undefined => {
    try {
      const stats = statSync(path, { bigint: true });
      return stats.isDirectory() ? 'folder' : `${stats.dev}:${stats.ino}`;
    } catch {
      return undefined;
    }
  };
  const taken = new Set(inputs.map(identityOf));
  for (const name of names) {
    invariant(basename(name) === name, 'an output is named without a folder');
    const identity = identityOf(join(folder, name));
    if (identity === 'folder') return `${join(folder, name)} is a folder`;
    if (identity && taken.has(identity)) return `${join(folder, name)} is an input, and would be overwritten`;
  }
  return undefined;
}
