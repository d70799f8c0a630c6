/** What the terminal, the table and the page all say of an exploration's points. */
import type { DescribedPoint, Exploration, ExploredPoint } from '../flow/explore/result.ts';
import { counted } from '../support/words.ts';

/** The command line that builds a point, quoted for a POSIX shell. */
export function commandOf({ sources }: Pick<Exploration, 'sources'>, { args }: Pick<ExploredPoint, 'args'>): string {
  const paths = sources.map((path) => (path.startsWith('-') ? `./${path}` : path));
  const quoted = (word: string): string =>
    /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ['hlsc', ...paths, ...args].map(quoted).join(' ');
}

/** What the times rest on, as sentences. */
export function assumptionsOf({ assumptions: { loops, vectors }, sources, front, reference }: Exploration): string[] {
  const placeOf = ({ file, line }: (typeof loops)[number]): string =>
    `The loop at line ${line}${sources.length > 1 ? ` of ${file}` : ''}`;
  const sentences = loops.map((loop) =>
    vectors
      ? `${placeOf(loop)} makes ${counted(loop.trips, 'trip')} on average.`
      : `${placeOf(loop)} depends on data, and is taken once; --vectors FILE.csv measures it.`,
  );
  if (vectors)
    sentences.unshift(`Times are means over ${counted(vectors.transactions, 'transaction')} of ${vectors.file}.`);
  if (front.some(({ args }) => args.includes('--pipeline')))
    sentences.push("A pipeline's time is that between two transactions, not its latency.");
  if (reference) sentences.push('The source is folded: a transaction is one of its clock cycles.');
  return sentences;
}

export function unitsOf({ units }: DescribedPoint): string {
  return Object.entries(units)
    .sort()
    .map(([name, count]) => `${count} ${name}`)
    .join(', ');
}
