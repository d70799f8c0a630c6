import type { Port } from '../ir/interface.ts';
import type { Namespace } from './names.ts';
import { VHDL_LIBRARY_NAMES } from './reserved.ts';

export type LibraryNames = Readonly<Record<keyof typeof VHDL_LIBRARY_NAMES, string>>;

const USED_PACKAGES = ['ieee.std_logic_1164', 'ieee.numeric_std'];
const SELECTED_NAME = /(?<![\w.\\])([a-z]\w*)\.([a-z]\w*)\.([a-z]\w*|\\[^\\]*\\)/gi;

/**
 * What is visible in a VHDL design unit whose ports have the user's names, any of which may hide a standard one. It
 * also collects the declarations that the unit turns out to need.
 */
export class VhdlScope {
  readonly library: LibraryNames;
  readonly declarations: string[][] = [];
  private readonly hidden: ReadonlySet<string>;
  private readonly context = new Set(['library ieee;', ...USED_PACKAGES.map((name) => `use ${name}.all;`)]);
  private readonly declared = new Map<string, string>();

  constructor(
    ports: readonly Port[],
    readonly namespace: Namespace,
  ) {
    this.hidden = new Set(ports.map(({ name }) => name));
    const entries = Object.entries(VHDL_LIBRARY_NAMES).map(([name, home]) => [name, this.spell(`${home}.${name}`)]);
    this.library = Object.fromEntries(entries) as LibraryNames;
  }

  /** Text with each selected name, such as `ieee.numeric_std.signed`, in the shortest form that no port hides. */
  spell(text: string): string {
    return text.replace(SELECTED_NAME, (whole, library: string, unit: string, item: string) => {
      const home = `${library}.${unit}`;
      if ((home === 'std.standard' || USED_PACKAGES.includes(home)) && !this.hidden.has(item)) return item;
      if (library !== 'work' && library !== 'std') this.context.add(`library ${library};`);
      if (!this.hidden.has(library)) return whole;
      this.context.add(`use ${home};`);
      return `${unit}.${item}`;
    });
  }

  /** The name of something that is declared on first use, after whatever its own text uses. */
  declare(hint: string, write: (name: string) => string[], key = hint): string {
    let name = this.declared.get(key);
    if (name === undefined) {
      name = this.namespace.claim(hint);
      this.declared.set(key, name);
      this.declarations.push(write(name));
    }
    return name;
  }

  contextClause(): string[] {
    return [...this.context];
  }
}
