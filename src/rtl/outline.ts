import type { Node } from '../ir/node.ts';
import { interiorOf } from './logic.ts';
import type { RtlNames } from './names.ts';
import type { Rtl, Unit } from './rtl.ts';
import { fill } from './text.ts';

/** Named signals that are written together, under a title. */
export interface Section {
  readonly title: string;
  readonly nodes: readonly Node[];
}

/** The combinational logic as both writers present it: each unit, then the multiplexers, then the rest. */
export function sectionsOf(rtl: Rtl, names: RtlNames): Section[] {
  const remaining = new Set(names.nodes.keys());
  const take = (nodes: readonly Node[]): Node[] => nodes.filter((node) => remaining.delete(node));
  const units = rtl.units.map((unit) => ({
    title: unitTitle(unit),
    nodes: take([...interiorOf(unit)].sort((a, b) => a.id - b.id)),
  }));
  const operands = new Set(rtl.units.flatMap(({ inputs }) => inputs));
  const steers = (node: Node): boolean => node.kind === 'mux' || (node.kind === 'select' && operands.has(node));
  const multiplexers = { title: 'Multiplexers', nodes: take([...remaining].filter(steers)) };
  return [...units, multiplexers, { title: 'Logic', nodes: [...remaining] }].filter(({ nodes }) => nodes.length > 0);
}

function unitTitle({ name, cycles, comment }: Unit): string {
  return `Unit ${name}${cycles > 1 ? `, a path of ${cycles} cycles` : ''}${comment ? `: ${comment}` : ''}`;
}

/** The lines of the opening comment: what the design is, and how to drive it. */
export function headerOf(rtl: Rtl, spell: (port: string) => string): string[] {
  const paragraphs = [
    `${spell(rtl.source.name)}: register-transfer level, written by hlsc.`,
    timingText(rtl, spell),
    clockText(rtl, spell),
    rtl.units.some(({ cycles }) => cycles > 1)
      ? 'Some units take several cycles. Give timing analysis the multicycle paths of the SDC file.'
      : '',
  ];
  return paragraphs.filter(Boolean).flatMap((text, index) => [...(index > 0 ? [''] : []), ...fill(text)]);
}

function timingText({ handshake, clock, source, initiationInterval }: Rtl, spell: (port: string) => string): string {
  if (!clock) return 'The circuit is combinational: the outputs follow the inputs.';
  if (!handshake) return 'Exact timing: the outputs match those of the source at every clock cycle.';
  const [start, ready, done] = [handshake.start, handshake.ready, handshake.done].map(spell);
  return [
    source.clock
      ? 'Free timing: a transaction is one clock edge of the source, spread over several cycles.'
      : 'Free timing: a transaction is one run of the source.',
    `It is accepted at a ${clock.edge} edge where ${start} and ${ready} are both 1.`,
    'The inputs are taken at that edge and may change afterwards.',
    `${done} is 1 for one cycle per transaction, in order.`,
    initiationInterval === undefined
      ? 'The outputs are valid then, and stay so until the next transaction is accepted.'
      : `The outputs are valid only then. While ${start} stays 1, a transaction is accepted every ` +
        `${initiationInterval === 1 ? 'cycle' : `${initiationInterval} cycles`}.`,
  ].join(' ');
}

function clockText({ clock, reset }: Rtl, spell: (port: string) => string): string {
  if (!clock) return '';
  const clocking = `The clock is ${spell(clock.port)}, on its ${clock.edge} edge.`;
  if (!reset) return clocking;
  const kind = reset.asynchronous ? 'asynchronous' : 'synchronous';
  return `${clocking} The reset is ${spell(reset.port)}: ${kind}, active ${reset.active ? 'high' : 'low'}.`;
}
