/**
 * A statement that needs a small integer to be constant, as `x(n downto 0)` does, is built once for each value of that
 * integer. Where the statement is faulty for some value, the runs that reach the fault with it are errors.
 */
import { range } from '../../../support/collections.ts';
import { Failure } from '../../../support/diagnostic.ts';
import { boundsFrom, countOf, type Extent } from '../values/array.ts';
import { add, affineOf, lessThan, narrow, selectInteger, subtract } from '../values/integer.ts';
import { Mismatch, notConstant, NotConstant } from '../values/operations.ts';
import { integer, type Bounds, type Integer } from '../values/value.ts';
import type { Machine } from './machine.ts';
import { branchOnIndex } from './selection.ts';

const MOST_CASES = 256;

export function splittingCases(machine: Machine, run: () => void): void {
  const { build, assumed } = machine;
  const { span } = build;
  try {
    // A subprogram may have assigned something by the time that the need shows.
    machine.attempt(() => {
      run();
      return true;
    });
  } catch (error) {
    if (!(error instanceof NotConstant)) throw error;
    const atom = error.value && affineOf(error.value).atom;
    if (!atom?.node || assumed.has(atom.node) || machine.mayUnroll || assumed.size > 1) throw error;
    if (atom.high - atom.low >= MOST_CASES) {
      const help = `make it depend only on constants, or on an integer whose range has at most ${MOST_CASES} values`;
      throw new NotConstant({ ...error.diagnostics[0], help }, error.value);
    }
    build.span = span;
    if (!runForEachValue(machine, atom, run)) throw new Failure('input', error.diagnostics);
  }
}

/**
 * The bounds of a slice of an array of `longest` elements. Where no one small integer settles them, as in
 * `x(high downto low)`, the cases are those of the length, and the slice may start anywhere.
 */
export function sliceBounds(machine: Machine, extent: Extent, longest: number): Bounds {
  const { build, assumed } = machine;
  const { left, right, ascending } = extent;
  const count = countOf(build, extent);
  if (!count.node) return boundsFrom(machine, extent);
  const { atom } = affineOf(count);
  const isNamed = [left, right].some((bound) => affineOf(bound).atom.node === atom.node);
  if (isNamed && atom.high - atom.low < MOST_CASES) return boundsFrom(machine, extent);

  const [none, tooMany] = [integer(0), integer(longest + 1)];
  const fitting = narrow(build, count, { low: 0n, high: BigInt(longest) });
  const cut = selectInteger(build, lessThan(build, count, tooMany), fitting, tooMany);
  const cases: Integer = { ...selectInteger(build, lessThan(build, count, none), none, cut), affine: undefined };
  const length = cases.node ? assumed.get(cases.node) : cases.low;
  if (length === undefined) return notConstant(machine, 'the length of an array', cases);
  const start = right.node ? left : add(build, right, integer(ascending ? 1n - length : length - 1n));
  return { left: start, ascending, length: Number(length) };
}

/** False if no value works. */
function runForEachValue(machine: Machine, atom: Integer, run: () => void): boolean {
  const { build, flow, assumed } = machine;
  const values = range(Number(atom.high - atom.low) + 1).map((way) => atom.low + BigInt(way));
  const faults = new Map<bigint, string>();
  const worksWith = (value: bigint): boolean => {
    if (faults.has(value)) return false;
    assumed.set(atom.node!, BigInt.asUintN(atom.node!.width, value));
    try {
      machine.with({ caseEntry: flow.predicate }, () => splittingCases(machine, run));
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error;
      faults.set(value, error.diagnostics[0].message);
    } finally {
      assumed.delete(atom.node!);
    }
    return !faults.has(value);
  };
  const arms = values.map((value) => (): void => {
    if (worksWith(value)) return;
    machine.forbid(faults.get(value)!);
    // Any behaviour will do for an error, but a case that assigned nothing would look like a latch.
    values.some(worksWith);
  });
  branchOnIndex(machine, subtract(build, atom, integer(atom.low)), arms);
  return faults.size < values.length;
}

/** Runs a part of a statement. If only some runs of the present case reach it, its fault is not that of the others. */
export function confiningFaults(machine: Machine, run: () => void): void {
  if (!machine.caseEntry || machine.flow.predicate === machine.caseEntry) return run();
  try {
    run();
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    machine.forbid(error.diagnostics[0].message);
  }
}
