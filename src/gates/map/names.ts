import { entryOf } from '../../support/collections.ts';

/** Plain identifiers for instances and nets, which share one name space in Verilog. None can be a keyword. */
export class Names {
  private readonly taken: Set<string>;
  private readonly stems = new Map<string, { text: string; count: number }>();
  private readonly pins = new Map<string, string>();

  constructor(ports: readonly string[]) {
    this.taken = new Set(ports);
  }

  /** The identifier itself if it is free. */
  claim(identifier: string): string {
    if (this.taken.has(identifier)) return this.numbered(identifier);
    this.taken.add(identifier);
    return identifier;
  }

  numbered(hint: string): string {
    const stem = entryOf(this.stems, hint, () => ({ text: identifierOf(hint), count: 0 }));
    let name;
    do name = `${stem.text}_g${++stem.count}`;
    while (this.taken.has(name));
    this.taken.add(name);
    return name;
  }

  ofPin(pin: string): string {
    return entryOf(this.pins, pin, () => pin.replace(/\W+/g, '_'));
  }
}

export function identifierOf(hint: string): string {
  return hint
    .slice(-60)
    .replace(/\W+/g, '_')
    .replace(/^(?![A-Za-z])/, 'n');
}
