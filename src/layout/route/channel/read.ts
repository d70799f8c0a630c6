import { fail } from '../../../support/diagnostic.ts';
import { checkLength, exceeded, LIMITS } from '../../../support/limits.ts';
import type { SourceFile, Span } from '../../../support/source.ts';
import type { Channel } from './channel.ts';

const FORMAT = "line 1 has the top pins' nets and line 2 the bottom pins', as whole numbers; 0 is no pin";

/** Reads a channel in the classic form: two lines of net numbers, parted by spaces or commas. */
export function readChannel(file: SourceFile): Channel {
  checkLength([file]);
  const lines: number[][] = [];
  let span: Span | undefined;
  for (const { index: start, 0: text } of file.text.matchAll(/\S[^\n]*/g)) {
    span = { file, start, end: start + text.length };
    const nets = netsIn(span);
    if (lines.push(nets) > 2) {
      fail('input', 'a channel has 2 lines of pins, and this is a third', { span, help: FORMAT });
    }
  }
  if (lines.length < 2) {
    fail('input', `a channel has 2 lines of pins, and ${file.name} has ${lines.length}`, { help: FORMAT });
  }
  const [top, bottom] = lines;
  if (top.length !== bottom.length || top.length === 0) {
    fail('input', `the top has ${top.length} columns and the bottom ${bottom.length}`, { span, help: FORMAT });
  }
  return { top, bottom };
}

function netsIn({ file, start, end }: Span): number[] {
  const nets: number[] = [];
  for (const { index, 0: word } of file.text.slice(start, end).matchAll(/[^\s,]+/g)) {
    const span = { file, start: start + index, end: start + index + word.length };
    if (nets.push(netOf(word, span)) > LIMITS.channelColumns) exceeded('channelColumns', 'columns', span);
  }
  return nets;
}

function netOf(word: string, span: Span): number {
  if (!/^\d{1,15}$/.test(word)) fail('input', `\`${word.slice(0, 40)}\` is not a net's number`, { span, help: FORMAT });
  return Number(word);
}
