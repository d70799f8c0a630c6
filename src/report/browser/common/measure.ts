import type { RefObject } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The inner size of the element that is given the reference, kept current. It is 0 by 0 at the first drawing. */
export function useSize<E extends Element>(): [RefObject<E | null>, Size] {
  const element = useRef<E>(null);
  const [size, setSize] = useState<Size>({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const target = element.current!;
    const measure = (): void => {
      const { clientWidth: width, clientHeight: height } = target;
      setSize((old) => (old.width === width && old.height === height ? old : { width, height }));
    };
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    return () => observer.disconnect();
  }, []);
  return [element, size];
}

const ruler = document.createElement('canvas').getContext('2d')!;
let fontFamily: string | undefined;

/** In the page's font, whichever that turns out to be. */
export function textWidth(text: string, sizePx: number, weight = 400): number {
  fontFamily ??= getComputedStyle(document.body).fontFamily;
  ruler.font = `${weight} ${sizePx}px ${fontFamily}`;
  return ruler.measureText(text).width;
}
