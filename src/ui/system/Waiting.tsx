import type { JSX } from 'preact';

export function Waiting({ onCancel }: { onCancel(): void }): JSX.Element {
  return (
    <div class="waiting">
      <progress aria-label="Working it out" />
      <button type="button" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}
