const MOST_LISTED = 8;

/** Names with commas between, cut short if they are many. */
export function listed(names: readonly string[]): string {
  const more = names.length - MOST_LISTED;
  return more > 1 ? `${names.slice(0, MOST_LISTED).join(', ')} and ${more} more` : names.join(', ');
}

/** With commas between thousands, and at most so many decimals. `toLocaleString` takes 30 ms to load its tables. */
export function grouped(value: number, decimals = 0): string {
  const [whole, fraction] = String(Number(value.toFixed(decimals))).split('.');
  return whole.replace(/\B(?=(\d{3})+$)/g, ',') + (fraction ? `.${fraction}` : '');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count, 3)} ${noun}${count === 1 ? '' : 's'}`;
}
