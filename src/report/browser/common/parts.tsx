/** The pieces that both pages are built from. */
import type { ComponentChildren, VNode } from 'preact';
import { classes } from './format.ts';

interface CardProps {
  readonly title: string;
  /** How to read it. */
  readonly note?: ComponentChildren;
  readonly tools?: ComponentChildren;
  /** `tall` takes the height that is left, and `bounded` no more than that. */
  readonly size?: 'tall' | 'bounded';
  readonly children?: ComponentChildren;
}

export function Card({ title, note, tools, size, children }: CardProps): VNode {
  return (
    <section class={classes('card', size)} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
        {note && <p class="note">{note}</p>}
      </header>
      {children}
    </section>
  );
}

export interface Figure {
  readonly label: string;
  /** A number, a space and its unit. */
  readonly value: string;
  readonly remark?: string;
}

export function Figures({ figures }: { figures: readonly Figure[] }): VNode {
  return (
    <dl class="figures">
      {figures.map(({ label, value, remark }) => {
        const [number, unit] = value.split(' ');
        return (
          <div>
            <dt>{label}</dt>
            <dd>
              <b>{number}</b> {unit}
            </dd>
            <dd class="note">{remark}</dd>
          </div>
        );
      })}
    </dl>
  );
}

export function Facts({ facts }: { facts: readonly (readonly [label: string, text: ComponentChildren])[] }): VNode {
  return (
    <dl class="facts">
      {facts.map(([label, text]) => (
        <>
          <dt>{label}</dt>
          <dd>{text}</dd>
        </>
      ))}
    </dl>
  );
}

export function Swatch({ colour, shape }: { colour?: string; shape?: string }): VNode {
  return <i class={classes('swatch', shape)} style={{ '--colour': colour }} />;
}

/** Each key is a swatch's class and its meaning. */
export function Legend({ keys }: { keys: readonly (readonly [shape: string, meaning: string] | false)[] }): VNode {
  return (
    <ul class="legend">
      {keys.map(
        (key) =>
          key && (
            <li>
              <Swatch shape={key[0]} />
              {key[1]}
            </li>
          ),
      )}
    </ul>
  );
}

/** A stretch of a track. Both ends are shares of the track's length. */
export function Bar({ from = 0, to }: { from?: number; to: number }): VNode {
  return (
    <span class="track">
      <i style={{ left: `${100 * from}%`, width: `${100 * Math.max(0, to - from)}%` }} />
    </span>
  );
}

interface ToggleProps {
  readonly on: boolean;
  readonly onChange: (on: boolean) => void;
  readonly children: ComponentChildren;
}

export function Toggle({ on, onChange, children }: ToggleProps): VNode {
  return (
    <label class="toggle">
      <input type="checkbox" checked={on} onChange={() => onChange(!on)} />
      {children}
    </label>
  );
}

/** For `marker-end: url(#head)`. */
export function Arrowhead(): VNode {
  return (
    <marker
      id="head"
      viewBox="0 0 8 8"
      refX="7.5"
      refY="4"
      markerWidth="7"
      markerHeight="7"
      markerUnits="userSpaceOnUse"
      orient="auto"
    >
      <path d="M0 .8L8 4L0 7.2z" />
    </marker>
  );
}
