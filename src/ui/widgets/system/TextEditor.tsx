import type { JSX, Ref } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import type { Mistake } from '../../../dsp/outcome.ts';
import { Alert } from '../../kit/Alert.tsx';
import { useCompletion } from './use-completion.tsx';

interface Props {
  label: string;
  text: string;
  mistake?: Mistake;
  field?: Ref<HTMLTextAreaElement>;
  onChange(text: string): void;
}

/** Laying out a longer text twice would make typing slow. */
const MAX_MIRRORED_LENGTH = 20_000;

/** A text area over a mirror of its text, which sets its height and carries the underline. */
export function TextEditor({ label, text, mistake, field, onChange }: Props): JSX.Element {
  const id = useId();
  const shown = useRef(text);
  useLayoutEffect(() => {
    // A text that changes under the caret, as by undo, would otherwise send the caret to its end.
    const old = shown.current;
    const area = document.activeElement;
    shown.current = text;
    if (old === text || !(area instanceof HTMLTextAreaElement) || area.getAttribute('aria-describedby') !== id) return;
    const shorter = Math.min(old.length, text.length);
    let before = 0;
    let same = 0;
    while (before < shorter && old[before] === text[before]) before++;
    while (before + same < shorter && old.at(-1 - same) === text.at(-1 - same)) same++;
    area.setSelectionRange(text.length - same, text.length - same);
  }, [text, id]);
  const edit = (next: string) => {
    shown.current = next;
    onChange(next);
  };
  const completion = useCompletion(id, text, edit);
  const isLong = text.length > MAX_MIRRORED_LENGTH;
  const from = mistake?.position ?? 0;
  const to = mistake?.position === undefined ? 0 : from + mistake.length;
  return (
    <>
      <div class={isLong ? 'editor long' : 'editor'}>
        {!isLong && (
          <div class="mirror" aria-hidden="true">
            {text.slice(0, from)}
            <mark>{text.slice(from, to)}</mark>
            {text.slice(to)}{' '}
          </div>
        )}
        <textarea
          ref={field}
          aria-label={label}
          aria-invalid={mistake !== undefined}
          aria-describedby={id}
          spellcheck={false}
          autocapitalize="off"
          autocomplete="off"
          rows={1}
          value={text}
          onInput={({ currentTarget }) => {
            edit(currentTarget.value);
            completion.onTyped(currentTarget);
          }}
          {...completion.attributes}
        />
      </div>
      {completion.popup}
      <div id={id} class="mistake" role="status">
        {mistake && (
          <Alert tone="error">
            {mistake.message} {isLong && to > 0 && `It is at “${text.slice(from, from + 24)}”.`}
          </Alert>
        )}
      </div>
    </>
  );
}
