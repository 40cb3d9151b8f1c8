import type { JSX } from 'preact';
import { useId } from 'preact/hooks';

interface Props {
  label: string;
  value: string | number | undefined;
  /** With it, the field takes several lines. */
  rows?: number;
  example?: string;
  isCode?: boolean;
  /** In a grid of fields. */
  startsRow?: boolean;
  onChange(text: string): void;
}

export function Field({ label, value = '', rows, example, isCode, startsRow, onChange }: Props): JSX.Element {
  const id = useId();
  const shared = {
    id,
    value: String(value),
    placeholder: example,
    class: isCode ? 'typed' : undefined,
    spellcheck: !isCode,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => onChange(currentTarget.value),
  };
  return (
    <div class={startsRow ? 'field new-row' : 'field'}>
      <label for={id}>{label}</label>
      {rows ? <textarea rows={rows} {...shared} /> : <input type="text" autocomplete="off" {...shared} />}
    </div>
  );
}
