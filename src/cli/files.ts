import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { decodeSource } from '../support/decode.ts';
import { fail, invariant } from '../support/diagnostic.ts';
import type { SourceFile } from '../support/source.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
  ENOTDIR: 'a file is in the way',
  EEXIST: 'a file is in the way',
};

function reasonOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return REASONS[code ?? ''] ?? message;
}

/** Gzipped or not. */
export function readBytes(path: string): Uint8Array {
  try {
    const bytes = readFileSync(path);
    return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes;
  } catch (error) {
    fail('input', `cannot read ${path}: ${reasonOf(error)}`);
  }
}

export function readSource(path: string): SourceFile {
  return decodeSource(path, readBytes(path));
}

/** Every file is written aside before any takes its place, so a failure leaves earlier ones whole. No input is replaced. */
export function writeOutputs(
  folder: string,
  files: ReadonlyMap<string, string | Uint8Array>,
  inputs: readonly string[],
): void {
  let staging: string | undefined;
  const obstacle = obstacleIn(folder, [...files.keys()], inputs);
  if (obstacle) fail('usage', obstacle, { help: 'choose another folder with --out' });
  try {
    mkdirSync(folder, { recursive: true });
    staging = mkdtempSync(join(folder, '.hlsc-'));
    for (const [name, content] of files) writeFileSync(join(staging, name), content);
    for (const name of files.keys()) renameSync(join(staging, name), join(folder, name));
  } catch (error) {
    fail('input', `cannot write to ${folder}: ${reasonOf(error)}`);
  } finally {
    if (staging) rmSync(staging, { recursive: true, force: true });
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
