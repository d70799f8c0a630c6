import type { Port } from '../../ir/interface.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import { sumBy } from '../../support/collections.ts';
import type { Step } from '../script.ts';
import { dataInputs, dataOutputs } from '../stimulus.ts';
import { allUnknown, known, type Ternary } from '../ternary.ts';

/** A port, and where its bits are in a row of a test bench's table. */
export interface Column {
  readonly port: Port;
  readonly high: number;
  readonly low: number;
}

/** A row holds a bit that asks for a reset before a transaction, then the inputs, then the expected outputs. */
export interface BenchTable {
  readonly width: number;
  readonly inputs: readonly Column[];
  readonly outputs: readonly Column[];
  readonly cellsOf: (step: Step) => { value: Ternary; width: number }[];
}

export function benchTable(rtl: Pick<Rtl, 'source' | 'ports' | 'handshake'>): BenchTable {
  const inputs = rtl.handshake ? dataInputs(rtl.source) : rtl.ports.filter(({ direction }) => direction === 'in');
  const outputs = dataOutputs(rtl.source);
  const ports = [...inputs, ...outputs];
  const width = sumBy(ports, ({ type }) => type.bits);
  let low = width;
  const columns = ports.map((port) => {
    low -= port.type.bits;
    return { port, low, high: low + port.type.bits - 1 };
  });
  return {
    width: width + 1,
    inputs: columns.slice(0, inputs.length),
    outputs: columns.slice(inputs.length),
    cellsOf: (step) => [
      { value: known(BigInt(rtl.handshake !== undefined && step.stimulus.reset)), width: 1 },
      ...inputs.map(({ name, type }) => ({ value: known(step.inputs.get(name)!), width: type.bits })),
      ...outputs.map(({ name, type }) => ({
        value: step.outputs.get(name) ?? allUnknown(type.bits),
        width: type.bits,
      })),
    ],
  };
}

export function benchHeader(rtl: Rtl, { inputs, outputs }: BenchTable): string {
  const names = (columns: readonly Column[]): string => columns.map(({ port }) => port.name).join(', ') || 'none';
  return [
    `A self-checking test bench for ${rtl.source.name}, written by hlsc. It ends by printing PASS or FAIL.`,
    rtl.handshake
      ? 'Each row is a transaction: a bit that asks for a reset first,'
      : 'Each row is a step: an unused bit,',
    `the inputs (${names(inputs)}) and the outputs that the source gives (${names(outputs)}).`,
  ].join(' ');
}
