import { signal } from '@preact/signals';
import type { ComponentType } from 'preact';
import { Alert } from '../controls/Alert.tsx';

function Missing() {
  return (
    <main class="setup loading">
      <Alert
        tone="error"
        title="This setup could not be loaded."
        actions={[{ label: 'Reload', run: () => location.reload() }]}
      >
        Check the connection. Your work is kept.
      </Alert>
    </main>
  );
}

/** A setup whose code is fetched when it is first opened. */
export function lazySetup(load: () => Promise<ComponentType>): ComponentType {
  const loaded = signal<ComponentType | undefined>(undefined);
  let isAsked = false;
  return () => {
    if (!isAsked)
      void load()
        .catch(() => Missing)
        .then((component) => {
          loaded.value = component;
        });
    isAsked = true;
    const Setup = loaded.value;
    return Setup ? <Setup /> : <main class="setup loading" aria-busy="true" />;
  };
}
