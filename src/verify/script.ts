import type { Graph } from '../ir/graph.ts';
import type { Edge } from '../ir/interface.ts';
import { initialState, runCycle, runTransaction, type Outcome, type PortValues, type State } from '../ir/interpret.ts';
import type { Rtl } from '../rtl/rtl.ts';
import { entryOf } from '../support/collections.ts';
import type { Diagnostic } from '../support/diagnostic.ts';
import type { Span } from '../support/source.ts';
import { quietInputs, type Stimulus } from './stimulus.ts';
import { known, type Ternary } from './ternary.ts';

/** In free timing, a transaction. In exact timing, a change of the inputs or of the clock. */
export interface Step {
  /** In exact timing, the clock and the reset too. */
  readonly inputs: PortValues;
  /** Nothing is expected of an unknown bit, or of a port that is left out. */
  readonly outputs: ReadonlyMap<string, Ternary>;
  readonly stimulus: Stimulus;
  /** Of the transaction or the cycle, from 1. */
  readonly number: number;
}

/** What to apply to the hardware and what the source then gives. */
export interface Script {
  readonly steps: readonly Step[];
  /** The transactions or cycles, without the resets that hlsc put in. */
  readonly length: number;
  readonly discards: readonly Discard[];
  /** More cycles than any of the transactions can take. */
  readonly patienceCycles: number;
}

/** Stimuli that were left out for one reason. */
export interface Discard {
  readonly reason: string;
  readonly span?: Span;
  count: number;
}

export function discardNotes({ discards }: Script): Diagnostic[] {
  return discards.map(({ reason, span, count }) => ({
    severity: 'note',
    message: `${count} ${count === 1 ? 'stimulus' : 'stimuli'} discarded: ${reason}`,
    span,
  }));
}

export type Stimuli =
  /** Each row is tried once. */
  | { readonly kind: 'given'; readonly rows: readonly Stimulus[] }
  /** Rows are drawn until `count` are legal or the effort is spent. With `restarts`, a reset gets out of a dead end. */
  | { readonly kind: 'drawn'; readonly rows: Iterable<Stimulus>; readonly count: number; readonly restarts: boolean };

/** Limits on the blocks of the graph that run. Long transactions are tried only if short ones do not turn up. */
const BLOCK_LIMITS = { first: 1_000, last: 1_000_000, eachWanted: 300 };
const ATTEMPTS_FOR_EACH_WANTED = 20;
const DEAD_END_DISCARDS = 30;
const MOST_MICROCODE_STEPS = 10_000;
const SPARE_CYCLES = 100;

type Failed = Exclude<Outcome, { kind: 'done' }>;
type Progress = { readonly kind: 'done'; readonly state: State; readonly steps: Step[]; readonly blocks: number };

/** Runs the source's graph on the stimuli, leaving out those that are errors in VHDL. */
export function writeScript(source: Graph, rtl: Rtl, stimuli: Stimuli): Script {
  const writer = new ScriptWriter(source, rtl, stimuli.kind === 'given');
  if (stimuli.kind === 'given') {
    for (const row of stimuli.rows) writer.attempt(row, BLOCK_LIMITS.last);
    return writer.script();
  }
  const { rows, count, restarts } = stimuli;
  const budget = count * BLOCK_LIMITS.eachWanted;
  let [attempts, inARow, blockLimit] = [0, 0, BLOCK_LIMITS.first];
  for (const row of rows) {
    const stuck = restarts && inARow > 0 && inARow % DEAD_END_DISCARDS === 0;
    const outcome = writer.attempt(stuck ? { ...row, reset: true } : row, blockLimit);
    inARow = outcome === 'done' ? 0 : inARow + 1;
    if (outcome === 'endless' && inARow >= DEAD_END_DISCARDS) {
      blockLimit = Math.min(BLOCK_LIMITS.last, blockLimit * 4);
    }
    const spent = writer.blocksRun > (writer.length > 1 ? budget : budget + 4 * BLOCK_LIMITS.last);
    if (writer.length >= count || spent || ++attempts >= count * ATTEMPTS_FOR_EACH_WANTED) break;
  }
  return writer.script();
}

class ScriptWriter {
  length = 0;
  blocksRun = 0;
  private readonly steps: Step[] = [];
  private readonly discards = new Map<string, Discard>();
  private readonly initial: State;
  private readonly edges: readonly Edge[];
  private state: State;
  private longestPath = 0;

