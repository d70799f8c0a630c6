import {
  BIT,
  BIT_VECTOR,
  BOOLEAN,
  boundedSubtype,
  CHARACTER,
  INTEGER,
  NATURAL,
  POSITIVE,
  REAL,
  SEVERITY_LEVEL,
  STRING,
  TIME,
  vectorOf,
} from '../semantics/predefined-types.ts';
import { relateIntegers, RELATIONS } from '../values/compare.ts';
import { fromBits, lessThan, selectInteger } from '../values/integer.ts';
import { bit, real, type Bit, type Integer, type Real, type Vector } from '../values/value.ts';
import { invert, wordsMatch } from '../values/word.ts';
import type { Package } from './package.ts';

const FEMTOSECONDS = {
  fs: 1n,
  ps: 10n ** 3n,
  ns: 10n ** 6n,
  us: 10n ** 9n,
  ms: 10n ** 12n,
  sec: 10n ** 15n,
  min: 60n * 10n ** 15n,
  hr: 3600n * 10n ** 15n,
};

export function declareStandard(into: Package): void {
  for (const subtype of [BOOLEAN, BIT, CHARACTER, INTEGER, NATURAL, POSITIVE, REAL, TIME, STRING, BIT_VECTOR]) {
    into.type(subtype);
  }
  for (const element of [BOOLEAN, INTEGER, REAL, TIME]) {
    into.type(vectorOf(`${element.name}_vector`, into.name, element));
  }
  into.type(SEVERITY_LEVEL);
  into.type(boundedSubtype('delay_length', into.name, TIME.type, 0n, 2n ** 63n - 1n));
  for (const [unit, value] of Object.entries(FEMTOSECONDS)) {
    into.scope.add(unit, { kind: 'literal', type: TIME.type, value });
  }
  into.unsupported('now', '`now` is', 'count clock cycles instead');
  into.unsupported('to_string to_bstring to_hstring to_ostring', '`%` is', 'use it only in `assert` and `report`');
  into.unsupported(
    'file_open file_close endfile file_open_kind file_open_status read_mode write_mode append_mode',
    'files are',
    'put the data in a constant table',
  );
  into.unsupported('deallocate', '`access` types are', 'use an array of a fixed size');
  declareFunctions(into);
}

function declareFunctions(into: Package): void {
  into.edges(BIT, BOOLEAN);
  into.edges(BOOLEAN, BOOLEAN);
  into.operator('??', [BIT], BOOLEAN, (_, value: Bit) => value);
  for (const relation of RELATIONS) {
    into.operator(`?${relation}`, [BIT, BIT], BIT, ({ build }, a: Bit, b: Bit) =>
      bit(relateIntegers(build, relation, fromBits(build, a.node, false), fromBits(build, b.node, false))),
    );
  }
  into.operator('?=', [BIT_VECTOR, BIT_VECTOR], BIT, ({ build }, a: Vector, b: Vector) =>
    bit(wordsMatch(build, a, b).node!),
  );
  into.operator('?/=', [BIT_VECTOR, BIT_VECTOR], BIT, ({ build }, a: Vector, b: Vector) =>
    bit(invert(build, wordsMatch(build, a, b)).node!),
  );
  for (const subtype of [INTEGER, TIME]) {
    into.function('minimum', { l: subtype, r: subtype }, subtype, ({ build }, a: Integer, b: Integer) =>
      selectInteger(build, lessThan(build, a, b), a, b),
    );
    into.function('maximum', { l: subtype, r: subtype }, subtype, ({ build }, a: Integer, b: Integer) =>
      selectInteger(build, lessThan(build, a, b), b, a),
    );
  }
  into.function('minimum', { l: REAL, r: REAL }, REAL, (_, a: Real, b: Real) => real(Math.min(a.value, b.value)));
  into.function('maximum', { l: REAL, r: REAL }, REAL, (_, a: Real, b: Real) => real(Math.max(a.value, b.value)));
}

export function declareTextio(into: Package): void {
  const types = 'line text side width input output right left';
  const procedures =
    'read readline write writeline hread hwrite oread owrite bread bwrite sread swrite tee flush justify';
  into.unsupported(
    `${types} ${procedures}`,
    'files and text output are',
    'put data in a constant table, and test code between `-- pragma translate_off` and `-- pragma translate_on`',
  );
}

export function declareEnv(into: Package): void {
  into.unsupported('stop finish resolution_limit', '`%` is', 'keep it in the test bench');
}
