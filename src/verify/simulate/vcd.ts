import type { PortValues } from '../../ir/interpret.ts';
import { moduleName, portName } from '../../rtl/names.ts';
import type { Rtl } from '../../rtl/rtl.ts';
import { allUnknown, binaryDigits, known, same, type Ternary } from '../ternary.ts';
import type { Probe, Simulator } from './simulator.ts';

/** A longer waveform keeps its end, where a mismatch is. */
const MOST_CHARACTERS = 1 << 26;

/** A simulator that also records a value change dump, with half a period between the clock's edges. */
export class Recorder implements Simulator {
  private readonly inputs = new Map<string, bigint>();
  private readonly signals: readonly Probe[];
  private shown: (Ternary | undefined)[] = [];
  private earlier = '';
  private changes = '';
  private halfPeriods = 0;

  constructor(
    private readonly hardware: Simulator,
    private readonly rtl: Rtl,
    private readonly periodNs: number,
  ) {
    const ports = rtl.ports.map((port) => ({
      name: portName(port),
      width: port.type.bits,
      read: (): Ternary => {
        if (port.direction === 'out') return hardware.output(port.name);
        return this.inputs.has(port.name) ? known(this.inputs.get(port.name)!) : allUnknown(port.type.bits);
      },
    }));
    const names = new Set(ports.map(({ name }) => name));
    this.signals = [...ports, ...hardware.probes().filter(({ name }) => !names.has(name))];
  }

  apply(inputs: PortValues): void {
    const clock = this.rtl.clock?.port;
    const moves = clock === undefined || (inputs.has(clock) && inputs.get(clock) !== this.inputs.get(clock));
    if (moves && this.inputs.size > 0) this.record();
    for (const [port, value] of inputs) this.inputs.set(port, value);
    this.hardware.apply(inputs);
  }

  output(port: string): Ternary {
    return this.hardware.output(port);
  }

  probes(): Probe[] {
    return this.hardware.probes();
  }

  /** Ends the recording, and gives the file's text. */
  finish(): string {
    this.record();
    const header = [
      '$version hlsc $end',
      '$timescale 1 ps $end',
      `$scope module ${moduleName(this.rtl)} $end`,
      ...this.signals.map(({ name, width }, index) => {
        const range = width > 1 ? ` [${width - 1}:0]` : '';
        return `$var wire ${width} ${codeOf(index)} ${name.replace(/\W+/g, '_')}${range} $end`;
      }),
      '$upscope $end',
      '$enddefinitions $end',
    ];
    return `${header.join('\n')}\n${this.earlier}${this.changes}${this.timeMark()}`;
  }

  private timeMark(): string {
    return `#${this.halfPeriods * Math.max(1, Math.round(this.periodNs * 500))}\n`;
  }

  private record(): void {
    if (this.changes.length > MOST_CHARACTERS / 2) {
      this.earlier = this.changes;
      this.changes = '';
      // Each half starts with every value, since it may come to be the first.
      this.shown = [];
    }
    this.changes += this.timeMark();
    this.signals.forEach(({ width, read }, index) => {
      const [before, value] = [this.shown[index], read()];
      if (before && same(before, value)) return;
      this.shown[index] = value;
      const digits = binaryDigits(value, width);
      this.changes += `${width > 1 ? `b${digits} ` : digits}${codeOf(index)}\n`;
    });
    this.halfPeriods++;
  }
}

function codeOf(index: number): string {
  return `s${index.toString(36)}`;
}
