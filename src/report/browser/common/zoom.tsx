/** Panning and zooming by mouse, touch, buttons and keys, over content that starts out fitted to its element. */
import { select } from 'd3-selection';
import { zoom, zoomIdentity, zoomTransform, type D3ZoomEvent, type ZoomTransform } from 'd3-zoom';
import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useMemo } from 'preact/hooks';
import type { Size } from './measure.ts';

export interface ZoomSetting {
  readonly element: RefObject<Element | null>;
  readonly viewport: Size;
  readonly content: Size;
  readonly marginPx: number;
  /** Pixels for one unit of the content: the most when it is fitted, and the most of all. */
  readonly mostFitted: number;
  readonly most: number;
  readonly onChange: (view: ZoomTransform) => void;
}

export interface Zoom {
  readonly fit: () => void;
  readonly scaleBy: (factor: number) => void;
  readonly moveBy: (xPx: number, yPx: number) => void;
  /** Handles `+`, `-` and `0`. */
  readonly onKeyDown: (event: KeyboardEvent) => void;
}

const STEP = 1.5;

export function useZoom({ element, viewport, content, marginPx, mostFitted, most, onChange }: ZoomSetting): Zoom {
  const behaviour = useMemo(() => zoom().clickDistance(4), []);
  behaviour.on('zoom', ({ transform }: D3ZoomEvent<Element, unknown>) => onChange(transform));
  const target = (): ReturnType<typeof select<Element, unknown>> => select(element.current!);

  const fit = (): void => {
    const { width, height } = viewport;
    if (Math.min(width, height) <= 2 * marginPx) return;
    const scale = Math.min(
      mostFitted,
      (width - 2 * marginPx) / content.width,
      (height - 2 * marginPx) / content.height,
    );
    const view = zoomIdentity.translate((width - scale * content.width) / 2, (height - scale * content.height) / 2);
    behaviour.scaleExtent([scale / STEP, Math.max(scale, most)]).transform(target(), view.scale(scale));
  };
  const scaleBy = (factor: number): void => behaviour.scaleBy(target(), factor);
  const moveBy = (xPx: number, yPx: number): void => {
    const { k } = zoomTransform(element.current!);
    behaviour.translateBy(target(), xPx / k, yPx / k);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey) return;
    if (event.key === '+' || event.key === '=') scaleBy(STEP);
    else if (event.key === '-') scaleBy(1 / STEP);
    else if (event.key === '0') fit();
  };

  useLayoutEffect(() => void target().call(behaviour).on('dblclick.zoom', null), []);
  useLayoutEffect(fit, [viewport, content]);
  return { fit, scaleBy, moveBy, onKeyDown };
}

export function ZoomButtons({ zoom }: { zoom: Zoom }): VNode {
  return (
    <div class="buttons floating">
      <button aria-label="Zoom out" title="Zoom out (-)" onClick={() => zoom.scaleBy(1 / STEP)}>
        −
      </button>
      <button aria-label="Zoom in" title="Zoom in (+)" onClick={() => zoom.scaleBy(STEP)}>
        +
      </button>
      <button title="Fit (0)" onClick={zoom.fit}>
        Fit
      </button>
    </div>
  );
}
