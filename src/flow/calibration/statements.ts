import { range } from '../../support/collections.ts';
import type { Random } from '../../support/random.ts';

/** How often each kind of operation is drawn. */
export type Mix = Partial<Record<Operation, number>>;
type Operation = 'add' | 'scale' | 'multiply' | 'compare' | 'choose' | 'logic' | 'shift' | 'look up';

/** Writes random VHDL statements on variables of the signed subtype `word`. No value is left unread. */
export class Statements {
  readonly declarations: string[] = [];
  readonly lines: string[] = [];
  private known: string[] = [];
  private unread: string[] = [];

  constructor(
    private readonly random: Random,
    private readonly bits: number,
    private readonly mix: Mix,
  ) {}

  /** Makes these the only words that the next statements read. */
  startFrom(words: readonly string[]): void {
    this.known = [...words];
    this.unread = [...words];
  }

  /** Writes about `operations` statements, and gives `results` words that depend on them all. */
  compute(operations: number, results: number): string[] {
    const kinds = Object.entries(this.mix).flatMap(([kind, weight]) => range(weight).map(() => kind as Operation));
    for (let count = 0; count < operations; count++) this.write(this.random.pick(kinds));
    while (this.unread.length > results) this.write(this.mix.add ? 'add' : 'logic');
    return range(results).map(() => this.operand());
  }

  /** One of the latest words, and first those that nothing has read. */
  private operand(other?: string): string {
    const { random, unread } = this;
    const waiting = unread.length > 0 ? unread.splice(random.below(unread.length), 1) : [];
    return waiting[0] ?? random.pick(this.known.filter((word) => word !== other).slice(-8)) ?? other;
  }

  private write(kind: Operation): void {
    const name = `v${this.declarations.length}`;
    this.declarations.push(`variable ${name} : word;`);
    this.lines.push(this.statement(kind, name));
    this.known.push(name);
    this.unread.push(name);
  }

  private statement(kind: Operation, name: string): string {
    const { random, bits } = this;
    const a = this.operand();
    if (kind === 'scale') {
      const places = 4 + random.below(6);
      const factor = `to_signed(${3 + 2 * random.below(2 ** (places - 1) - 1)}, ${places + 1})`;
      return `${name} := resize(shift_right(${a} * ${factor}, ${places}), ${bits});`;
    }
    const b = this.operand(a);
    switch (kind) {
      case 'add':
        return `${name} := ${a} ${random.pick(['+', '+', '-'])} ${random.chance(0.2) ? `shift_right(${b}, 2)` : b};`;
      case 'multiply': {
        const places = Math.min(bits, 6 + random.below(9));
        return `${name} := resize(shift_right(${a} * ${b}(${places - 1} downto 0), ${random.pick([0, places - 1])}), ${bits});`;
      }
      case 'compare':
        return `if ${a} < ${b} then ${name} := ${random.pick([a, `${b} - ${a}`])}; else ${name} := ${b}; end if;`;
      case 'choose':
        return `if ${this.known[0]}(${random.below(bits)}) = '1' then ${name} := ${a}; else ${name} := ${b}; end if;`;
      case 'logic': {
        const turned = (word: string): string => `rotate_left(${word}, ${1 + random.below(bits - 1)})`;
        return `${name} := ${a} xor ${random.chance(0.5) ? turned(b) : `(${turned(a)} and ${b})`};`;
      }
      case 'shift':
        return `${name} := shift_${random.pick(['left', 'right'])}(${a}, to_integer(unsigned(${b}(2 downto 0))));`;
      case 'look up': {
        const places = 3 + random.below(3);
        const entries = range(2 ** places).map(() => `"${random.bits(bits).toString(2).padStart(bits, '0')}"`);
        this.declarations.push(
          `constant ${name}_table : words(0 to ${entries.length - 1}) := (${entries.join(', ')});`,
        );
        return `${name} := ${a} xor ${name}_table(to_integer(unsigned(${b}(${places - 1} downto 0))));`;
      }
    }
  }
}
