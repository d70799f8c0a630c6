import type { Random } from '../../src/support/random.ts';

const TOKEN = /\w+|"[^"\n]*"|'.'|<=|:=|=>|\*\*|\S/g;

const STRANGERS = [
  ...[
    '0',
    '-1',
    '2147483647',
    '2147483648',
    '1e9',
    '99999999999999999999',
    '1.5',
    '16#ff',
    '5 ns',
    '""',
    'x""',
    "'Z'",
    "'-'",
  ],
  ...['others', 'open', 'all', 'null', 'wait', 'loop', 'end', 'downto', "'event", "'range", "'length", "'image", '<>'],
  ...['(', ')', ';', '"', "'", '\\', '/*', '--', '\0', '\u00e9', '\ud83d\ude00', '**', 'inout', 'real', 'string'],
];

/** How a format falls into tokens, and tokens that are likely to trouble its reader. */
export interface Dialect {
  readonly token: RegExp;
  readonly strangers: readonly string[];
}

const VHDL: Dialect = { token: TOKEN, strangers: STRANGERS };

/** A source with a few of the slips that people and broken transfers make. */
export function mutate(text: string, random: Random, dialect = VHDL) {
  if (random.chance(0.1)) return text.slice(0, random.below(text.length));
  for (let slips = random.pick([1, 1, 1, 2, 3]); slips > 0; slips--) text = slip(text, random, dialect);
  return text;
}

function slip(text: string, random: Random, { token, strangers }: Dialect) {
  const tokens = [...text.matchAll(token)].map((match) => ({ word: match[0], start: match.index }));
  if (tokens.length === 0) return text;
  const { word, start } = random.pick(tokens);
  const replaced = (by: string) => `${text.slice(0, start)} ${by} ${text.slice(start + word.length)}`;
  // A token of the same sort mostly gets past the parser, and so tests what comes after it.
  const sortOf = (word: string) =>
    /^\d|^[a-z]+_?\d|^[a-z]|^["']|/i
      .exec(word)![0]
      .replace(/\d/, '0')
      .replace(/[a-z_]+/i, 'a');
  const alike = () => replaced(random.pick(tokens.filter((other) => sortOf(other.word) === sortOf(word))).word);
  const lines = text.split('\n');
  const line = () => random.below(lines.length);
  return random.pick([
    alike,
    alike,
    alike,
    () => replaced(''),
    () => replaced(random.pick(strangers)),
    () => replaced(`${word} ${random.pick(tokens).word}`),
    () => lines.toSpliced(line(), 1).join('\n'),
    () => lines.toSpliced(line(), 0, lines[line()]).join('\n'),
  ])();
}

/** A binary file that is cut short, has bytes changed, or has a stretch lost or repeated. */
export function mutateBytes(bytes: Uint8Array, random: Random) {
  const at = 2 * random.below(bytes.length / 2);
  const stretch = 2 * (1 + random.below(16));
  const changed = (values: number[]) =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from(values), bytes.subarray(at + values.length)]);
  return random.pick([
    () => bytes.subarray(0, random.below(bytes.length)),
    () => changed([random.below(256)]),
    () =>
      changed(
        random.pick([
          [0, 0],
          [0, 4],
          [0x7f, 0xff],
          [0xff, 0xff],
        ]),
      ),
    () => changed([random.below(0x34), random.below(7)]),
    () => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + stretch)]),
    () => Buffer.concat([bytes.subarray(0, at + stretch), bytes.subarray(at)]),
  ])();
}
