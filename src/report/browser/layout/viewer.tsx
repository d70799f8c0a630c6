/** The canvas of the layout view, with its pointer and keys. */
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { maxOf } from '../../../support/collections.ts';
import type { Origin } from '../../pages/report-data.ts';
import { dotted } from '../common/format.ts';
import { useLinks } from '../common/links.tsx';
import { textWidth, useSize } from '../common/measure.ts';
import { useZoom, ZoomButtons } from '../common/zoom.tsx';
import type { Look } from './paint.ts';
import { cellAt, type Scene } from './scene.ts';
import { Screen } from './screen.ts';

const PAN_PX = 60;
const TALLEST_ROW_PX = 900;
const MOST_MARGIN_PX = 64;
const PANS: Partial<Record<string, readonly [number, number]>> = {
  ArrowLeft: [PAN_PX, 0],
  ArrowRight: [-PAN_PX, 0],
  ArrowUp: [0, PAN_PX],
  ArrowDown: [0, -PAN_PX],
};

export function Viewer({ scene, origins, look }: { scene: Scene; origins: readonly Origin[]; look: Look }): VNode {
  const { artwork, cells, cellNames } = scene;
  const { choose } = useLinks();
  const [element, viewport] = useSize<HTMLDivElement>();
  const canvas = useRef<HTMLCanvasElement>(null);
  const screen = useRef<Screen>(null);
  const [pointed, setPointed] = useState<number | undefined>(undefined);
  useLayoutEffect(() => {
    screen.current = new Screen(canvas.current!, scene);
    return () => screen.current!.stop();
  }, [scene]);
  useLayoutEffect(() => screen.current!.show(viewport, look), [viewport, look]);
  const [marginPx] = useState(() =>
    Math.min(MOST_MARGIN_PX, 12 + maxOf(artwork.pins, ({ name }) => textWidth(name, 10))),
  );
  const zoom = useZoom({
    element,
    viewport,
    content: artwork,
    marginPx,
    mostFitted: Infinity,
    most: TALLEST_ROW_PX / scene.rowHeight,
    onChange: (view) => screen.current!.moveTo(view),
  });

  const cellUnder = (xPx: number, yPx: number): number | undefined =>
    cellAt(scene, screen.current!.view.invert([xPx, yPx]));
  const titleOf = (cell: number): string => `${cellNames[cell]} (${artwork.cellTypes[cells.type[cell]]})`;
  const pick = (cell: number | undefined): void =>
    choose(cell === undefined ? undefined : { title: titleOf(cell), kind: 'cell', cell, origin: cells.origin[cell] });
  const onKeyDown = (event: KeyboardEvent): void => {
    const pan = PANS[event.key];
    if (pan) zoom.moveBy(...pan);
    else if (event.key === 'Enter' || event.key === ' ') pick(cellUnder(viewport.width / 2, viewport.height / 2));
    else return zoom.onKeyDown(event);
    event.preventDefault();
  };
  return (
    <div class="stage">
      <div
        ref={element}
        class="viewport die"
        role="application"
        tabindex={0}
        aria-label="The layout. Arrow keys pan, plus and minus zoom, and Enter chooses the cell in the middle."
        onKeyDown={onKeyDown}
        onClick={({ offsetX, offsetY }) => pick(cellUnder(offsetX, offsetY))}
        onPointerMove={({ offsetX, offsetY, buttons }) => setPointed(buttons ? undefined : cellUnder(offsetX, offsetY))}
        onPointerLeave={() => setPointed(undefined)}
      >
        <canvas ref={canvas} />
      </div>
      {pointed !== undefined && (
        <p class="pointed">{dotted(titleOf(pointed), origins[cells.origin[pointed]].module)}</p>
      )}
      <ZoomButtons zoom={zoom} />
    </div>
  );
}
