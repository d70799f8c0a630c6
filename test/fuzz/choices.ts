import type { Random } from '../../src/support/random.ts';

/** The choices that made one part of a program, and those of the parts inside it. */
export interface Trace {
  readonly label: string;
  readonly draws: number[];
  readonly parts: Trace[];
}

function emptyTrace(label = ''): Trace {
  return { label, draws: [], parts: [] };
}

/**
 * The generator's source of decisions: random ones, or a replay of a trace in which anything missing is 0. Since 0
 * is always the simplest choice and any trace gives a well-typed program, a program shrinks by pruning its trace.
 */
export class Choices {
  trace = emptyTrace();
  private script: Trace | undefined;
  private readonly random: Random | undefined;

  constructor(source: Random | Trace) {
    if ('draws' in source) this.script = source;
    else this.random = source;
  }

  below(limit: number) {
    const draw = this.random ? this.random.below(limit) : (this.script?.draws[this.trace.draws.length] ?? 0) % limit;
    this.trace.draws.push(draw);
    return draw;
  }

  between(low: number, high: number) {
    return low + this.below(high - low + 1);
  }

  chance(probability: number) {
    return this.below(100) >= 100 - 100 * probability;
  }

  pick<T>(items: readonly T[]) {
    return items[this.below(items.length)];
  }

  /** Makes one of the options, of which those that do not apply are `false` or absent. */
  oneOf<T>(...options: (false | undefined | (() => T))[]): T {
    const start = this.below(options.length);
    const order = [...options.slice(start), ...options.slice(0, start)];
    return (order.find(Boolean) as () => T)();
  }

  part<T>(label: string, make: () => T): T {
    const { trace, script } = this;
    this.script = script?.parts[trace.parts.length];
    trace.parts.push((this.trace = emptyTrace(label)));
    const made = make();
    [this.trace, this.script] = [trace, script];
    return made;
  }

  list<T>(label: string, least: number, most: number, make: (index: number) => T): T[] {
    return this.part(LIST, () => {
      const wanted = this.random ? least + this.random.below(most - least + 1) : (this.script?.parts.length ?? 0);
      const length = Math.min(most, Math.max(least, wanted));
      return Array.from({ length }, (_, index) => this.part(label, () => make(index)));
    });
  }
}

const LIST = 'list';

function sizeOf({ draws, parts }: Trace): number {
  return parts.reduce((sum, part) => sum + sizeOf(part), 1 + draws.filter(Boolean).length);
}

function nearestLike(label: string, { parts }: Trace): Trace[] {
  return parts.flatMap((part) => (part.label === label ? [part] : nearestLike(label, part)));
}

/** Simpler versions of one part, boldest first. */
function* simplifications(trace: Trace): Generator<Trace> {
  const { label, draws, parts } = trace;
  if (sizeOf(trace) > 1) yield emptyTrace(label);
  if (label === LIST)
    for (const index of [...parts.keys()].reverse()) yield { ...trace, parts: parts.toSpliced(index, 1) };
  else yield* nearestLike(label, trace);
  for (const [index, draw] of draws.entries()) if (draw > 0) yield { ...trace, draws: draws.with(index, 0) };
}

/**
 * Prunes a trace from the top down, for as long as it still fails. `retry` gives the trace that a candidate really
 * made if that is an improvement, and `undefined` if not.
 */
export async function shrink(failing: Trace, retry: (candidate: Trace) => Promise<Trace | undefined>) {
  let best = failing;
  const at = (path: number[]) => path.reduce<Trace | undefined>((trace, index) => trace?.parts[index], best);
  const replace = (trace: Trace, [index, ...rest]: number[], part: Trace): Trace =>
    index === undefined ? part : { ...trace, parts: trace.parts.with(index, replace(trace.parts[index], rest, part)) };
  const improve = async (path: number[]) => {
    for (const simpler of simplifications(at(path) ?? emptyTrace())) {
      const made = await retry(replace(best, path, simpler));
      if (made) return (best = made);
    }
    return undefined;
  };
  for (let before; before !== best;) {
    before = best;
    const paths: number[][] = [[]];
    for (const path of paths) {
      while (await improve(path));
      paths.push(...[...(at(path)?.parts.keys() ?? [])].map((index) => [...path, index]));
    }
  }
  return best;
}
