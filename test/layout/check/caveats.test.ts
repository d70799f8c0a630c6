import { expect, test } from 'vitest';
import { caveatsOf } from '../../../src/layout/check/caveats.ts';
import { readLef } from '../../../src/technology/lef/read.ts';
import { toyLayout, toyLefText } from '../toy-chip.ts';

/** With some statements put in before a piece of the toy LEF. */
function caveats(statements: string, before: string) {
  const lef = readLef([{ name: 'toy.lef', text: toyLefText.replace(before, `${statements} ${before}`) }]);
  return caveatsOf(toyLayout, lef).map(({ message }) => message);
}

test.each([
  ['SPACING 0.5 ENDOFLINE 0.5 WITHIN 0.1 ; MINSTEP 0.1 ;', 'END m2', /on m2 .*: SPACING ENDOFLINE, MINSTEP$/],
  ['PROPERTY LEF58_ENCLOSURE "ENCLOSURE END 0.1 SIDE 0 ;" ;', 'END v1', /on v1 .*: LEF58_ENCLOSURE$/],
  ['CLEARANCEMEASURE MAXXY ;', 'LAYER m1', /on m1, v1, m2 .*MAXXY$/],
  ['MACRO TAP CLASS CORE WELLTAP ; SIZE 1 BY 10 ; END TAP', 'END LIBRARY', /none of the library's well taps.*`TAP`/],
  ['MACRO CAP CLASS ENDCAP PRE ; SIZE 1 BY 10 ; END CAP', 'END LIBRARY', /no end caps.*`CAP`/],
])('warns of %s', (statements, before, message) => {
  expect(caveats(statements, before)).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['MINIMUMDENSITY 30 ; PROPERTY LEF58_TYPE "TYPE MIMCAP ;" ;', 'END m2'],
  ['LAYER unused TYPE CUT ; MINSTEP 0.1 ; END unused', 'VIA v12'],
])('says nothing of %s', (statements, before) => expect(caveats(statements, before)).toEqual([]));
