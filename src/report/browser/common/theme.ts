import { useEffect, useState } from 'preact/hooks';

const DARK = matchMedia('(prefers-color-scheme: dark)');
const THEME_CHANGE = 'themechange';

function isDark(): boolean {
  const chosen = document.documentElement.style.colorScheme;
  return chosen ? chosen === 'dark' : DARK.matches;
}

export function toggleTheme(): void {
  document.documentElement.style.colorScheme = isDark() ? 'light' : 'dark';
  dispatchEvent(new Event(THEME_CHANGE));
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
