import type { Interface, Port } from '../ir/interface.ts';
import type { PortValues } from '../ir/interpret.ts';
import { bitLength } from '../support/bits.ts';
import type { Random } from '../support/random.ts';
import type { Span } from '../support/source.ts';
import type { Ternary } from './ternary.ts';
import { bitsOf, fieldsOf, type Field } from './values.ts';

/** The inputs of one transaction or one clock cycle, without the clock and the reset. */
export interface Stimulus {
  readonly inputs: PortValues;
  /** In exact timing the reset is active in this cycle; in free timing a reset comes before this transaction. */
  readonly reset: boolean;
  /** Outputs that the user says the source gives. */
  readonly claimed?: ReadonlyMap<string, Ternary>;
  /** The user's row. */
  readonly span?: Span;
}

/** The ports that carry data into the design. */
export function dataInputs({ ports, clock, reset }: Interface): Port[] {
  return ports.filter(({ name, direction }) => direction === 'in' && name !== clock?.port && name !== reset?.port);
}

export function dataOutputs({ ports }: Interface): Port[] {
  return ports.filter(({ direction }) => direction === 'out');
}

/** The legal value of each input that is nearest to zero. */
export function quietInputs(source: Interface): PortValues {
  return valuesOf(fieldsByPort(source), (field) => clamp(field, 0n));
}

type Draw = (field: Field, random: Random) => bigint;

const uniform: Draw = ({ least, greatest }, random) =>
  least + (random.bits(bitLength(greatest - least) + 16) % (greatest - least + 1n));

const corner: Draw = (field, random) => {
  const { least, greatest, type } = field;
  const power = 1n << BigInt(random.below(type.bits));
  return clamp(
    field,
    random.pick([least, least + 1n, greatest, greatest - 1n, 0n, 1n, -1n, power, power - 1n, -power]),
  );
};

/** Wide inputs are often legal only when all of them are small. */
function small(bits: number): Draw {
  return (field, random) => {
    const limit = 1n << BigInt(bits);
    const centre = clamp(field, 0n);
    return uniform({ ...field, least: clamp(field, centre - limit), greatest: clamp(field, centre + limit) }, random);
  };
}

/**
 * Endless values of the inputs' types: first all zero, all greatest and all least, then uniform, corner and small
 * values. In some stretches inputs keep their values for a while, as a state machine needs to get anywhere.
 */
export function* randomStimuli(source: Interface, random: Random, resetChance: number): Generator<Stimulus, never> {
  const fields = fieldsByPort(source);
  let inputs = quietInputs(source);
  yield { inputs, reset: false };
  for (const end of ['greatest', 'least'] as const) {
    yield { inputs: valuesOf(fields, (field) => field[end]), reset: false };
  }
  for (;;) {
    const keepChance = random.pick([0, 0, 0, 0.3, 0.8]);
    for (let remaining = 4 + random.below(16); remaining > 0; remaining--) {
      const mixed: Draw = (field) => random.pick([uniform, corner, small(2)])(field, random);
      const draw = random.pick([
        uniform,
        uniform,
        uniform,
        mixed,
        corner,
        small(1 + random.below(4)),
        small(random.below(16)),
      ]);
      const before = inputs;
      const fresh = valuesOf(fields, (field) => draw(field, random));
      inputs = new Map(
        [...fresh].map(([port, value]) => [port, random.chance(keepChance) ? before.get(port)! : value]),
      );
      yield { inputs, reset: random.chance(resetChance) };
    }
  }
}

function fieldsByPort(source: Interface): Map<string, Field[]> {
  return new Map(dataInputs(source).map((port) => [port.name, fieldsOf(port)]));
}

function valuesOf(fields: ReadonlyMap<string, readonly Field[]>, choose: (field: Field) => bigint): PortValues {
  const pack = (parts: readonly Field[]): bigint =>
    parts.reduce((bits, field) => bits | bitsOf(field, choose(field)), 0n);
  return new Map([...fields].map(([port, parts]) => [port, pack(parts)]));
}

function clamp({ least, greatest }: Field, number: bigint): bigint {
  return number < least ? least : number > greatest ? greatest : number;
}
