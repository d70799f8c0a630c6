import type { Port } from '../ir/interface.ts';
import type { PortValues } from '../ir/interpret.ts';
import type { Rtl } from '../rtl/rtl.ts';
import type { Random } from '../support/random.ts';
import type { Script, Step } from './script.ts';
import type { Simulator } from './simulate/simulator.ts';
import { dataInputs, dataOutputs } from './stimulus.ts';
import { satisfies, type Ternary } from './ternary.ts';

/** The first thing that the hardware did wrong. */
export interface Mismatch {
  readonly step: Step;
  readonly what: string;
  readonly outputs: readonly { readonly port: Port; readonly expected: Ternary; readonly actual: Ternary }[];
}

export interface Run {
  readonly mismatch?: Mismatch;
  readonly cycles: number;
  /** In free timing: the least and greatest number of cycles from acceptance to `done`. */
  readonly latencyCycles?: readonly [least: number, greatest: number];
}

/** Plays a script to hardware, through the handshake if it has one. */
export function drive(hardware: Simulator, rtl: Rtl, script: Script, random: Random): Run {
  if (rtl.handshake) return new HandshakeDriver(hardware, rtl, script, random).run();
  for (const step of script.steps) {
    hardware.apply(step.inputs);
    const mismatch = compare(hardware, rtl, step, 'the outputs are wrong');
    if (mismatch) return { mismatch, cycles: step.number };
  }
  return { cycles: script.steps.at(-1)?.number ?? 0 };
}

function compare(hardware: Simulator, rtl: Rtl, step: Step, what: string): Mismatch | undefined {
  const outputs = dataOutputs(rtl.source).flatMap((port) => {
    const [expected, actual] = [step.outputs.get(port.name), hardware.output(port.name)];
    return expected && !satisfies(actual, expected) ? [{ port, expected, actual }] : [];
  });
  return outputs.length > 0 ? { step, what, outputs } : undefined;
}

const CLOSING_IDLE_CYCLES = 8;

/**
 * Offers transactions back to back and with gaps, with noise on the inputs in every cycle but those that take them,
 * and resets the hardware in the middle of a transaction wherever the script has a reset. It checks every cycle.
 */
class HandshakeDriver {
  private readonly inputs: readonly Port[];
  private readonly inFlight: { step: Step; acceptedInCycle: number }[] = [];
  /** The transaction whose outputs must still show. */
  private finished: Step | undefined;
  /** When the latest transaction was accepted, if `start` has been 1 ever since. */
  private streamingSince: number | undefined;
  private cycles = 0;
  private waited = 0;
  private latencyCycles: [number, number] = [Infinity, 0];
  private mismatch: Mismatch | undefined;

  constructor(
    private readonly hardware: Simulator,
    private readonly rtl: Rtl,
    private readonly script: Script,
    private readonly random: Random,
  ) {
    this.inputs = dataInputs(rtl.source);
  }

  run(): Run {
    const { random, script } = this;
    this.reset();
    let gapChance = 0;
    for (const step of script.steps) {
      if (step.stimulus.reset) this.interrupt(step);
      if (step.number % 16 === 0) gapChance = random.pick([0, 0.2, 0.8]);
      if (random.chance(gapChance)) {
        if (random.chance(0.5)) this.drain(step);
        this.idle(step, 1 + random.below(4));
      }
      while (!this.mismatch && !this.cycle(step, true));
      if (this.mismatch) break;
    }
    const last = script.steps.at(-1)!;
    this.drain(last);
    this.idle(last, CLOSING_IDLE_CYCLES);
    return { mismatch: this.mismatch, cycles: this.cycles, latencyCycles: this.latencyCycles };
  }

  private drain(next: Step): void {
    while (!this.mismatch && this.inFlight.length > 0) this.cycle(next, false);
  }

  private idle(next: Step, cycles: number): void {
    for (let left = cycles; left > 0 && !this.mismatch; left--) this.cycle(next, false);
  }

