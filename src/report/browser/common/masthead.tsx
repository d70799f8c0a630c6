import type { ComponentChildren, VNode } from 'preact';
import { THEME_CHANGE, useDark } from './theme.ts';

interface MastheadProps {
  readonly top: string;
  readonly subtitle: string;
  readonly children?: ComponentChildren;
}

export function Masthead({ top, subtitle, children }: MastheadProps): VNode {
  const dark = useDark();
  const turn = (): void => {
    document.documentElement.style.colorScheme = dark ? 'light' : 'dark';
    dispatchEvent(new Event(THEME_CHANGE));
  };
  return (
    <header class="masthead">
      <h1>{top}</h1>
      <p>{subtitle}</p>
      <div class="buttons">
        {children}
        <button onClick={turn}>{dark ? 'Light' : 'Dark'} theme</button>
      </div>
    </header>
  );
}
