const LINE_WIDTH = 100;

export function indent(lines: readonly string[], levels = 1): string[] {
  return lines.map((line) => line && '  '.repeat(levels) + line);
}

/** Breaks text into lines at its spaces, other than those around `=`, `:=` and the like. */
export function fill(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(/(?<!=) (?!\S?= )/)) {
    if (lines.length > 0 && lines.at(-1)!.length + word.length < LINE_WIDTH) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** A statement of any length, as lines of which all but the first are indented. */
export function statement(text: string): string[] {
  if (text.length <= LINE_WIDTH || text.includes('\\')) return [text];
  const [first, ...rest] = fill(text);
  return [first, ...indent(rest, 2)];
}

/** `head` and the terms on one line if they are few and fit, else each term on a line of its own. */
export function stacked(head: string, terms: readonly string[]): string[] {
  const line = [head, ...terms].join(' ');
  return terms.length <= 2 && line.length <= LINE_WIDTH ? [line] : [head, ...indent(terms.flatMap(statement))];
}

/** Puts `separator` after each item but the last, and `end` after that. */
export function separated(items: readonly string[], separator: string, end = ''): string[] {
  return items.map((item, index) => item + (index < items.length - 1 ? separator : end));
}

/** A one-line comment in ASCII, which no tool takes for a directive whatever the user's text says. */
export function comment(marker: '//' | '--', text: string): string {
  const plain = text.replace(/\s/g, ' ').replace(/[^ -~]/g, '?');
  const inert = plain.replace(/^ *(?=synopsys|synthesis|pragma|verilator|psl)/i, ': ');
  return `${marker} ${inert}`.trimEnd();
}

/** The groups that are not empty, with a blank line between them. */
export function paragraphs(groups: readonly (readonly string[])[]): string[] {
  return groups.filter(({ length }) => length > 0).flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}

/** A title and the groups under it, or nothing if they are empty. */
export function titled(marker: '//' | '--', title: string, groups: readonly (readonly string[])[]): string[] {
  const body = paragraphs(groups);
  return body.length > 0 ? [comment(marker, `---- ${title} `.padEnd(LINE_WIDTH - 4, '-')), '', ...body] : [];
}
