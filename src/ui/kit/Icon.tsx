import type { JSX } from 'preact';

const RING = 'M8 1.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13Z';

const PATHS = {
  play: 'M4.5 2.5v11l9-5.5Z',
  pause: 'M4 3h2v10H4ZM10 3h2v10h-2Z',
  undo: 'M5.5 3 2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7',
  redo: 'm10.5 3 3 3-3 3m3-3H6a3.5 3.5 0 0 0 0 7h3',
  folder: 'M1.5 3.5h4.5l1.5 2h7v7.5h-13Z',
  theme: `${RING}M8 1.5v13M10 2.5v11M12 3.5v9`,
  close: 'm4 4 8 8m0-8-8 8',
  save: 'M8 2v8M4.5 7 8 10.5 11.5 7M3 13.5h10',
  volume: 'M2 6v4h2.5L8 13V3L4.5 6ZM10.5 5.5a3.5 3.5 0 0 1 0 5m2-7a6.3 6.3 0 0 1 0 9',
  plus: 'M8 3v10M3 8h10',
  minus: 'M3 8h10',
  fit: 'M8 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8ZM8 1.5V5m0 6v3.5M1.5 8H5m6 0h3.5',
  enlarge: 'M9.5 2.5h4v4m0-4-4 4m-3 7h-4v-4m0 4 4-4',
  good: `${RING}M5.2 8.2l2 2 3.6-4`,
  note: `${RING}M8 7.5V11M8 5v.1`,
  warning: 'M8 2 1.5 13.5h13ZM8 6.5v3m0 2v.1',
  error: `${RING}M8 4.7v4M8 11v.1`,
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface ButtonProps {
  icon: IconName;
  label: string;
  disabled?: boolean;
  onClick(): void;
}

export function IconButton({ icon, label, disabled, onClick }: ButtonProps): JSX.Element {
  return (
    <button type="button" class="icon-button" aria-label={label} title={label} disabled={disabled} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}
