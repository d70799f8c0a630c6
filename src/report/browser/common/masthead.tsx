import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

const DARK = matchMedia('(prefers-color-scheme: dark)');
const THEME_CHANGE = 'themechange';

function isDark(): boolean {
  const chosen = document.documentElement.style.colorScheme;
  return chosen ? chosen === 'dark' : DARK.matches;
}

/** The theme follows the system's until the reader chooses one. */
export function useDark(): boolean {
  const [dark, setDark] = useState(isDark);
  useEffect(() => {
    const listening = new AbortController();
    const update = (): void => setDark(isDark());
    DARK.addEventListener('change', update, listening);
    addEventListener(THEME_CHANGE, update, listening);
    return () => listening.abort();
  }, []);
  return dark;
}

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
