import type { SourceFile } from './source.ts';

/**
 * Decodes a text file however it was saved: UTF-8 or UTF-16 with or without a mark, else Latin-1, which is VHDL's
 * own character set and keeps any other legacy byte as one character. Line ends become `\n`, and a final Ctrl-Z goes.
 */
export function decodeSource(name: string, bytes: Uint8Array): SourceFile {
  const text = decode(bytes).replace(/\r+\n|\r/g, '\n');
  const endMark = text.lastIndexOf('\x1a');
  const ended = endMark >= 0 && text.slice(endMark + 1).trim() === '';
  return { name, text: ended ? text.slice(0, endMark).replaceAll('\x1a', ' ') : text };
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return Buffer.from(marked ? bytes.subarray(3) : bytes).toString('latin1');
  }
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
