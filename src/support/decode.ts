import { isAscii, isUtf8 } from 'node:buffer';
import type { SourceFile } from './source.ts';

/**
 * Decodes a text file however it was saved: UTF-8 or UTF-16 with or without a mark, else Latin-1, which is VHDL's
 * own character set and keeps any other legacy byte as one character. Line ends become `\n`, and a final Ctrl-Z goes.
 */
export function decodeSource(name: string, bytes: Uint8Array): SourceFile {
  return sourceOf(name, decode(bytes));
}

/** Text from anywhere, as a source. */
export function sourceOf(name: string, written: string): SourceFile {
  const text = withPlainLineEnds(written.startsWith('\ufeff') ? written.slice(1) : written);
  const { length } = text.trimEnd();
  let end = length;
  while (text[end - 1] === '\x1a') end--;
  return { name, text: end < length ? text.slice(0, end) : text };
}

const PIECE_LENGTH = 1 << 20;

/** Piece by piece, since one replacement takes tens of bytes for each match. A transfer may have doubled a `\r`. */
function withPlainLineEnds(text: string): string {
  if (!text.includes('\r')) return text;
  const pieces: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + PIECE_LENGTH;
    end += text.slice(end, end + 3).indexOf('\n') + 1;
    pieces.push(
      text
        .slice(start, end)
        .split(/\r{1,2}\n|\r/)
        .join('\n'),
    );
  }
  return pieces.join('');
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).subarray(marked ? 3 : 0);
  return buffer.toString(isAscii(buffer) || !isUtf8(buffer) ? 'latin1' : 'utf8');
}

/** Without a mark, UTF-16 shows in the zero half of its ASCII characters. */
function utf16Encoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= sample.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}
