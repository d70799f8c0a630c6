import { describe, expect, it } from 'vitest';
import { Builder } from '../../src/ir/builder.ts';
import type { Variable } from '../../src/ir/node.ts';
import type { Rtl } from '../../src/rtl/rtl.ts';
import { verify } from '../../src/verify/verify.ts';
import { accumulator, withState, type Design } from '../rtl/designs.ts';

const design = accumulator();
const build = new Builder();
const { registers, controller, outputs } = design.rtl;
const [ready, done, take] = controller!.signals.map(({ variable }) => variable);
const total = registers[2];

function changed(change: Partial<Rtl>): Design {
  return { ...design, rtl: { ...design.rtl, ...change } };
}

function freeInState1(variable: Variable): Design {
  const signals = controller!.signals.map((signal) =>
    signal.variable === variable ? { ...signal, needed: new Set([0, 2, 3]) } : signal,
  );
  return changed({ controller: { ...controller!, signals } });
}

const verdictOn = (subject: Design) => verify(subject, { seed: 1, stimuli: 1000 });

describe('the handshake driver', () => {
  it.each([false, true])('passes sound hardware, its reset asynchronous: %s', (asynchronous) => {
    const { mismatch, latencyCycles, script } = verdictOn(accumulator('binary', asynchronous));
    expect([mismatch, latencyCycles, script.length]).toEqual([undefined, [3, 3], 1000]);
  });

  it.each<[string, Design, RegExp]>([
    ['a multicycle result that is used early', changed({ units: [{ ...design.rtl.units[0], cycles: 3 }] }), /wrong/],
    ['inputs that are taken late', withState(design, 1, { high: new Set([take]) }), /wrong/],
    ['an operand left free while it is needed', freeInState1(take), /wrong/],
    ['state that is not reset', changed({ registers: registers.with(2, { ...total, reset: undefined }) }), /wrong/],
    ['no done', withState(design, 3, { high: new Set() }), /`done` did not come/],
    ['a done too many', withState(design, 0, { high: new Set([ready, take, done]) }), /no transaction under way/],
    ['an unknown ready', freeInState1(ready), /`ready` is unknown/],
    ['a start that is ignored', withState(design, 3, { high: new Set([done, ready]) }), /wrong|did not come/],
    ['a slower pipeline than promised', changed({ initiationInterval: 3 }), /not accepted 3 cycles after/],
    [
      'outputs that do not hold',
      changed({
        outputs: new Map(outputs).set(
          'total',
          build.mux([{ when: build.read(done), value: build.read(total.variable) }]),
        ),
      }),
      /do not hold/,
    ],
    [
      'a reset that works only when idle',
      changed({
        registers: registers.with(2, {
          ...total,
          reset: { ...total.reset!, condition: build.and(total.reset!.condition, build.not(build.read(done))) },
        }),
      }),
      /wrong/,
    ],
  ])('catches %s', (_, broken, what) => {
    expect(verdictOn(broken).mismatch?.what).toMatch(what);
  });

  it('accepts the interval that a pipeline promises', () => {
    expect(verdictOn(changed({ initiationInterval: 4 })).mismatch).toBeUndefined();
  });
});
