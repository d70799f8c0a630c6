/** The one choice that all views of a design share, and the attributes that make an element take part in it. */
import { createContext, type AriaRole, type ComponentChildren, type VNode } from 'preact';
import { useContext, useEffect, useMemo, useState } from 'preact/hooks';
import { moduleColours } from '../../../support/module-colours.ts';
import { focusOf, isLit, type Choice, type Focus, type Linked } from './focus.ts';
import { classes } from './format.ts';

export interface Links {
  readonly choice?: Choice;
  readonly focus?: Focus;
  /** Choosing what is chosen already lets go of it. */
  readonly choose: (choice: Choice | undefined) => void;
  readonly colourOf: (module: string | undefined) => string;
  /** For an element inside a `roving` one. */
  readonly mark: (choice: Choice, className?: string, colour?: string) => MarkProps;
}

interface MarkProps {
  readonly class: string;
  readonly style?: Record<string, string>;
  readonly role: AriaRole;
  readonly tabindex: number;

  readonly 'aria-pressed': boolean;
  readonly onClick: (event: MouseEvent) => void;
}

const LinkContext = createContext<Links | undefined>(undefined);

export function useLinks(): Links {
  return useContext(LinkContext)!;
}

export function LinkedViews({ design, children }: { design: Linked; children: ComponentChildren }): VNode {
  const [choice, setChoice] = useState<Choice | undefined>(undefined);
  const colourOf = useMemo(() => moduleColours(design.modules), [design]);
  useEffect(() => {
    const release = ({ key }: KeyboardEvent): void => (key === 'Escape' ? setChoice(undefined) : undefined);
    addEventListener('keydown', release);
    return () => removeEventListener('keydown', release);
  }, []);

  const links = useMemo((): Links => {
    const focus = choice && focusOf(choice, design);
    const choose = (next: Choice | undefined): void => setChoice(next?.title === choice?.title ? undefined : next);
    const mark: Links['mark'] = (own, className, colour) => ({
      class: classes('mark', className, focus && isLit(own, focus) && 'lit'),
      style: colour === undefined ? undefined : { '--colour': colour },
      role: 'button',
      tabindex: -1,
      'aria-pressed': own.title === choice?.title,
      onClick: (event) => {
        event.stopPropagation();
        choose(own);
      },
    });
    return { choice, focus, choose, colourOf, mark };
  }, [choice, design]);
  return <LinkContext.Provider value={links}>{children}</LinkContext.Provider>;
}
