import type { Builder } from '../../ir/builder.ts';
import { hasSign, isSigned, type Node } from '../../ir/node.ts';
import { maxOf, range } from '../../support/collections.ts';
import { unitClassOf } from './classes.ts';

/** An operation as a unit sees it: with its operands in the order of the unit's ports. */
export interface Job {
  readonly work: Node;
  readonly operands: readonly Node[];
}

/** The least hardware that does all of a set of like operations, whatever their widths and signs. */
export interface Shape {
  readonly portWidths: readonly number[];
  /** What each port must be given for a job. */
  readonly feed: (job: Job) => Node[];
  readonly logic: (ports: readonly Node[]) => Node[];
  /** A job's result, wired from the outputs of the logic. */
  readonly result: (work: Node, outputs: readonly Node[]) => Node;
  /** For the stepwise forms of a multiplier or divider, whose outputs are a product, or a quotient and a remainder. */
  readonly signed: boolean;
  readonly width: number;
}

/** Operations of one family can share their logic. */
export function familyOf(node: Node): string {
  return unitClassOf(node) ?? node.kind;
}

export function shapeOf(build: Builder, jobs: readonly Job[]): Shape {
  const [{ work }] = jobs;
  if (work.kind === 'mul') return multiplier(build, jobs);
  if (familyOf(work) === 'div') return divider(build, jobs);
  if (jobs.every((job) => job.work.kind === work.kind && job.operands.length === work.operands.length)) {
    return oneOperation(build, jobs);
  }
  return familyOf(work) === 'alu' ? adderSubtractor(build, jobs) : twoWayShifter(build, jobs);
}

/** An unsigned number needs one more bit on a signed unit. */
function numberWidth(jobs: readonly Job[], operand: number, signed: boolean): number {
  return maxOf(jobs, ({ work, operands }) => operands[operand].width + Number(signed && !isSigned(work)));
}

function extended(build: Builder, widths: readonly number[]): Shape['feed'] {
  return ({ work, operands }) => operands.map((operand, port) => build.resize(operand, widths[port], isSigned(work)));
}

function lowBits(build: Builder): Shape['result'] {
  return (work, [output]) => build.slice(output, 0, work.width);
}

function oneOperation(build: Builder, jobs: readonly Job[]): Shape {
  const [{ work }] = jobs;
  const signed = jobs.some((job) => isSigned(job.work));
  const isAmount = (port: number): boolean => familyOf(work) === 'shift' && port === 1;
  const portWidths = work.operands.map((_, port) => numberWidth(jobs, port, signed && !isAmount(port)));
  const width = work.kind === 'shr' ? portWidths[0] : maxOf(jobs, (job) => job.work.width);
  return {
    portWidths,
    signed,
    width,
    feed: (job) =>
      job.operands.map((operand, port) =>
        build.resize(operand, portWidths[port], isSigned(job.work) && !isAmount(port)),
      ),
    logic: (ports) => [build.make(hasSign(work) ? { kind: work.kind, signed } : work, width, ports)],
    result: lowBits(build),
  };
}

function multiplier(build: Builder, jobs: readonly Job[]): Shape {
  const signed = jobs.some(({ work }) => isSigned(work));
  const portWidths = [0, 1].map((port) => numberWidth(jobs, port, signed));
  const width = maxOf(jobs, ({ work }) => work.width);
  const logic: Shape['logic'] = ([a, b]) => [build.mul(a, b, signed, width)];
  return { portWidths, signed, width, feed: extended(build, portWidths), logic, result: lowBits(build) };
}

function divider(build: Builder, jobs: readonly Job[]): Shape {
  const signed = jobs.some(({ work }) => isSigned(work));
  const width = numberWidth(jobs, 0, signed);
  return {
    portWidths: [width, width],
    signed,
    width,
    feed: extended(build, [width, width]),
    logic: ([a, b]) => [build.div(a, b, signed), build.rem(a, b, signed)],
    result: (work, outputs) => build.slice(outputs[work.kind === 'div' ? 0 : 1], 0, work.width),
  };
}

/** Up to this many subtractions, inverters on their operands are smaller than an XOR gate on every bit of the port. */
const MOST_INVERTED_OPERANDS = 2;

/** a - b is a + not b + 1, and a < b is the sign of that difference, taken one bit wider. */
function adderSubtractor(build: Builder, jobs: readonly Job[]): Shape {
  const widthOf = (work: Node): number => work.operands[0].width + Number(work.kind === 'lt');
  const width = maxOf(jobs, ({ work }) => widthOf(work));
  const subtractions = jobs.filter(({ work }) => work.kind !== 'add').length;
  const onlySubtracts = subtractions === jobs.length;
  const invertsOperands = !onlySubtracts && subtractions <= MOST_INVERTED_OPERANDS;
  return {
    portWidths: [width, width, 1, 1],
    signed: false,
    width,
    feed: ({ work, operands }) => {
      const subtracts = work.kind !== 'add';
      const [a, b] = operands.map((operand) => build.resize(operand, widthOf(work), isSigned(work)));
      return [
        build.resize(a, width, false),
        build.resize(subtracts && invertsOperands ? build.not(b) : b, width, false),
        build.constant(Number(subtracts && !invertsOperands), 1),
        operands[2] ?? build.constant(Number(subtracts), 1),
      ];
    },
    logic: ([a, b, invert, carry]) => {
      if (onlySubtracts) return [build.sub(a, b)];
      return [build.add(a, invertsOperands ? b : build.xor(b, build.resize(invert, width, true)), carry)];
    },
    result: (work, [sum]) => (work.kind === 'lt' ? build.bit(sum, widthOf(work) - 1) : build.slice(sum, 0, work.width)),
  };
}

/** A left shift is a right shift of the mirrored word. */
function twoWayShifter(build: Builder, jobs: readonly Job[]): Shape {
  const mirroredIfLeft = (work: Node, word: Node): Node =>
    work.kind === 'shl' ? build.concat(range(word.width).map((bit) => build.bit(word, bit))) : word;
  const signed = jobs.some(({ work }) => isSigned(work));
  const portWidths = [numberWidth(jobs, 0, signed), numberWidth(jobs, 1, false)];
  return {
    portWidths,
    signed,
    width: portWidths[0],
    feed: ({ work, operands: [value, amount] }) => [
      build.resize(mirroredIfLeft(work, value), portWidths[0], isSigned(work)),
      build.resize(amount, portWidths[1], false),
    ],
    logic: ([value, amount]) => [build.shr(value, amount, signed)],
    result: (work, [shifted]) => mirroredIfLeft(work, build.slice(shifted, 0, work.width)),
  };
}
