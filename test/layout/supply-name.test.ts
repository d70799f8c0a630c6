import { expect, test } from 'vitest';
import { supplyName } from '../../src/layout/supply-name.ts';
import { toyNetlist } from './toy-chip.ts';

test.each([
  ['vdd', 'vdd'],
  ['a', 'a_supply'],
  ['MIDDLE', 'MIDDLE_supply'],
])('the supply of the pins %s is named %s', (pin, name) => expect(supplyName(pin, toyNetlist)).toBe(name));
