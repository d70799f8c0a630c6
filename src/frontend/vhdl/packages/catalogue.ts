import { entryOf } from '../../../support/collections.ts';
import { invariant } from '../../../support/diagnostic.ts';
import type { Scope } from '../semantics/scope.ts';
import type { Subtype } from '../semantics/types.ts';
import { declareFixed, declareFixedTypes } from './fixed.ts';
import { declareMathReal } from './math-real.ts';
import {
  declareNumericBit,
  declareNumericBitUnsigned,
  declareNumericStd,
  declareNumericStdUnsigned,
} from './numeric.ts';
import { Package } from './package.ts';
import { declareEnv, declareStandard, declareTextio } from './standard.ts';
import { declareStdLogic1164 } from './std-logic-1164.ts';
import { declareArith, declareMisc, declareVectorArithmetic } from './synopsys.ts';

/** In the order in which they are suggested. */
const DECLARERS = new Map<string, (into: Package) => void>([
  ['std.standard', declareStandard],
  ['ieee.std_logic_1164', declareStdLogic1164],
  ['ieee.numeric_std', declareNumericStd],
  ['ieee.math_real', declareMathReal],
  ['ieee.std_logic_unsigned', (into) => declareVectorArithmetic(into, false)],
  ['ieee.std_logic_arith', declareArith],
  ['ieee.std_logic_signed', (into) => declareVectorArithmetic(into, true)],
  ['ieee.std_logic_misc', declareMisc],
  ['ieee.numeric_std_unsigned', declareNumericStdUnsigned],
  ['ieee.numeric_bit', declareNumericBit],
  ['ieee.numeric_bit_unsigned', declareNumericBitUnsigned],
  ['ieee.fixed_pkg', (into) => declareFixed(into, [numericType('unsigned'), numericType('signed')])],
  ['ieee.fixed_float_types', declareFixedTypes],
  ['std.textio', declareTextio],
  ['ieee.std_logic_textio', declareTextio],
  ['std.env', declareEnv],
]);

export const STANDARD_PACKAGES = [...DECLARERS.keys()];

export const STANDARD_CONTEXTS = new Map([
  ['ieee_std_context', ['ieee.std_logic_1164', 'ieee.numeric_std']],
  ['ieee_bit_context', ['ieee.numeric_bit']],
]);

/** With what to do instead. */
export const UNSUPPORTED_PACKAGES = new Map([
  ['ieee.fixed_generic_pkg', 'use `ieee.fixed_pkg`, and give other styles to its functions'],
  ['ieee.float_pkg', 'use `sfixed` from `ieee.fixed_pkg`'],
  ['ieee.float_generic_pkg', 'use `sfixed` from `ieee.fixed_pkg`'],
  ['ieee.math_complex', 'use two `real` values'],
  ['ieee.vital_timing', 'remove the timing model'],
  ['ieee.vital_primitives', 'use the logical operators'],
]);

const declared = new Map<string, Scope>();

/** The package of this selected name, which is declared when it is first asked for. */
export function standardPackage(name: string): Scope | undefined {
  const declare = DECLARERS.get(name);
  if (!declare) return undefined;
  return entryOf(declared, name, () => {
    const into = new Package(name);
    declare(into);
    return into.scope;
  });
}

function numericType(name: string): Subtype {
  const [named] = standardPackage('ieee.numeric_std')!.declared.get(name)!;
  invariant(named.kind === 'type', `numeric_std declares the type ${name}`);
  return named.subtype;
}
