import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { IconButton } from '../../kit/Icon.tsx';
import { Menu } from '../../kit/Menu.tsx';

export interface Saver {
  picture?(): unknown;
  csv(): unknown;
}

interface Props {
  title: string;
  class: string;
  /** It shows the last good system, not what is typed. */
  stale?: boolean;
  hasPicture?: boolean;
  tools: ComponentChildren;
  children: ComponentChildren;
  saver(): Saver | null;
}

/** The frame of a plot: its controls above it, with the menu that saves it. It can fill the window. */
export function Panel({ title, stale, hasPicture = true, tools, children, saver, ...rest }: Props): JSX.Element {
  const actions = [
    { label: 'Save as a picture', run: () => saver()?.picture?.() },
    { label: 'Save as CSV', run: () => saver()?.csv() },
  ];
  const [isEnlarged, setEnlarged] = useState(false);
  useEffect(() => {
    if (!isEnlarged) return undefined;
    const onKey = ({ key }: KeyboardEvent) => key === 'Escape' && setEnlarged(false);
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, [isEnlarged]);
  const classes = ['panel', rest.class, stale && 'stale-plot', isEnlarged && 'enlarged'];
  return (
    <section class={classes.filter(Boolean).join(' ')} aria-label={title}>
      <div class="toolbar">
        {tools}
        <Menu label={`Save the ${title.toLowerCase()}`} icon="save" actions={actions.slice(hasPicture ? 0 : 1)} />
        <IconButton
          icon={isEnlarged ? 'close' : 'enlarge'}
          label={isEnlarged ? 'Back to the setup' : `Enlarge the ${title.toLowerCase()}`}
          onClick={() => setEnlarged(!isEnlarged)}
        />
      </div>
      {children}
    </section>
  );
}
