import type { ComponentChildren, VNode } from 'preact';
import { toggleTheme, useDark } from './theme.ts';

interface MastheadProps {
  readonly top: string;
  readonly subtitle: string;
  readonly children?: ComponentChildren;
}

export function Masthead({ top, subtitle, children }: MastheadProps): VNode {
  const dark = useDark();

  return (
    <header class="masthead">
      <h1>{top}</h1>
      <p>{subtitle}</p>
      <div class="buttons">
        {children}
        <button onClick={toggleTheme}>{dark ? 'Light' : 'Dark'} theme</button>
      </div>
    </header>
  );
}