  constructor(
    private readonly source: Graph,
    private readonly rtl: Rtl,
    /** An error between a clock edge and the next inputs only voids the outputs there. */
    private readonly lenient: boolean,
  ) {
    this.state = this.initial = initialState(source);
    const { clock } = rtl;
    this.edges = clock ? [...new Set([clock.edge, ...source.blocks[0].writes.flatMap(({ edge }) => edge ?? [])])] : [];
  }

  attempt(stimulus: Stimulus, blockLimit: number): Outcome['kind'] {
    const exact = this.source.interface.timing === 'exact';
    if (exact && this.rtl.reset && this.steps.length === 0 && !stimulus.reset) {
      const opening = [quietInputs(this.source.interface), stimulus.inputs]
        .map((inputs) => this.cycle({ inputs, reset: true }))
        .reduce((first, second) => (first.kind === 'done' ? first : second));
      if (opening.kind !== 'done') return this.discard(opening, blockLimit);
      this.keep(opening);
    }
    const result = exact ? this.cycle(stimulus) : this.transaction(stimulus, blockLimit);
    if (result.kind !== 'done') return this.discard(result, blockLimit);
    this.keep(result);
    this.length++;
    return 'done';
  }

  script(): Script {
    const { controller, registers, initiationInterval = 1 } = this.rtl;
    // Generous, for any style: a block takes no more steps than there are states, and each stage has a register.
    const cyclesForEachBlock =
      (controller?.states.length ?? MOST_MICROCODE_STEPS) + registers.length * initiationInterval;
    return {
      steps: this.steps,
      length: this.length,
      discards: [...this.discards.values()].sort((a, b) => b.count - a.count),
      patienceCycles: Math.min(2 ** 30, (this.longestPath + 2) * (cyclesForEachBlock + SPARE_CYCLES)),
    };
  }

  private keep({ state, steps, blocks }: Progress): void {
    this.state = state;
    this.steps.push(...steps);
    this.blocksRun += blocks;
    this.longestPath = Math.max(this.longestPath, blocks);
  }

  private discard(outcome: Failed, blockLimit: number): Failed['kind'] {
    if (outcome.kind === 'endless') this.blocksRun += blockLimit;
    const { reason, span } =
      outcome.kind === 'error' ? outcome.check : { reason: 'the source runs for too long', span: undefined };
    entryOf(this.discards, `${reason}@${span?.file.name}:${span?.start}`, () => ({ reason, span, count: 0 })).count++;
    return outcome.kind;
  }

  private nextNumber(): number {
    return (this.steps.at(-1)?.number ?? 0) + 1;
  }

  private transaction(stimulus: Stimulus, blockLimit: number): Progress | Failed {
    const outcome = runTransaction(
      this.source,
      stimulus.reset ? this.initial : this.state,
      stimulus.inputs,
      blockLimit,
    );
    if (outcome.kind !== 'done') return outcome;
    const step = { inputs: stimulus.inputs, outputs: allKnown(outcome.outputs), stimulus, number: this.nextNumber() };
    return { kind: 'done', state: outcome.state, steps: [step], blocks: outcome.path.length };
  }

  /** The inputs change while the clock is idle, and then it makes each edge that the design uses. */
  private cycle(stimulus: Stimulus): Progress | Failed {
    const { clock, reset } = this.rtl;
    const { edges } = this;
    const addedReset = stimulus.reset && reset !== undefined && !this.source.interface.reset;
    const steps: Step[] = [];
    let { state } = this;
    for (let phase = 0; phase <= edges.length; phase++) {
      const inputs = new Map(stimulus.inputs);
      if (clock) inputs.set(clock.port, BigInt((phase === 1) === (clock.edge === 'rising')));
      if (reset) inputs.set(reset.port, BigInt(stimulus.reset === (reset.active === 1)));
      const outcome = runCycle(this.source, state, inputs, edges[phase]);
      if (outcome.kind !== 'done' && !(this.lenient && phase > 0 && phase === edges.length)) return outcome;
      if (outcome.kind === 'done') state = addedReset ? this.initial : outcome.state;
      const awaitsReset = phase === 0 && (addedReset || (this.steps.length === 0 && reset?.asynchronous === false));
      const judged = outcome.kind === 'done' && !awaitsReset;
      steps.push({
        inputs,
        outputs: allKnown(judged ? outcome.outputs : new Map()),
        stimulus,
        number: this.nextNumber(),
      });
    }
    return { kind: 'done', state, steps, blocks: 1 };
  }
}

function allKnown(values: PortValues): Map<string, Ternary> {
  return new Map([...values].map(([port, value]) => [port, known(value)]));
}
