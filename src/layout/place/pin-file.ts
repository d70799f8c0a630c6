/**
 * The `--pins` file. Each line is `PORT SIDE [POSITION [END]]`, and `#` starts a comment. PORT is a whole port, a bit
 * such as `x[3]` or a slice such as `x[7:0]`. Positions run from 0 to 1, from the left or from the bottom. Several bits
 * are spaced evenly from POSITION to END; lines without a position share their side evenly, in the file's order.
 */
import { closest } from 'fastest-levenshtein';
import type { Netlist, NetlistPort } from '../../gates/netlist.ts';
import { groupBy, range } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import { checkLength } from '../../support/limits.ts';
import type { SourceFile, Span } from '../../support/source.ts';
import type { PinSite } from './placement.ts';

const SIDES = ['left', 'right', 'top', 'bottom'] as const;
const FORM = 'write `PORT left|right|top|bottom [POSITION [END]]`, such as `x[7:0] left 0.2 0.8`';

interface Word extends Span {
  readonly text: string;
}

type Request = Omit<PinSite, 'position'> & { readonly position?: number };

export function readPinFile(file: SourceFile, netlist: Netlist): PinSite[] {
  checkLength([file]);
  const requests = new Map<number, Request>();
  for (const words of linesOf(file)) {
    for (const request of readLine(words, netlist)) {
      if (requests.has(request.net)) {
        fail('input', `\`${netlist.nets[request.net].name}\` already has a place`, { span: words[0] });
      }
      requests.set(request.net, request);
    }
  }
  const groups = groupBy(requests.values(), ({ side, position }) => `${side} ${position === undefined}`);
  return [...groups.values()].flatMap((group) =>
    group.map((request, index) => ({ ...request, position: request.position ?? (index + 0.5) / group.length })),
  );
}

function* linesOf(file: SourceFile): Generator<Word[]> {
  let words: Word[] = [];
  for (const { 0: text, index: start } of file.text.matchAll(/\n|$|#.*|[^\s#]+/g)) {
    if (/^[^\n#]/.test(text)) words.push({ file, start, end: start + text.length, text });
    else if (words.length > 0) {
      yield words;
      words = [];
    }
  }
}

function readLine([name, sideWord, ...figures]: readonly Word[], netlist: Netlist): Request[] {
  const nets = netsNamed(name, netlist);
  const side = SIDES.find((known) => known === sideWord?.text.toLowerCase());
  if (!side) fail('input', 'expected a side after the port', { span: sideWord ?? name, help: FORM });
  if (figures.length > 2) fail('input', 'expected the end of the line', { span: figures[2], help: FORM });
  if (figures.length === 0) return nets.map((net) => ({ net, side }));
  if (figures.length === 1 && nets.length > 1) {
    fail('input', `${nets.length} bits need a first and a last position`, { span: figures[0], help: FORM });
  }
  const [first, last = first] = figures.map(positionIn);
  return nets.map((net, index) => ({ net, side, position: first + ((last - first) * index) / (nets.length - 1 || 1) }));
}

function positionIn(span: Word): number {
  const position = Number(span.text);
  return position >= 0 && position <= 1 ? position : fail('input', 'a position is a number from 0 to 1', { span });
}

/** In the order written; a whole port from its left index to its right. */
function netsNamed(span: Word, { ports }: Netlist): number[] {
  const named = (name: string): NetlistPort | undefined =>
    ports.find((port) => port.name === name) ?? ports.find((port) => port.name.toLowerCase() === name.toLowerCase());
  const whole = named(span.text);
  if (whole) return whole.nets.toReversed();
  const [, name = span.text, first, last = first] = /^(.+)\[(-?\d+)(?::(-?\d+))?\]$/.exec(span.text) ?? [];
  const port = named(name);
  if (!port) {
    const names = ports.map((known) => known.name);
    const help = names.length > 0 ? `did you mean \`${closest(name, names)}\`?` : undefined;
    return fail('input', `there is no port \`${name}\``, { span, help });
  }
  const { left, right } = port.range ?? { left: 0, right: 0 };
  const [from, to] = [first, last].map((index) => (Number(index) - right) * (left >= right ? 1 : -1));
  if (Math.min(from, to) < 0 || Math.max(from, to) >= port.nets.length) {
    fail('input', `\`${port.name}\` has only the bits [${left}:${right}]`, { span });
  }
  return range(Math.abs(to - from) + 1).map((step) => port.nets[from + step * Math.sign(to - from)]);
}
