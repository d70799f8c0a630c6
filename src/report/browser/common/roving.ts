/** A chart or a long list is one stop of the Tab key. Within it the arrow keys move, and Enter or Space chooses. */
import type { AriaRole } from 'preact';

type Focusable = HTMLElement | SVGElement;

export interface RovingProps {
  readonly role: AriaRole;
  readonly tabindex: number;
  readonly 'aria-label': string;
  readonly onKeyDown: (event: KeyboardEvent) => void;
}

const PAGE = 10;
const STRIDES: Partial<Record<string, number>> = {
  ArrowRight: 1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
  PageDown: PAGE,
  PageUp: -PAGE,
  End: Infinity,
  Home: -Infinity,
};

/** For an element whose items have `tabindex="-1"`. */
export function roving(label: string): RovingProps {
  return { role: 'group', tabindex: 0, 'aria-label': label, onKeyDown: rove };
}

export function rove(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const items = [...(event.currentTarget as Element).querySelectorAll<Focusable>('[tabindex="-1"]')];
  const at = items.indexOf(event.target as Focusable);
  const stride = STRIDES[event.key];
  if (stride !== undefined) {
    const lit = items.findIndex((item) => item.classList.contains('lit'));
    const next = at < 0 && Math.abs(stride) === 1 ? lit : at + stride;
    items[Math.max(0, Math.min(items.length - 1, next))]?.focus();
  } else if (at >= 0 && (event.key === 'Enter' || event.key === ' ')) {
    items[at].dispatchEvent(new MouseEvent('click', { bubbles: true }));
  } else return;
  event.preventDefault();
}
