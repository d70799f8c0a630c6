import { fail } from '../../../support/diagnostic.ts';
import type { SourceFile, Span } from '../../../support/source.ts';
import type { Channel } from './channel.ts';

const FORMAT = "line 1 has the top pins' nets and line 2 the bottom pins', as whole numbers; 0 is no pin";
/** The routing grid is as high as the channel is dense, so its size grows with the square of this. */
const MAX_COLUMNS = 5000;

/** Reads a channel in the classic form: two lines of net numbers, parted by spaces or commas. */
export function readChannel(file: SourceFile): Channel {
  const lines = [...file.text.matchAll(/^.*\S.*$/gm)].map(({ index, 0: text }) => ({
    span: { file, start: index, end: index + text.length },
    nets: [...text.matchAll(/[^\s,]+/g)].map((word) =>
      netOf(word[0], { file, start: index + word.index, end: index + word.index + word[0].length }),
    ),
  }));
  if (lines.length !== 2) {
    fail('input', `a channel has 2 lines of pins, and ${file.name} has ${lines.length}`, {
      span: lines[2]?.span,
      help: FORMAT,
    });
  }
  const [top, bottom] = lines.map(({ nets }) => nets);
  const { span } = lines[1];
  if (top.length !== bottom.length) {
    fail('input', `the top has ${top.length} columns and the bottom ${bottom.length}`, { span, help: FORMAT });
  }
  if (top.length === 0 || top.length > MAX_COLUMNS) {
    fail('input', `a channel has 1 to ${MAX_COLUMNS} columns, and this one has ${top.length}`, { span });
  }
  return { top, bottom };
}

function netOf(word: string, span: Span): number {
  if (!/^\d{1,15}$/.test(word)) fail('input', `\`${word.slice(0, 40)}\` is not a net's number`, { span, help: FORMAT });
  return Number(word);
}
