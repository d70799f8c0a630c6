/** A graph as SVG that pans, zooms and takes part in the choice. */
import type { VNode } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import { isLit } from '../common/focus.ts';
import { classes } from '../common/format.ts';
import { useLinks } from '../common/links.tsx';
import { useSize } from '../common/measure.ts';
import { Arrowhead } from '../common/parts.tsx';
import { rove, roving } from '../common/roving.ts';
import { useZoom, ZoomButtons } from '../common/zoom.tsx';
import { arrange, type Direction, type Frame, type PlacedBox } from './arrange.ts';
import type { Graph } from './graph.ts';

interface DiagramProps {
  readonly graph: Graph;
  readonly direction: Direction;
  /** Between ranks, in pixels. */
  readonly gap: number;
  readonly label: string;
}

export function Diagram({ graph, direction, gap, label }: DiagramProps): VNode {
  const { choose } = useLinks();
  const drawing = useMemo(() => arrange(graph, direction, gap), [graph]);
  const [element, viewport] = useSize<HTMLDivElement>();
  const content = useRef<SVGGElement>(null);
  const zoom = useZoom({
    element,
    viewport,
    content: drawing,
    marginPx: 12,
    mostFitted: 1.15,
    most: 3,
    onChange: (view) => content.current!.setAttribute('transform', view.toString()),
  });

  const reveal = ({ target }: FocusEvent): void => {
    if (!(target instanceof SVGElement)) return;
    const [box, port] = [target.getBoundingClientRect(), element.current!.getBoundingClientRect()];
    if (box.left > port.left && box.right < port.right && box.top > port.top && box.bottom < port.bottom) return;
    zoom.moveBy(
      (port.left + port.right - box.left - box.right) / 2,
      (port.top + port.bottom - box.top - box.bottom) / 2,
    );
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    rove(event);
    zoom.onKeyDown(event);
  };
  return (
    <div class="stage">
      <div ref={element} class="viewport chart" {...roving(label)} onKeyDown={onKeyDown} onFocusIn={reveal}>
        <svg class="diagram" onClick={() => choose(undefined)}>
          <Arrowhead />
          <g ref={content}>
            {drawing.frames.map((frame) => (
              <FrameView frame={frame} />
            ))}
          </g>
        </svg>
      </div>
      <ZoomButtons zoom={zoom} />
    </div>
  );
}

function FrameView({ frame: { x, y, width, height, caption, boxes, arrows } }: { frame: Frame }): VNode {
  const { focus, mark } = useLinks();
  const lit = boxes.map(({ box: { choice } }) => Boolean(focus && choice && isLit(choice, focus)));
  const beside = new Set(arrows.flatMap(({ from, to }) => (lit[from] || lit[to] ? [from, to] : [])));
  return (
    <g transform={`translate(${x} ${y})`}>
      {caption !== undefined && (
        <g class="frame">
          <rect width={width} height={height} rx="8" />
          <text x="14" y="20">
            {caption}
          </text>
        </g>
      )}
      {arrows.map(({ from, to, path }) => (
        <path
          class={classes('arrow', (lit[from] || lit[to]) && 'near')}
          d={path}
          style={boxes[to].box.shape === 'multiplexer' ? { '--tint': boxes[to].box.colour } : undefined}
        />
      ))}
      {arrows.map(
        ({ label, labelAt }) =>
          labelAt && (
            <text class="arrow-label" {...labelAt}>
              {label}
            </text>
          ),
      )}
      {boxes.map((placed, index) => {
        const { shape, colour, choice, tip } = placed.box;
        const className = classes('box', shape, beside.has(index) && 'near');
        const props = choice ? mark(choice, className, colour) : { class: className, style: { '--colour': colour } };
        return (
          <g {...props} transform={`translate(${placed.x} ${placed.y})`}>
            <title>{tip}</title>
            <Symbol {...placed} />
          </g>
        );
      })}
    </g>
  );
}

function Symbol({ box: { shape, title, detail }, width, height }: PlacedBox): VNode {
  const [x, y] = [width / 2, height / 2];
  if (shape === 'multiplexer') return <path class="body" d={`M${-x} ${-y}L${x} ${9 - y}V${y - 9}L${-x} ${y}z`} />;
  const radius = shape === 'port' || shape === 'state' ? y : shape === 'register' ? 1 : 7;
  const textX = shape === 'unit' ? 4 : 0;
  return (
    <>
      {shape === 'unit' ? (
        <path class="body" d={`M${-x} ${-y}L${x} ${16 - y}V${y - 16}L${-x} ${y}V7L${10 - x} 0L${-x} -7z`} />
      ) : (
        <rect class="body" x={-x} y={-y} width={width} height={height} rx={radius} />
      )}
      {shape === 'register' && <path class="clock" d={`M${-x} ${y - 10}l6 4l-6 4`} />}
      <text class="name" x={textX} y={detail === undefined ? 4.5 : -2}>
        {title}
      </text>
      {detail !== undefined && (
        <text class="detail" x={textX} y="12">
          {detail}
        </text>
      )}
    </>
  );
}