  /** Starts work that nobody waits for, and resets the hardware some way into it. */
  private interrupt(next: Step): void {
    this.drain(next);
    if (this.mismatch) return;
    for (let left = this.random.below(Math.min(this.latencyCycles[1], 100) + 2); left > 0; left--) {
      this.present(next.inputs, true, false);
      this.clockEdge();
    }
    this.reset();
  }

  private reset(): void {
    this.present(this.noise(), this.random.chance(0.5), true);
    this.clockEdge();
    this.finished = this.streamingSince = undefined;
  }

  /** One clock cycle, in which `next` may be offered. Tells whether it was accepted. */
  private cycle(next: Step, offered: boolean): boolean {
    const { hardware, rtl } = this;
    this.present(this.noise(), offered, false);
    const accepted = offered && hardware.output(rtl.handshake!.ready).value === 1n;
    if (accepted) hardware.apply(next.inputs);
    this.mismatch = this.checkResults(next) ?? this.checkProgress(next, offered, accepted);
    if (accepted) {
      this.inFlight.push({ step: next, acceptedInCycle: this.cycles });
      this.finished = undefined;
    }
    this.streamingSince = accepted ? this.cycles : offered ? this.streamingSince : undefined;
    if (!this.mismatch) this.clockEdge();
    return accepted;
  }

  private checkResults(next: Step): Mismatch | undefined {
    const { hardware, rtl, inFlight, finished } = this;
    const { ready, done } = rtl.handshake!;
    const unknown = [ready, done].find((port) => hardware.output(port).unknown);
    if (unknown) return this.breach(next, `\`${unknown}\` is unknown`);
    if (!hardware.output(done).value) {
      return finished && compare(hardware, rtl, finished, 'the outputs do not hold after `done`');
    }
    const oldest = inFlight.shift();
    if (!oldest) return this.breach(finished ?? next, `\`${done}\` is 1 with no transaction under way`);
    const latency = this.cycles - oldest.acceptedInCycle;
    this.latencyCycles = [Math.min(this.latencyCycles[0], latency), Math.max(this.latencyCycles[1], latency)];
    this.waited = 0;
    if (rtl.initiationInterval === undefined && inFlight.length === 0) this.finished = oldest.step;
    return compare(hardware, rtl, oldest.step, 'the outputs are wrong');
  }

  private checkProgress(next: Step, offered: boolean, accepted: boolean): Mismatch | undefined {
    const { initiationInterval, handshake } = this.rtl;
    const { patienceCycles } = this.script;
    if ((offered || this.inFlight.length > 0) && ++this.waited > patienceCycles) {
      const awaited = this.inFlight.length > 0 ? handshake!.done : handshake!.ready;
      return this.breach(next, `\`${awaited}\` did not come in ${patienceCycles} cycles`);
    }
    if (initiationInterval === undefined || this.streamingSince === undefined || !offered) return undefined;
    const due = this.cycles - this.streamingSince === initiationInterval;
    if (due === accepted) return undefined;
    return { step: next, what: `it is not accepted ${initiationInterval} cycles after the one before`, outputs: [] };
  }

  private breach(next: Step, what: string): Mismatch {
    return { step: this.inFlight[0]?.step ?? next, what, outputs: [] };
  }

  private noise(): PortValues {
    return new Map(this.inputs.map(({ name, type }) => [name, this.random.bits(type.bits)]));
  }

  private present(data: PortValues, start: boolean, resetting: boolean): void {
    const { clock, reset, handshake } = this.rtl;
    const inputs = new Map(data)
      .set(clock!.port, BigInt(clock!.edge === 'falling'))
      .set(reset!.port, BigInt(resetting === (reset!.active === 1)))
      .set(handshake!.start, BigInt(start));
    this.hardware.apply(inputs);
  }

  private clockEdge(): void {
    const { port, edge } = this.rtl.clock!;
    this.hardware.apply(new Map([[port, BigInt(edge === 'rising')]]));
    this.cycles++;
  }
}
